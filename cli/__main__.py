"""Where the `planner` command, and `python -m cli`, start."""

import gc
import os
import sys

from saved_tables.collector import collector_paused


def run() -> int:
    # The outlook's matrices are small. On a busy machine, threads wait ten times as long for each
    # other as they work.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # What imports create lives until the end. Searching it for garbage, while loading and again
    # on exit, would take a good part of the time of a quick command.
    try:
        with collector_paused():
            from cli.main import main, parser_for

            parser_for(sys.argv[1:])
            gc.freeze()
    except KeyboardInterrupt:
        return 1
    exit_code = main()
    gc.freeze()
    return exit_code


if __name__ == "__main__":
    sys.exit(run())
