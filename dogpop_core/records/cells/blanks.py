"""The ways in which a cell says nothing."""

import re

from dogpop_core.records.language.translation import english

_ERROR = r"#.+[!?]|#n/[ad]|#+|#getting_data|err:\d+"
_NO_NUMBER = r"n[./]?[ad]\.?|nan|nat|null|<na>|-?inf"
_ERRORS = re.compile(_ERROR, re.IGNORECASE)
_BLANKS = re.compile(
    rf"[-_.?/\\ ]*|{_ERROR}|{_NO_NUMBER}|n/k|\(blank\)|unk|unknown|unsure|don'?t know|dk"
    r"|not (known|recorded|applicable|available|checked|examined|sure|done)"
)


def is_blank(text: str) -> bool:
    """Whether this is one of the ways of writing that there is nothing to write."""
    return bool(_BLANKS.fullmatch(english(text)))


def is_error(text: str) -> bool:
    """Whether a spreadsheet failed to work this cell out, as #REF! and #DIV/0! say."""
    return bool(_ERRORS.fullmatch(text))
