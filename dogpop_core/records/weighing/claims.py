"""Deciding which form a table is in, and which column holds what."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.forms import FORMS
from dogpop_core.records.forms.form import Candidate, Clue, Form
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import is_blank, plain
from dogpop_core.records.layout.table import Table
from dogpop_core.records.parsing.date_column import DATE
from dogpop_core.records.schema.answers import AGE_IN, IGNORE, Answers

# The same thing goes by different names in different kinds.
_ALSO_CALLED = {"age": "age_class", "age_class": "age", "date": "month", "collared": "collar"}
_SUMMARY = re.compile(r"summary|abstract|pivot|total|सारांश", re.IGNORECASE)
_NEUTRAL = {"serial", "remarks"}
_LAST_RESORT = 100


@dataclass(frozen=True)
class Match:
    form: Form
    found: dict[str, list[int]]
    """The columns that hold each clue."""
    missing: list[str]
    evidence: float
    weak: bool
    """Whether nothing marks the table as this form, except that it has the columns."""
    unexplained: int

    @property
    def accepted(self) -> bool:
        return not self.missing and not (self.weak and self.unexplained)


@dataclass(frozen=True)
class _Claim:
    """One column's claim to one clue."""

    place: int
    clue: Clue
    rank: int
    fits: bool
    telling: bool


def recognise(table: Table, file: str, answers: Answers) -> Match:
    """The best form that the table satisfies, or else the nearest one."""
    judge = _Judge(table, file, answers)
    matches = [judge.match(form) for form in FORMS if answers.kind in (None, form.kind.name)]
    nearest = max(matches or [judge.match(FORMS[0])], key=lambda match: match.evidence)
    accepted = max((m for m in matches if m.accepted), key=lambda m: m.evidence, default=None)
    # A register that lacks its sex column must be asked about, not read as some other kind.
    if accepted and accepted.evidence > nearest.evidence - 1.5:
        return accepted
    lacking = [match for match in matches if match.missing]
    return max(lacking, key=lambda match: match.evidence, default=nearest)


@dataclass(frozen=True)
class _Judge:
    table: Table
    file: str
    answers: Answers

    @cached_property
    def samples(self) -> list[list[str]]:
        """Each column's values that say something, as the user's mapping has them."""
        columns = []
        for heading, sample in zip(self.table.headings, self.table.samples, strict=True):
            meanings = self.answers.meanings(heading.text)
            columns.append([meanings.get(plain(t), t) for t in sample if not is_blank(t)])
        return columns

    @cached_property
    def targets(self) -> list[str | None]:
        return [self.answers.target(heading.text) for heading in self.table.headings]

    def match(self, form: Form) -> Match:
        claims = self._settle([c for p in range(len(self.targets)) for c in self._claims(form, p)])
        found: dict[str, list[int]] = {}
        for claim in claims:
            found.setdefault(claim.clue.name, []).append(claim.place)
        claimed = {claim.place for claim in claims}
        unclaimed = [p for p, to in enumerate(self.targets) if p not in claimed and to != IGNORE]
        hint = self._hint(form)
        telling = {claim.clue.name for claim in claims if claim.telling} - _NEUTRAL
        chosen = self.answers.kind is not None or any(self.targets[place] for place in claimed)
        summary = any(_SUMMARY.search(sheet) for sheet in self.table.sheets)
        marked = telling & form.hallmarks or (hint and not summary)
        passive = [
            claim for claim in claims if claim.clue.passive and claim.clue.name not in _NEUTRAL
        ]
        return Match(
            form,
            found,
            form.lacks(self._usable(form, found) | self._from_context(form, unclaimed)),
            len(telling) + hint,
            weak=bool(form.hallmarks) and not (chosen or marked),
            unexplained=sum(bool(self.samples[place]) for place in unclaimed)
            + sum(claim.clue.name not in ("id", "dog_id") for claim in passive),
        )

    def _claims(self, form: Form, place: int) -> list[_Claim]:
        if target := self.targets[place]:
            names = [clue.name for clue in form.clues]
            target = "age" if target in AGE_IN else target
            name = target if target in names else _ALSO_CALLED.get(target)
            if name not in names:
                return []
            claim = self._claim(place, Candidate(form[name], -1, False))
            return [replace(claim, fits=True, telling=claim.fits)]
        claims = [(c, self._claim(place, c)) for c in form.clue_for(self.table.headings[place])]
        return [claim for candidate, claim in claims if claim.fits or not candidate.tentative]

    def _claim(self, place: int, candidate: Candidate) -> _Claim:
        clue, sample = candidate.clue, self.samples[place]
        reads = {text: clue.reader.read(text) for text in set(sample) if clue.reader.accepts(text)}
        read = [reads[text] for text in sample if text in reads]
        # A tick column has nothing but ticks, where a column of counts may well have many ones.
        counts = sum(text.isdigit() and text not in reads for text in sample) > len(sample) / 50
        share = (1 if counts else 0.9) if clue.reader is values.TICK else 0.5
        fits = bool(read) and len(read) >= share * len(sample)
        telling = fits and (clue.telling is None or clue.telling(read))
        doubtful = candidate.tentative and clue.reader is DATE and not self._dates_each_row(place)
        return _Claim(place, clue, candidate.rank + _LAST_RESORT * doubtful, fits, telling)

    def _dates_each_row(self, place: int) -> bool:
        """Under "Operated", whole dates say when, where a 1 may only say yes."""
        filled = (self.table.codes[:, place] != 0).sum() >= 0.8 * len(self.table)
        return bool(filled) and any(len(text) > 2 for text in self.samples[place])

    def _settle(self, claims: list[_Claim]) -> list[_Claim]:
        """Each column to one clue and each clue to one column, the likeliest pairs first."""
        settled: list[_Claim] = []
        for claim in sorted(claims, key=self._precedence):
            rivals = [other for other in settled if other.clue is claim.clue]
            mapped_over = any(other.rank < 0 <= claim.rank for other in rivals)
            shares = claim.clue.several and not mapped_over and (claim.fits or not rivals)
            if all(other.place != claim.place for other in settled) and (shares or not rivals):
                settled.append(claim)
        return sorted(settled, key=lambda claim: claim.place)

    def _precedence(self, claim: _Claim) -> tuple[int, ...]:
        # A web form stamps each row with when it was typed in, which may be days after the work.
        stamp = "timestamp" in self.table.headings[claim.place].text.lower()
        return not claim.fits, claim.clue.passive, claim.rank, stamp, claim.place

    def _usable(self, form: Form, found: dict[str, list[int]]) -> set[str]:
        """The clues found, less a procedure that tells no sex and a lone day of a history."""
        usable = set(found)
        if "procedure" in found:
            sample = self.samples[found["procedure"][0]]
            told = {values.PROCEDURE.read(t) for t in set(sample) if values.PROCEDURE.accepts(t)}
            if not told & {"spay", "castration"}:
                usable.remove("procedure")
        return usable - {c.name for c in form.clues if c.pattern and len(found.get(c.name, ())) < 2}

    def _from_context(self, form: Form, unclaimed: list[int]) -> set[str]:
        """What titles and sheet names supply, unless an unrecognised column looks meant for it."""
        contexts = self.table.contexts
        others = [self.samples[place][:20] for place in unclaimed if self.samples[place]]
        supplied = set()
        if not any(all(map(is_full_date, sample)) for sample in others):
            if any(context.day for context in contexts):
                supplied |= {"date", "month"}
            if any(context.period.year and context.period.month for context in contexts):
                supplied.add("month")
        if {c.sex for c in contexts} & {"female", "male"} and not any(
            all(map(values.SEX.accepts, s)) for s in others
        ):
            supplied.add("sex")
        return supplied

    def _hint(self, form: Form) -> float:
        """How strongly the words around the table, rather than its columns, point to this form."""
        headings = [heading.text for heading in self.table.headings]
        if set(form.kind.names) <= set(headings) and len(headings) <= len(form.kind.names) + 2:
            return 3
        sources = (
            ([*self.table.titles, *self.table.sheets], 1.25),
            (headings, 0.5),
            ([self.file], 0.25),
        )
        return sum(weight for texts, weight in sources if any(ideas(t) & form.hints for t in texts))
