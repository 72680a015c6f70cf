"""The `--map` flag: what it can say, reading it, and writing it for the user to paste."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from dogpop_core.errors import DogPopError
from dogpop_core.records.cells.dates import Order, period_in
from dogpop_core.records.cells.periods import split_period
from dogpop_core.records.forms import FORMS
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.schema.answers import (
    BY_NAME,
    DATE_ORDER,
    IGNORE,
    NO_KIND,
    PERIOD,
    QUALIFIED,
    WAYS,
    Answers,
    meant,
)
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.text import Text, _, listed, sentences

_SCOPE = "::"
_INNER_CLUES = frozenset(
    {"ticked", "ticked_notch", "seen_on_day", "all_surgeries", "number", "share", "unclear"}
)
# A shell would act on these. Headings and names are matched without their punctuation.
_UNSAFE = re.compile(r'["$`\\!\x00-\x1f\x7f-\x9f]|::')


@dataclass(frozen=True)
class Flags:
    by_name: Mapping[str, Answers] = field(default_factory=dict)
    """What is said of one file or sheet, under its name, and of every table under ""."""

    def about(self, file: str, sheets: Sequence[str]) -> Answers:
        answers = self.by_name.get("", Answers())
        for name, own in self.by_name.items():
            if name and meant(name, [file, *sheets]):
                answers = own.over(answers)
        return answers

    def check_used(self, tables: Sequence[tuple[Sequence[str], Sequence[str]]]) -> None:
        """Refuse a flag that fits none of these tables, each given as its names and headings."""
        for name, answers in self.by_name.items():
            named = [headings for names, headings in tables if not name or meant(name, names)]
            if not named:
                said = _(
                    "--map names {name}, but no file or sheet is called so.", name=quoted(name)
                )
                raise DogPopError(said)
            known = list(dict.fromkeys(heading for headings in named for heading in headings))
            bracketed = [
                f"{h}[{value}]" for h, values in answers.values.items() for value in values
            ]
            for heading in (*answers.headings, *answers.values):
                twins = [h for h in bracketed if h == heading or h.startswith(f"{heading}[")]
                ways = [heading, *twins, *(twin.rpartition("[")[0] for twin in twins)]
                if not any(meant(way, known) for way in ways):
                    said = _(
                        "--map names {name}, but no column has that heading.", name=quoted(heading)
                    )
                    raise DogPopError(sentences(said, _hint(heading, known, 12)))


def _hint(name: str, known: list[str], most: int | None = None) -> Text:
    if close := get_close_matches(name, known, n=1):
        return _("Did you mean {name}?", name=quoted(close[0]))
    return _("There are: {names}.", names=listed(map(quoted, known), most))


def targets(kind: str | None = None) -> list[str]:
    """The kind's fields, then the other things that its columns can tell."""
    forms = [form for form in FORMS if kind in (None, form.kind.name)]
    fields = [name for form in forms for name in (field.name for field in form.kind.written)]
    others = [c.name for form in forms for c in form.clues if not c.passive]
    others += ["period", "sterilised"] * (kind in (None, "monthly_totals"))
    others += ["death"] * (kind is None)  # An older name of death_date.
    names = {*fields, *others, *["age"] * ("age_class" in fields)}
    of_surgery = kind in (None, "surgeries")
    qualified = [
        target
        for target, (name, _) in QUALIFIED.items()
        if name in names
        and (name != "sex" or of_surgery)
        and ("_as_" not in target or "dogs_low" in names)
    ]
    inner = _INNER_CLUES if kind else ()
    return [name for name in dict.fromkeys([*fields, *qualified, *others]) if name not in inner]


def parse_map(flags: Iterable[str]) -> Flags:
    """Read HEADING=FIELD, HEADING[VALUE]=MEANING and kind=KIND, each perhaps after NAME::."""
    by_name: dict[str, Answers] = {}
    for flag in flags:
        name, _sign, rest = flag.rpartition(_SCOPE)
        before, said = by_name.get(name.strip(), Answers()), _parse(rest)
        by_name[name.strip()] = said.over(before)
        if before.over(said) != said.over(before):
            raise DogPopError(
                _('--map "{flag}" contradicts an earlier --map. Give only one.', flag=flag)
            )
    return Flags(by_name)


def _parse(flag: str) -> Answers:
    left, _sign, right = (part.strip() for part in flag.rpartition("="))
    name = re.sub(r"\W+", "_", right.lower()).strip("_")
    if not left:
        raise DogPopError(
            _('--map takes HEADING=FIELD, such as "Sexo=sex", not "{flag}".', flag=flag)
        )
    if left.lower() == "kind" and name in (*KINDS, NO_KIND):
        return Answers(kind=name)
    if left == DATE_ORDER and name.replace("_", " ") in (Order.DAY_FIRST, Order.MONTH_FIRST):
        return Answers(dates={DATE_ORDER: name.replace("_", " ")})
    if left == PERIOD and (name == BY_NAME or period_in(right).year or split_period(right)[1]):
        return Answers(dates={PERIOD: BY_NAME if name == BY_NAME else right})
    if name in WAYS.get(left, ()):
        return Answers(dates={left: name})
    known = [*targets(), IGNORE]
    headings = {left: target} if (target := name if name in known else _with_unit(name)) else {}
    # A heading may itself end in brackets, so a flag that reads both ways is kept both ways.
    if value := re.fullmatch(r"(.+?)\[(.*)\]", left):
        return Answers(headings, {value[1]: {value[2]: right}})
    if not headings:
        known += [*KINDS] * (left.lower() == "kind")
        said = _("There is no field called {name}.", name=quoted(right))
        raise DogPopError(sentences(said, _hint(name, known)))
    return Answers(headings)


def _with_unit(name: str) -> str | None:
    """However a unit is put beside its field: "km:metres", "age (months)" or just "metres"."""
    unit = re.sub(r"^(age|km|length|distance)_(in_)?", "", name).replace("meter", "metre")
    unit = "metres" if unit == "m" and not name.startswith("age") else unit
    return next((target for target in QUALIFIED if target.endswith(f"_in_{unit}")), None)


def as_flags(answers: Answers, name: str = "") -> str:
    """What to paste, to say this of the file or sheet that has this name, or of every table."""
    said = [
        *([("kind", answers.kind)] if answers.kind else []),
        *answers.headings.items(),
        *((f"{h}[{v}]", to) for h, values in answers.values.items() for v, to in values.items()),
        *answers.dates.items(),
    ]
    scope = _UNSAFE.sub(" ", name) + _SCOPE * bool(name)
    return " ".join(f'--map "{scope}{_UNSAFE.sub(" ", left)}={right}"' for left, right in said)
