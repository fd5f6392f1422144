"""Peak memory, where the system tells it."""

import sys


def megabytes(peak_resident_size: int) -> float:
    return peak_resident_size / (1e6 if sys.platform == "darwin" else 1e3)


def peak_megabytes() -> float:
    """Of this process, plus the largest of its children that have ended. Zero on Windows."""
    if sys.platform == "win32":
        return 0
    import resource

    whose = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    return megabytes(sum(resource.getrusage(who).ru_maxrss for who in whose))
