"""Which column holds what, if a table is in one form, and how well that explains the table.

A heading makes a claim. The column's cells must bear it out.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.cells.periods import span_or_none, split_period
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.forms.form import TOPIC, Form
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import heading_key
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import CELLS_RANK, Candidate, Clue, is_about_something_else
from dogpop_core.records.parsing.date_column import DATE
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.answers import IGNORE
from dogpop_core.records.schema.provenance import Precedent

# The same thing goes by different names in different forms.
_ALSO_CALLED = {
    "age": ("age_class",),
    "age_class": ("age",),
    "date": ("month",),
    "last_date": ("last_month",),
    "species": ("animal",),
    "death": ("death_date",),
    "period": ("month", "date"),
    "sterilised": ("all_surgeries",),
    "collared": ("collar",),
    "total": ("dogs", "count"),
    "dogs": ("count",),
    "count": ("dogs", "cases"),
}
_SORTS_OF_DOG = frozenset({"female", "male", "pup", "adult", *values.STERILISED, *values.INTACT})
_MAPPED, _LAST_RESORT = -1, 100
# A column that is explained scores 1. These are on the same scale.
_BY_TITLE, _BY_HEADING, _MOST_BY_HEADINGS = 2, 1, 2
_FIELD_NAMES, _TEMPLATE, _USUAL, _PRECEDENT = 1.2, 3, 1, 6
_TICKS_AS_COUNTS = 0.2
_FEW_ROWS = 30
_FIGURE = re.compile(r"\d+([.,]\d\d?)?")
"""Beside a column of years, 31.1 is a rate and not a day in January."""


@dataclass(frozen=True)
class Claim:
    """One column's claim to one clue."""

    place: int
    clue: Clue
    rank: int
    fits: bool
    telling: bool


@dataclass(frozen=True)
class Match:
    form: Form
    found: dict[str, list[int]]
    """The columns that hold each clue, the likeliest first."""
    missing: list[str]
    evidence: float
    """How much of the table it explains."""
    score: float
    """The same, with what is expected of such a table before it is seen."""
    topic: bool
    """Whether a title or a heading speaks of the form's own work."""
    marked: bool
    """Whether anything shows that the table is in this form, except that it has the columns."""
    left_over: list[int]
    """The filled columns that it does not know, or that it expects but does not read."""
    disobeyed: list[int]
    """The columns that are mapped to a field that the form does not have."""
    applies: bool = True


@dataclass(frozen=True)
class Matcher:
    profile: Profile
    precedent: Precedent | None
    _understood: dict[tuple[Reader, int], dict[str, object]] = field(default_factory=dict)
    """What each reader makes of a column's sample. Most forms ask the same."""

    def match(self, form: Form) -> Match:
        table, profile = self.profile.table, self.profile
        places = range(len(table.headings))
        claims = self._settle([claim for place in places for claim in self._claims(form, place)])
        found: dict[str, list[int]] = {}
        for claim in claims:
            found.setdefault(claim.clue.name, []).append(claim.place)
        claimed = {claim.place for claim in claims}
        unclaimed = [p for p in places if p not in claimed and self._targets[p] != IGNORE]
        unknown = [p for p in unclaimed if not table.headings[p].metadata]
        topic = self._topic(form, claims, unknown)
        named = self._by_names(form)
        evidence = topic + named + sum(self._weight(claim, named=named > 0) for claim in claims)
        remembered = self.precedent is not None and self.precedent.kind == form.kind.name
        chosen = remembered or named == _TEMPLATE or profile.answers.kind == form.kind.name
        told = {claim.clue.name for claim in claims if claim.telling}
        return Match(
            form,
            found,
            form.lacks(
                _usable(found, profile) | self._from_context(unknown) | {TOPIC * bool(topic)}
            ),
            evidence,
            evidence + _USUAL * form.usual + _PRECEDENT * remembered,
            topic=bool(topic),
            marked=bool(topic or told & form.marks or remembered or named) or not form.marks,
            left_over=[p for p in unknown if profile.samples[p] and not profile.is_other_animals(p)]
            + [c.place for c in claims if c.clue.passive and c.clue.weight and c.clue.name != "id"],
            disobeyed=[place for place in unclaimed if self._targets[place]],
            applies=form.applies is None or form.applies(profile, found, chosen),
        )

    @cached_property
    def _targets(self) -> list[str | None]:
        return [self.profile.answers.field_of(text) for text in self.profile.table.heading_texts]

    def _claims(self, form: Form, place: int) -> list[Claim]:
        if target := self._targets[place]:
            return [
                replace(claim, fits=True, telling=claim.telling and not claim.clue.passive)
                for name in self._mapped_to(form, target)[:1]
                for claim in [self._claim(place, Candidate(form.clues[name], _MAPPED, False))]
            ]
        claims = [(c, self._claim(place, c)) for c in self._candidates(form, place)]
        return [claim for candidate, claim in claims if claim.fits or not candidate.tentative]

    def _mapped_to(self, form: Form, target: str) -> list[str]:
        if target == "history" and self._targets.count(target) > 1:
            target = "seen_on_day"
        return [name for name in (target, *_ALSO_CALLED.get(target, ())) if name in form.clues]

    def _candidates(self, form: Form, place: int) -> Iterator[Candidate]:
        profile, heading = self.profile, self.profile.table.headings[place]
        # Few cells prove little, so a column stays what it was in the file that was confirmed.
        before = None
        if self.precedent and self.precedent.kind == form.kind.name:
            before = self.precedent.columns.get(heading_key(heading.text))
        if before and before in form.clues and len(profile.table) < _FEW_ROWS:
            yield Candidate(form.clues[before], 0, bool(profile.samples[place]))
        if profile.holds_other_animals(place):
            return
        rate = place in profile.rates and not before
        for candidate in form.clues.for_heading(heading):
            clue = candidate.clue
            if rate and not clue.may_be_a_rate:
                continue
            possible = clue.possible is None or clue.possible(profile, place)
            if possible and (before != "" or clue.reader.choices or clue.extra):
                yield candidate
        if not (rate or heading.metadata or is_about_something_else(heading)):
            evident = (clue for clue in form.clues if clue.evident and clue.evident(profile, place))
            yield from (
                Candidate(clue, CELLS_RANK, clue.reader is values.TICK)
                for clue in evident
                if before != "" or clue.reader.choices
            )

    def _claim(self, place: int, candidate: Candidate) -> Claim:
        clue, sample = candidate.clue, self.profile.samples[place]
        if (clue.reader, place) not in self._understood:
            readable = filter(clue.reader.accepts, set(sample))
            self._understood[clue.reader, place] = {t: clue.reader.read(t) for t in readable}
        reads = self._understood[clue.reader, place]
        read = [reads[text] for text in sample if text in reads]
        # A tick column has nothing but ticks, where a column of counts may well have many ones.
        counts = sum(text.isdigit() and text not in reads for text in sample) > len(sample) / 50
        share = (1 if counts else 0.9) if clue.reader is values.TICK else 0.5
        # A count may say "no" for none, but then it never says "yes".
        answers = clue.reader.dtype == "Int64" and any(english(text) == "yes" for text in sample)
        fits = bool(read) and len(read) >= share * len(sample) and not answers
        fits = fits or bool(read and clue.fits and clue.fits(self.profile, place))
        telling = fits and (clue.telling is None or clue.telling(read))
        doubtful = candidate.tentative and clue.reader is DATE and not self._dates_each_row(place)
        return Claim(place, clue, candidate.rank + _LAST_RESORT * doubtful, fits, telling)

    def _dates_each_row(self, place: int) -> bool:
        """Under "Operated", whole dates say when, where a 1 may only say yes.

        With many blanks they give way to a plain "Date", but not to the day of catching.
        """
        profile, sample = self.profile, self.profile.samples[place]
        if (profile.table.codes[:, place] != 0).sum() >= 0.8 * len(profile.table):
            return any(len(text) > 2 for text in sample)
        said = (profile.said(other) for other in range(len(profile.samples)))
        plain = any(each & {"date", "day"} and each <= {"date", "day", "time"} for each in said)
        return not plain and 2 * sum(map(is_full_date, sample)) > len(sample)

    def _settle(self, claims: list[Claim]) -> list[Claim]:
        """Each column to one clue and each clue to one column, the likeliest pairs first."""
        settled: list[Claim] = []
        for claim in sorted(claims, key=lambda claim: self._precedence(claim, claims)):
            rivals = [other for other in settled if other.clue is claim.clue]
            if any(other.rank == _MAPPED for other in rivals):
                shares = claim.rank == _MAPPED
            else:
                fits = claim.fits or not self.profile.samples[claim.place]
                shares = not rivals or (claim.clue.several and fits)
            if shares and all(other.place != claim.place for other in settled):
                settled.append(claim)
        return sorted(settled, key=lambda claim: claim.place)

    def _precedence(self, claim: Claim, claims: list[Claim]) -> tuple[int, ...]:
        # Of "Dogs" and "Total dogs", the one that the other is a part of counts them all.
        rivals = (c.place for c in claims if c.clue is claim.clue and c.place != claim.place)
        wholes = (place for place in rivals if "total" in self.profile.said(place))
        part = claim.clue.reader.dtype == "Int64" and any(
            claim.place in parts and len(parts) > 1
            for whole in wholes
            for parts in self.profile.sums(whole)
        )
        # A web form stamps each row with when it was typed in, which may be days after the work.
        stamp = "timestamp" in self.profile.table.headings[claim.place].text.lower()
        free = claim.rank != _MAPPED
        return (
            free,
            not claim.fits,
            claim.clue.passive,
            claim.clue.extra,
            free and part,
            claim.rank,
            stamp,
            claim.place,
        )

    @cached_property
    def _only_ticks(self) -> bool:
        """Whether the columns headed as dogs of some sort hold at most 1, and tick most rows."""
        profile = self.profile
        sorts = [place for place in profile.numbers if profile.said(place) & _SORTS_OF_DOG]
        if not sorts or not all(map(profile.is_flag, sorts)):
            return False
        return bool(np.any([profile.numbers[place] == 1 for place in sorts], axis=0).mean() > 0.5)

    def _weight(self, claim: Claim, *, named: bool) -> float:
        if claim.rank == _MAPPED:
            return max(claim.clue.weight, 1) * claim.telling + 1
        # Ones and zeros are more likely ticks for single dogs than counts, in others' layouts.
        ticks = (
            claim.clue.reader is values.COUNT
            and not named
            and self._only_ticks
            and self.profile.is_flag(claim.place)
        )
        return claim.clue.weight * claim.telling * (_TICKS_AS_COUNTS if ticks else 1)

    def _topic(self, form: Form, claims: list[Claim], unknown: list[int]) -> float:
        """How strongly the titles and headings speak of the form's own work.

        "Vaccinated" over a column of yes and no is one more fact about a dog. "Vaccination site"
        and "Date of vaccination" say what the table is.
        """
        naming = (c.place for c in claims if c.telling and c.clue.reader.dtype != "boolean")
        traits = {c.place for c in claims if c.clue.reader.choices or c.clue.passive}
        traits |= {c.place for c in claims if c.rank == _MAPPED}
        said = sum(bool(self.profile.said(p) & form.topic) for p in naming if p not in traits)
        said += sum(self.profile.speaks_of(place, form.topic) for place in unknown)
        marks = (c.place for c in claims if c.telling and c.clue.name in form.marks)
        said += sum(
            self.profile.cells_speak_of(place, form.topic) for place in marks if place in traits
        )
        titled = any(ideas(title) & form.topic for title in self.profile.table.titles)
        return min(said * _BY_HEADING, _MOST_BY_HEADINGS) + _BY_TITLE * titled

    def _by_names(self, form: Form) -> float:
        """For a table that is headed by the kind's own fields, as its template is."""
        headings = set(self.profile.table.heading_texts)
        names = {field.name for field in form.kind.fields if field.since == 1}
        names = names or {field.name for field in form.kind.written}
        if names <= headings and len(headings - set(form.kind.names)) <= 2:
            return _TEMPLATE
        own = set(form.kind.names) if form.kind.key else names
        return _FIELD_NAMES * (headings <= own)

    def _from_context(self, unknown: list[int]) -> set[str]:
        """What titles and sheet names supply, unless an unrecognised column looks meant for it."""
        contexts = self.profile.table.contexts
        others = [sample[:20] for place in unknown if (sample := self.profile.samples[place])]
        supplied = set()
        if not any(all(map(is_full_date, sample)) for sample in others):
            if any(context.day for context in contexts):
                supplied |= {"date", "month"}
            if any(context.period.year and context.period.month for context in contexts):
                supplied.add("month")
            firsts = (sample[0] for sample in others if not _FIGURE.fullmatch(sample[0]))
            if not any(span_or_none(text, any_year=True) for text in firsts):
                headed = any(split_period(text)[1] for text in self.profile.table.heading_texts)
                supplied |= {"whole_periods", "titled" * (headed or any(c.when for c in contexts))}
        if {c.sex for c in contexts} & {"female", "male"} and not any(
            all(map(values.SEX.accepts, s)) for s in others
        ):
            supplied.add("sex")
        return supplied


def _usable(found: dict[str, list[int]], profile: Profile) -> set[str]:
    """The clues found, less a procedure that tells no sex and a lone day of a history."""
    usable = set(found)
    if "procedure" in found:
        sample = profile.samples[found["procedure"][0]]
        told = {values.PROCEDURE.read(t) for t in set(sample) if values.PROCEDURE.accepts(t)}
        if not told & {"spay", "castration"}:
            usable.remove("procedure")
    if len(found.get("seen_on_day", ())) < 2:
        usable.discard("seen_on_day")
    return usable
