"""A page gives hours to one decimal, unless that would hide a real difference."""

import re
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal

# Below ten hours a figure is a sortie as it was logged, or a margin in which minutes count.
# One in quotes is what somebody wrote.
_HOURS = re.compile(r"""(?<![\w."'“,])\d{2,}\.\d\d?(?= h\b)""")


def in_tenths(text: str, beside: str = "") -> str:
    """Round a text's hours, but not those that would then equal another here or `beside` it."""
    rounded = {
        figure: str(Decimal(figure).quantize(Decimal("0.1"), ROUND_HALF_UP))
        for figure in _HOURS.findall(f"{text} {beside}")
    }
    alike = Counter(rounded.values())
    return _HOURS.sub(lambda m: rounded[m[0]] if alike[rounded[m[0]]] == 1 else m[0], text)
