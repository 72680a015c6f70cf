"""Messages and their typed arguments, which become words only when they are shown."""

from dogpop_core.text.languages import language_names, translation_note
from dogpop_core.text.message import Message, _, ngettext, pgettext
from dogpop_core.text.phrases import (
    area,
    listed,
    month,
    month_name,
    runs_of,
    sentences,
)
from dogpop_core.text.quantities import (
    CURRENCY_CODE,
    Quantity,
    about,
    day_of_year,
    exact,
    money,
    number,
    share,
)
from dogpop_core.text.voice import Phrase, Text, Voice, english, speaking, voice

__all__ = [
    "CURRENCY_CODE", "Message", "Phrase", "Quantity", "Text", "Voice", "_", "about", "area",
    "day_of_year", "english", "exact", "language_names", "listed", "money", "month", "month_name",
    "ngettext", "number", "pgettext", "runs_of", "sentences", "share", "speaking",
    "translation_note", "voice",
]  # fmt: skip
