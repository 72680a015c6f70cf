"""Choosing how to read one table: the reading that explains it best, or a question.

Every form is scored by the columns that it explains. The best are then read in full, and each
doubt that this raises counts against them. A reading is taken only if it leaves no doubt, and no
other that gives different figures comes close. Names of files and sheets add to no score: they
order the answers, and can make a narrow lead too narrow.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from dogpop_core.records.forms import FORMS
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.incident_signs import Signs, holds_test_results, signs
from dogpop_core.records.language.ideas import BACKGROUND, KNOWN, ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.layout.table import Table
from dogpop_core.records.parsing.columns import Conventions
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.answers import BY_NAME, PERIOD, Answers
from dogpop_core.records.schema.provenance import Precedent
from dogpop_core.records.weighing.claims import Match, Matcher
from dogpop_core.records.weighing.guesses import guesses
from dogpop_core.records.weighing.trial import Trial, try_reading
from dogpop_core.text import _, listed

# In columns explained.
_CLEAR_LEAD = 0.75
_BY_FILE_NAME, _BY_SHEET_NAME = 0.5, 2.5
_PER_DOUBT = 2
_NEARLY = 1.5
"""A register that lacks its sex column must be asked about, not read as some other kind."""
_WORTH_OFFERING = 4
_OTHER_BUSINESS = frozenset({"bite", "licence", "adoption", "specimen"})


@dataclass(frozen=True, eq=False)
class Contender:
    """One way to read the table."""

    trial: Trial
    doubts: list[Doubt]
    assumed: Answers = field(default_factory=Answers)
    """Columns that only their cells suggest. The user must confirm them."""
    overruled: list[str] = field(default_factory=list)

    @property
    def score(self) -> float:
        contradictions = sum(doubt.of_kind and doubt.contradicts for doubt in self.doubts)
        return self.trial.match.score - _PER_DOUBT * contradictions - len(self.assumed.headings)

    @property
    def is_likely(self) -> bool:
        return self.trial.match.marked or self.trial.form.usual


@dataclass(frozen=True, eq=False)
class Weighing:
    table: Table
    answers: Answers
    conventions: Conventions
    precedent: Precedent | None = None
    file: str = ""
    kind_is_fresh: bool = True
    """Whether the kind in `answers` was given for this file, and not for an earlier one."""
    _tried: dict[Form, Contender] = field(default_factory=dict, init=False)

    def told(self, answers: Answers) -> "Weighing":
        fresh = self.kind_is_fresh or answers.kind is not None
        return replace(self, answers=answers.over(self.answers), kind_is_fresh=fresh)

    @cached_property
    def _matcher(self) -> Matcher:
        period = self.answers.dates.get(PERIOD, "")
        period = (self.file.rpartition(".")[0] or self.file) if period == BY_NAME else period
        table = self.table.within(period) if period else self.table
        return Matcher(Profile(table, self.answers), self.precedent)

    @cached_property
    def _matches(self) -> list[Match]:
        """Every form, the best first. One that cannot follow the mapping comes after the rest."""
        matches = (match for match in map(self._matcher.match, FORMS) if match.applies)
        return sorted(matches, key=lambda match: (bool(match.disobeyed), -match.score))

    @cached_property
    def _allowed(self) -> list[Match]:
        own = [m for m in self._matches if self.answers.kind in (None, m.form.kind.name)]
        obeying = [match for match in own if not match.disobeyed]
        profile, earlier = self._matcher.profile, self.precedent and self.precedent.kind
        as_before = (m for m in obeying if earlier in (None, m.form.kind.name))
        owners = [m for m in as_before if m.form.owns and m.form.owns(profile)]
        return owners or obeying or own or self._matches

    @property
    def nearest(self) -> Match:
        return max(self._allowed, key=lambda match: (match.evidence, bool(match.missing)))

    @cached_property
    def complete(self) -> list[Match]:
        least = self.nearest.evidence - _NEARLY
        whole = [match for match in self._allowed if not match.missing]
        return whole if any(match.evidence > least for match in whole) else []

    @cached_property
    def contenders(self) -> list[Contender]:
        """The best reading, then those that come close to it."""
        tried: list[Contender] = []
        for match in self.complete:
            if (
                tried
                and match.score + self._by_name(match.form)
                <= max(c.score for c in tried) - _CLEAR_LEAD
            ):
                continue
            tried.append(self._try(match))
        if not tried:
            return []
        best = max(tried, key=lambda contender: contender.score)
        close = (
            other
            for other in tried
            if other is not best
            and other.score + self._name_bonus(other.trial.form, best) > best.score - _CLEAR_LEAD
        )
        rivals = (c for c in close if c.trial.kept and not c.trial.gives_the_same(best.trial))
        return [best, *rivals]

    @property
    def best(self) -> Contender | None:
        return self.contenders[0] if self.contenders else None

    @property
    def is_earned(self) -> bool:
        """Whether the table is plainly records, where another may only sum them up."""
        return any(c.is_likely for c in self.contenders)

    @property
    def kind_in_doubt(self) -> bool:
        best = self.best
        return best is None or len(self.contenders) > 1 or any(d.of_kind for d in best.doubts)

    def alternatives(self) -> list[Contender]:
        """Every reading that is worth offering as an answer, the likeliest first."""
        matches = self._allowed if self.kind_is_fresh else self._matches
        least = max(match.evidence for match in matches) - _WORTH_OFFERING
        found = [
            contender
            for match in matches
            if match.evidence > least or self._is_named(match.form) or match.form.owns
            for contender in (self._guessed(match) if match.missing else [self._try(match)])
            if not (match.disobeyed or contender.trial.dropped.all())
        ]
        return sorted(found, key=self._order)

    def _order(self, contender: Contender) -> tuple[float, ...]:
        doubted = any(doubt.of_kind and doubt.text for doubt in contender.doubts)
        named = self._is_named(contender.trial.form)
        return not named, doubted, not contender.is_likely, -contender.score

    def _guessed(self, match: Match) -> Iterator[Contender]:
        choices = guesses(self._matcher.profile, match)
        for headings in product(*choices.values()) if choices else ():
            assumed = Answers(dict(zip(headings, choices, strict=True)))
            weighing = self.told(assumed)
            whole = weighing._matcher.match(match.form)
            if not whole.missing:
                yield replace(weighing._try(whole), assumed=assumed)

    def _try(self, match: Match) -> Contender:
        if match.form not in self._tried:
            trial = try_reading(self._matcher.profile, match, self.conventions, self.precedent)
            doubts = [*trial.columns.doubts, *self._unearned(match)]
            doubts = [doubt for doubt in doubts if not (match.marked and doubt.if_unmarked)]
            overruled = [doubt.key for doubt in doubts if self._is_settled(doubt, match.form)]
            standing = [doubt for doubt in doubts if doubt.key not in overruled]
            self._tried[match.form] = Contender(trial, standing, overruled=overruled)
        return self._tried[match.form]

    def _is_settled(self, doubt: Doubt, form: Form) -> bool:
        """An earlier file settles a doubt, unless this one's cells say something new against it."""
        same = self.precedent is not None and self.precedent.kind == form.kind.name
        if (
            doubt.of_kind
            and self.answers.kind == form.kind.name
            and (self.kind_is_fresh or not same)
        ):
            return True
        seen = self.precedent is not None and doubt.of_kind and doubt.key in self.precedent.verdicts
        return same and (seen or not doubt.contradicts)

    def _unearned(self, match: Match) -> Iterator[Doubt]:
        """A table can have a form's columns and be about something else."""
        profile, table = self._matcher.profile, self.table
        filled = np.flatnonzero(np.count_nonzero(table.codes, axis=0) > len(table) / 2).tolist()
        speaking = [
            p
            for p in filled
            if profile.speaks_of(p, _OTHER_BUSINESS) or holds_test_results(profile, p)
        ]
        foreign = [table.headings[place].text for place in speaking]
        foreign += [title for title in table.titles if ideas(title) & _OTHER_BUSINESS]
        if foreign:
            text = _(
                "This may be another kind of list, going by {words}.",
                words=listed(map(quoted, foreign), 3),
            )
            # People who were bitten are vaccinated too.
            bites = "vaccinated" in match.form.topic and any("bite" in ideas(t) for t in foreign)
            bites &= not any(profile.said(place) >= {"dogs", "vaccinated"} for place in filled)
            yield Doubt(
                "other", text, of_kind=True, if_unmarked=not bites, otherwise=_("Something else")
            )
        elif not match.form.owns and signs(profile) >= Signs.PATIENTS:
            text = _("This may be a list of people who were bitten.")
            yield Doubt("patients", text, of_kind=True, otherwise=_("Something else"))
        unknown = [p for p in match.left_over if not profile.said(p) & (KNOWN | BACKGROUND)]
        named = any(ideas(name) & {"bite", "licence"} for name in self._names)
        unexplained = len(unknown) > match.evidence if match.form.usual else match.left_over
        if (named or unexplained) and not self.answers.headings:
            yield Doubt("unmarked", "", of_kind=True, if_unmarked=True)

    @property
    def _names(self) -> list[str]:
        return [self.file, *self.table.sheets]

    def _is_named(self, form: Form) -> bool:
        return any(ideas(name) & form.topic for name in self._names)

    def _by_name(self, form: Form) -> float:
        """A sheet is named for what it holds. A file's name may be anything."""
        named = any(ideas(sheet) & form.topic for sheet in self.table.sheets)
        return _BY_SHEET_NAME if named else _BY_FILE_NAME * self._is_named(form)

    def _name_bonus(self, form: Form, best: Contender) -> float:
        """Nothing, where the table itself shows what it is."""
        match = best.trial.match
        remembered = self.precedent and self.precedent.kind == match.form.kind.name
        if remembered or match.topic or self._is_named(match.form):
            return 0
        bonus = self._by_name(form)
        return 0 if match.marked and bonus < _BY_SHEET_NAME else bonus
