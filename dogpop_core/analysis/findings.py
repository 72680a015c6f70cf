"""The names under which modules of analysis that still hold sentences know presentation's."""

from dogpop_core.presentation.cards import Card as Figure
from dogpop_core.presentation.findings import Finding, Tone, Weight, note

__all__ = ["Figure", "Finding", "Tone", "note", "warning"]


def warning(text: str) -> Finding:
    return Finding(text, Tone.CAUTION, Weight.MISSING)
