"""Figures typed into a form: each cell is checked, and the rows become files like any other."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.cells.dates import Order
from dogpop_core.records.cells.figures import figure_or_none, read_figure, whole_number
from dogpop_core.records.cells.periods import Calendar, read_span
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.forms.total_periods import is_much_for_a_month, months_apart
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS, SURVEY_RESULTS, Kind
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.records.schema.tables import as_text, tidy
from dogpop_core.settings import Settings
from dogpop_core.settings.reading import DATE_ORDER, FINANCIAL_YEAR_START
from dogpop_core.text import Text, _

PEOPLE = _("People who live in the city")
YEAR_CELLS = {
    "period": _("Year or months"),
    "all": _("Surgeries"),
    "spayed": _("Females"),
    "castrated": _("Males"),
}
SURVEY_CELLS = {
    "when": _("When"),
    "dogs": _("Street dogs"),
    "sterilised": _("Percent sterilised"),
    "dogs_low": _("Lowest number of dogs"),
    "dogs_high": _("Highest number of dogs"),
    "females_sterilised": _("Percent of females sterilised"),
    "lactating": _("Percent of females lactating"),
}
SURVEY_FLAGS = {
    "counts_pups": _("Does the number of dogs include pups?"),
    "from_surgeries": _("Was the number of dogs worked out from the surgeries?"),
    "wider_limits": _("Did the city's limits grow since the survey before?"),
}
_SHARES = ("sterilised", "females_sterilised", "lactating")
_EARLIEST = date(1950, 1, 1)
_DAYS = re.compile(r"\d\d? ?(-|–|to) ?\d\d? ")

Row = dict[str, Any]


class WrongCellsError(DogPopError):
    def __init__(self, faults: Sequence[Text]) -> None:
        super().__init__(faults[0])
        self.faults = faults


@dataclass(frozen=True)
class Typed:
    """The form as it was filled in. A flag is "yes" or "no", and any cell may be blank."""

    people: str = ""
    years: Sequence[Mapping[str, str]] = ()
    surveys: Sequence[Mapping[str, str]] = ()


def read_typed(typed: Typed, settings: Settings, today: date) -> list[tuple[Reading, bytes]]:
    """A file for each kind that has rows, or a WrongCellsError that names every wrong cell."""
    start, order = int(settings[FINANCIAL_YEAR_START]), Order(settings[DATE_ORDER])
    calendar, faults = Calendar(start, order, pairs_are_years=True), list[Text]()

    def lines(rows: Sequence[Mapping[str, str]], of_surveys: bool) -> Iterator[_Line]:
        for n, cells in enumerate(rows, 1):
            name = _("Survey {row}", row=n) if of_surveys else _("Period {row}", row=n)
            if any(map(str.strip, cells.values())):
                labels = SURVEY_CELLS if of_surveys else YEAR_CELLS
                yield _Line(name, cells, labels, faults, calendar, today)

    city = _Line(None, {"people": typed.people}, {"people": PEOPLE}, faults, calendar, today)
    people = city.positive("people")
    years = list(lines(typed.years, of_surveys=False))
    totals = _each_once(years, _total, "period")
    surveys = _each_once(lines(typed.surveys, of_surveys=True), _survey, "when")
    if not faults:
        _doubt_months(years, totals)
    if faults:
        raise WrongCellsError(faults)
    files = (
        ("typed-surgeries.csv", MONTHLY_TOTALS, totals),
        ("typed-surveys.csv", SURVEY_RESULTS, surveys),
        ("typed-people.csv", SURVEY_RESULTS, [{"people": people}] if people else []),
    )
    return [_as_file(*file) for file in files if file[2]]


@dataclass
class _Line:
    """One row of the form. A wrong cell joins `faults`, and reads as a blank."""

    name: Text | None
    cells: Mapping[str, str]
    labels: Mapping[str, Text]
    faults: list[Text]
    calendar: Calendar
    today: date
    wrong: set[str] = field(default_factory=set)

    def text(self, cell: str) -> str:
        return self.cells.get(cell, "").strip()

    def fault(self, cell: str, why: Text) -> None:
        place = self.labels[cell]
        place = _("{row}, {cell}", row=self.name, cell=place) if self.name else place
        if cell not in self.wrong:
            self.faults.append(_("{place}: {why}", place=place, why=why))
        self.wrong.add(cell)

    def read(self, cell: str, reader: Callable[[str], Any]) -> Any:
        try:
            return reader(self.text(cell))
        except Unreadable as unreadable:
            self.fault(cell, unreadable.about(self.text(cell)))
            return None

    def positive(self, cell: str) -> Any:
        if (found := self.read(cell, _count)) == 0:
            self.fault(cell, _("It cannot be 0. Leave it blank if it is not known."))
        return found or None

    def share(self, cell: str) -> float | None:
        if (found := self.read(cell, read_figure)) is None:
            return None
        # A bare 0.7 may be 70%, or 0.7%.
        if found.value is None or (0 < found.value <= 1 and not found.percent):
            self.fault(cell, problem_codes.NOT_A_SHARE(cell=quoted(self.text(cell))))
        elif found.value > 100:
            self.fault(cell, problem_codes.SHARE_TOO_LARGE(cell=quoted(self.text(cell))))
        return None if cell in self.wrong else found.value / 100

    def days(self, cell: str) -> tuple[date, date] | None:
        span, said = self.read(cell, lambda text: read_span(text, self.calendar)), self.text(cell)
        if span is None:
            self.fault(cell, _("Write when it was, like 2023 or Dec 2023."))
        elif not (span.first and span.last):
            problem = problem_codes.NO_END if span.first else problem_codes.NO_START
            self.fault(cell, problem(cell=quoted(said)))
        elif span.first > self.today:
            self.fault(cell, _("{cell} is in the future.", cell=quoted(said)))
        elif span.first < _EARLIEST:
            self.fault(cell, _("{cell} is too long ago. Check the year.", cell=quoted(said)))
        elif span.unfinished:
            self.fault(cell, problem_codes.PART_OF_A_YEAR(cell=quoted(said)))
        return None if cell in self.wrong else (span.first, span.last)


def _count(text: str) -> int | None:
    """One number. The advice for other figures offers limits, which have their own cells here."""
    if text and figure_or_none(text) is None and not text.startswith("-"):
        raise Unreadable(problem_codes.NOT_A_COUNT)
    return whole_number(text)


def _each_once(lines: Iterable[_Line], read: Callable[[_Line], Row], when: str) -> list[Row]:
    """No two rows may be for the same time."""
    rows: dict[object, Row] = {}
    for line in lines:
        row = read(line)
        time = row.get("date"), row.get("month"), row.get("last_month")
        if any(time) and time in rows:
            line.fault(when, _("An earlier row is for the same time. Keep one of them."))
        rows[time] = row
    return list(rows.values())


def _total(line: _Line) -> Row:
    row: Row = {}
    if days := line.days("period"):
        first, last = (day.replace(day=1) for day in days)
        row = {"month": first, "last_month": last if last > first else None}
        if last > line.today:
            why = _(
                "{cell} is not over yet. Write the months that the figure covers, like Jan-Aug "
                "{year}.",
                cell=quoted(line.text("period")),
                year=str(line.today.year),
            )
            line.fault("period", why)
    every, females, males = (line.read(c, _count) for c in ("all", "spayed", "castrated"))
    sexed = (females or 0) + (males or 0)
    if line.wrong - {"period"}:
        return row
    if every is None and females is None:
        line.fault("all", problem_codes.NO_NUMBER_STERILISED())
    elif every is not None and sexed > every:
        line.fault("all", _("It is less than the females and males, who are {dogs}.", dogs=sexed))
    elif every is not None and (females is None) != (males is None):
        # With one sex and the total, the rest are the other sex.
        females, males = (every - sexed if sex is None else sex for sex in (females, males))
        sexed = every
    unsexed = every if females is None else (every or sexed) - sexed or None
    return row | {"spayed": females, "castrated": males, "unsexed": unsexed}


def _doubt_months(lines: Sequence[_Line], totals: Sequence[Row]) -> None:
    """One month in each year more likely holds the year's work. Its days show that it is meant."""
    alone = [
        (line, row)
        for line, row in zip(lines, totals, strict=True)
        if not row["last_month"] and not _DAYS.match(line.text("period"))
    ]
    months = sorted(12 * row["month"].year + row["month"].month for _line, row in alone)
    dogs = [sum(row[n] or 0 for n in ("spayed", "castrated", "unsexed")) for _line, row in alone]
    if months_apart([b - a for a, b in pairwise(months)]) and is_much_for_a_month(dogs):
        line = alone[0][0]
        why = _(
            "{cell} is one month. Write all the months that each figure covers, like Apr 2022 to "
            "Mar 2023. For one month alone, write its days: 1-31 Mar 2023.",
            cell=quoted(line.text("period")),
        )
        line.fault("period", why)


def _survey(line: _Line) -> Row:
    row: Row = {}
    if days := line.days("when"):
        row = {"date": days[0], "last_date": min(days[1], line.today)}
    dogs, low, high = map(line.positive, ("dogs", "dogs_low", "dogs_high"))
    shares = {name: line.share(name) for name in _SHARES}
    if not line.wrong - {"when"}:
        if (low or high) and not dogs:
            line.fault("dogs", _("Write the number that the lowest and highest belong to."))
        elif bool(low) != bool(high):
            line.fault("dogs_high" if low else "dogs_low", _("Give both limits, or neither."))
        elif low and not low <= dogs <= high:
            line.fault("dogs", _("It must lie between the lowest and the highest number."))
        elif not dogs and all(share is None for share in shares.values()):
            line.fault("dogs", _("Write the number of dogs, or the share that is sterilised."))
    flags = {name: {"yes": True, "no": False}.get(line.text(name)) for name in SURVEY_FLAGS}
    return row | {"dogs": dogs, "dogs_low": low, "dogs_high": high} | shares | flags


def _as_file(name: str, kind: Kind, rows: list[Row]) -> tuple[Reading, bytes]:
    """The cells are read already, so the reader has nothing to weigh. The file is for History."""
    numbers = range(2, len(rows) + 2)
    table = tidy(kind, pd.DataFrame(rows, dtype=object).assign(file=name, row=numbers))
    written = as_text(kind, table)
    written = written.loc[:, written.ne("").any()]
    how = TableRead(name, None, kind.name, len(rows), {each: each for each in written.columns})
    return Reading(name, {kind.name: table}, files=(how,)), written.to_csv(index=False).encode()
