"""The names that a heading can be mapped to, and the `--map` flag."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from dogpop_core.errors import DogPopError
from dogpop_core.records.forms import FORMS
from dogpop_core.records.schema.answers import AGE_IN, IGNORE, Answers
from dogpop_core.records.schema.kinds import KINDS


def targets(kind: str | None = None) -> list[str]:
    """The kind's fields, then the other things that its columns can tell."""
    forms = [form for form in FORMS if kind in (None, form.kind.name)]
    fields = [name for form in forms for name in form.kind.names]
    others = [clue.name for form in forms for clue in form.clues if not clue.passive]
    ages = AGE_IN if {"age", "age_class"} & set(fields) else ()
    return list(dict.fromkeys([*fields, *ages, *others]))


def parse_map(flags: Iterable[str]) -> Answers:
    """Read HEADING=FIELD, HEADING=ignore, HEADING[VALUE]=MEANING and kind=KIND."""
    headings: dict[str, str] = {}
    values: dict[str, dict[str, str]] = {}
    kind = None
    known = [*targets(), IGNORE]
    for flag in flags:
        left, _, right = (part.strip() for part in flag.rpartition("="))
        name = re.sub(r"[ -]", "_", right.lower())
        if not left:
            raise DogPopError(f'--map takes HEADING=FIELD, such as "Sexo=sex", not "{flag}".')
        if left.lower() == "kind" and name in KINDS:
            kind = name
            continue
        # A heading may itself end in brackets, so a flag that reads both ways is kept both ways.
        if value := re.fullmatch(r"(.+?)\[(.*)\]", left):
            values.setdefault(value[1], {})[value[2]] = right
        if name in known:
            headings[left] = name
        elif not value:
            close = get_close_matches(name, known, n=1)
            hint = f'Did you mean "{close[0]}"?' if close else f"There are: {', '.join(known)}."
            raise DogPopError(f'There is no field called "{right}". {hint}')
    return Answers(headings, values, kind)
