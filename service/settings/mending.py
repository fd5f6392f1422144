"""A mistyped figure of a check is mended for every day on which it has stood."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import groupby

from planner.ledger.checks.editions import Edition
from planner.ledger.rules import WingRules


def mended_editions(
    editions: Sequence[Edition], mistaken: WingRules, right: WingRules
) -> Iterator[Edition]:
    """Yield the editions again with the right figures, as far back as they had the mistaken ones.

    They keep their days and their other figures, so a rule that really did change stays as it was.
    """
    for scope in mistaken.present_terms.keys() - right.present_terms.keys():
        if scope.squadron:
            # A squadron's own check that should never have been there.
            yield replace(next(e for e in editions if e.subject == scope), terms=None)
    for scope, new in right.present_terms.items():
        own = [each for each in editions if each.subject == scope]
        old = mistaken.present_terms.get(scope)
        if old is None:
            # A squadron's own check that should have been there all along.
            wing = (e for e in editions if e.subject == scope._replace(squadron=""))
            own = (
                [replace(each, squadron=scope.squadron) for each in wing] if scope.squadron else []
            )
            old = own[-1].terms if own else None
        if old is None or old == new:
            continue
        first = len(own)
        for name in (f.name for f in fields(new) if getattr(old, f.name) != getattr(new, f.name)):
            for at in reversed(range(len(own))):
                terms = own[at].terms
                if terms is None or getattr(terms, name) != getattr(old, name):
                    break
                own[at] = replace(own[at], terms=replace(terms, **{name: getattr(new, name)}))
                first = min(first, at)
        # One that repeated the terms before it would move their first day to its own.
        yield from (next(same) for _, same in groupby(own[first:], lambda each: each.terms))
