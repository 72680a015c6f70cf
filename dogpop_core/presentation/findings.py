"""What results say in words, written once for the page, the terminal and the PDF."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum

from dogpop_core.text import Text, sentences

CAUTIONS_SHOWN = 2


class Tone(StrEnum):
    ANSWER = "answer"
    """What the reader came for. It stands first on the page."""
    CAUTION = "caution"
    """A reason to doubt the answer."""
    NOTE = "note"
    """How the records were read, or what was assumed."""


class Weight(IntEnum):
    """How much a caution should change what the reader does."""

    NONE = 0
    ROUGH = 1
    """A figure is less sure than it looks, or a minor one is in doubt."""
    MISSING = 2
    """A figure is withheld or cannot be given, and the reader can bring it back."""
    MISLEADING = 3
    """A headline figure may lie outside its range."""


@dataclass(frozen=True)
class Finding:
    message: Text
    tone: Tone = Tone.ANSWER
    weight: Weight = Weight.NONE
    remedy: Text | None = None
    """What to do about a caution."""
    brief: Text | None = None
    """A long caution in one sentence, for the report's first page."""

    @property
    def text(self) -> str:
        """All of it, worded for whoever asks. It is plain text, which each output escapes."""
        return str(sentences(self.message, self.remedy))


def note(message: Text) -> Finding:
    return Finding(message, Tone.NOTE)


def caution(weight: Weight, message: Text, remedy: Text, brief: Text | None = None) -> Finding:
    return Finding(message, Tone.CAUTION, weight, remedy, brief)


def weightiest(found: Iterable[Finding]) -> tuple[list[Finding], list[Finding]]:
    """The cautions to show, and those to fold. Of equal weights the earlier comes first."""
    cautions = [each for each in dict.fromkeys(found) if each.tone is Tone.CAUTION]
    cautions.sort(key=lambda each: -each.weight)
    return cautions[:CAUTIONS_SHOWN], cautions[CAUTIONS_SHOWN:]
