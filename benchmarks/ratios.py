"""Print ratios beside their targets."""

from collections.abc import Iterable

Ratio = tuple[str, float, float | None]
"""A label, what was measured, and the most that it may be, if there is a target."""


def report(ratios: Iterable[Ratio]) -> bool:
    """True if every target is met."""
    met = True
    for label, value, limit in ratios:
        verdict = "" if limit is None else f"  {'within' if value <= limit else 'MISSES'} {limit:g}"
        print(f"  {label:64}{value:8.3g}{verdict}")
        met &= limit is None or value <= limit
    return met
