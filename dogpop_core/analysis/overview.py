"""Where a programme stands, whether it is working, where it is heading, and what to do next."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.breeding import biased_months, examinations
from dogpop_core.analysis.findings import Figure, Finding
from dogpop_core.analysis.on_file import on_file as coverage
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import Baseline, baseline, no_size
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.population.street_findings import named
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import Register, register, short_months
from dogpop_core.analysis.survival import RECAPTURES_NEEDED, survival
from dogpop_core.analysis.wording import runs_of
from dogpop_core.models.estimate import Z95, Estimate
from dogpop_core.presentation.on_file import on_file_answers

WORKING, LEADS, LAGGING = (
    "Is it working?",
    "Where does the present effort lead?",
    "Which areas lag?",
)
USUAL_AIM = 0.7
"""The share of females that programmes set out to sterilise."""
_MONTHS_TO_JUDGE = 24
"""Spays prevent pups, and those would take a year to be adults, so nothing shows sooner."""
_STALE_COUNT_DAYS = 400


@dataclass(frozen=True)
class Overview:
    figures: tuple[Figure, ...]
    standing: Finding
    answers: dict[str, str]
    """A few sentences under each question that can be answered."""
    carrying_on: PlanOutcome | None


@once
def overview(programme: Programme) -> Overview | None:
    if not programme.records.kinds and baseline(programme) is None:
        return None
    ahead = outcome(programme, carry_on(programme)) if baseline(programme) else None
    answers = {
        WORKING: _working(programme, ahead),
        LEADS: _heading(programme, ahead),
        LAGGING: _lagging(programme),
        "What next?": next(_next_steps(programme, ahead)),
    }
    return Overview(
        _figures(programme, ahead),
        _standing(programme, ahead),
        {question: answer for question, answer in answers.items() if answer},
        ahead,
    )


def _cover_now(ahead: PlanOutcome) -> Estimate:
    return Estimate.from_draws(ahead.planned.start.past.vaccinated[:, -1])


def _figures(programme: Programme, ahead: PlanOutcome | None) -> tuple[Figure, ...]:
    words, done = programme.words, register(programme)
    if ahead:
        cover = _cover_now(ahead)
        spread, meaning = words.span(cover, words.share), "Of all dogs, pups included."
        origin = Origin.RECORDS if ahead.planned.start.origin is Origin.RECORDS else None
        rabies = Figure("Rabies cover", words.share(cover.value), spread, origin, meaning)
        if cover.high == 0:
            rabies = Figure("Rabies cover", "Not known", "No vaccinations on file", None)
        cards = [*ahead.planned.start.figures, rabies]
    else:
        wanted = "a count of notched dogs" if street(programme) else "a street count"
        if sources(programme).notches_counted:
            wanted = "more notched dogs counted" if done else "the surgery register"
        cards = [Figure("Adult dogs now", "Not known yet", f"Needs {wanted}", None)]
    if done:
        year = pd.period_range(f"{done.last.year}-01", periods=12, freq="M")
        females, males = (done.monthly(year, sex=sex).sum() for sex in ("female", "male"))
        by_sex = f"{words.count(females, 'female')}, {words.count(males, 'male')}"
        cards.append(
            Figure(f"Surgeries in {done.last.year}", words.number(females + males), by_sex)
        )
    if done and len(done.recent_months) and not ahead:
        usual = carry_on(programme)
        over = f"Over {words.count(len(done.recent_months), 'month')}"
        cards.append(
            Figure("Surgeries a month", words.number(usual.spays + usual.castrations), over)
        )
    return tuple(cards)


def _standing(programme: Programme, ahead: PlanOutcome | None) -> Finding:
    if ahead is None:
        told = [f.text for f in on_file_answers(programme)]
        return Finding(" ".join(told))
    start, words = ahead.planned.start, programme.words
    size, share = start.findings[0], start.females_sterilised
    if not share.high:  # Nothing on file says how many are sterilised, which is not to say none.
        return size
    some = f"About {words.share(share.value)}" if share.value >= 0.01 else "Under 1%"
    return Finding(f"{size.text} {some} of adult females are sterilised.")


def too_early(done: Register) -> bool:
    return len(done.known) < _MONTHS_TO_JUDGE


def adults_spayed_lately(done: Register) -> float:
    months = pd.period_range(end=done.last, periods=12, freq="M")
    return float(done.monthly(months, "released", "female", "adult").sum())


def _working(programme: Programme, ahead: PlanOutcome | None) -> str:
    words, done = programme.words, register(programme)
    if done is None:
        return "No surgeries are on file, so there is no work to judge yet."
    if ahead is None or too_early(done):
        if too_early(done):
            why = "Too early to say: fewer pups take about two years to show as fewer adults."
        elif sources(programme).notches_counted:
            why = "The street counts have met too few notched dogs to say."
        elif street(programme):
            why = "The street counts give no share of notched dogs to judge by."
        else:
            why = "Surgeries alone cannot say: that takes street counts."
        return f"{why} {_births_prevented(programme, done)}".strip()

    planned = ahead.planned
    start, lately = planned.start, planned.adults_lately
    first_year = planned.yearly(Measure.ADULTS)[:, 0]
    ratio = Estimate.from_draws(lately / first_year)
    since, (low, high) = planned.years[0], ratio.limits or (0, math.inf)
    if high < 1:
        fall = Estimate(1 - ratio.value, 1 - high, 1 - low)
        verdict, trend = "Yes.", f"Adult dogs are down by {words.share_range(fall)} since {since}."
    elif low > 1:
        rise = Estimate(ratio.value - 1, low - 1, high - 1)
        verdict, trend = (
            "Not enough.",
            f"Adult dogs are up by {words.share_range(rise)} since {since}.",
        )
    else:
        verdict, trend = "Not clearly yet.", f"No sure fall in adult dogs shows since {since}."
    if start.agreement is None:
        verdict = "By the model alone, with no street counts to check it:"
        trend = trend[0].lower() + trend[1:]
    elif not start.agreement.agrees:
        verdict = "Hard to say, as the counts and the model disagree. By the model:"
        trend = trend[0].lower() + trend[1:]
    fewer = adults_prevented(start)
    if fewer.value < 0.5:
        return f"{verdict} {trend}"
    more = words.about(fewer, "more")
    return f"{verdict} {trend} Without the surgeries since then there would be {more}."


def adults_prevented(start: Baseline) -> Estimate:
    """Over the last twelve months, against each draw's own past with no surgery in it."""
    work = start.fit.evidence.history.work
    nobody = 0 * work.released
    idle = replace(work, released=nobody, removed=nobody, known=np.ones_like(work.known), begins=0)
    fewer = start.fit.carried_on(idle).past.adults - start.past.adults
    return Estimate.from_draws(fewer[:, -12:].mean(axis=1))


def _births_prevented(programme: Programme, done: Register) -> str:
    """What the last year's spays of adults prevent in the year after, allowing for deaths."""
    vital, spayed = rates(programme), adults_spayed_lately(done)
    if not spayed:
        return ""
    scores = np.random.default_rng(0).standard_normal((3, 2000))
    scores[:, 0] = 0  # The first draw is the best estimate.
    litters, pups, living = (
        np.maximum(rate.estimate.at(z), 0)
        for rate, z in zip(
            (vital.pregnancy_rate, vital.litter_size, vital.survival), scores, strict=True
        )
    )
    draws = spayed * litters * pups * np.sqrt(living)
    births = Estimate.from_draws(draws, draws[0])
    words = programme.words
    lately = (
        " in the last year" if pd.Period(done.first, "M") <= pd.Period(done.last, "M") - 12 else ""
    )
    return (
        f"The {words.count(spayed, 'adult female')} spayed{lately} would have had "
        f"{words.about(births, 'pups')} within a year."
    )


def _heading(programme: Programme, ahead: PlanOutcome | None) -> str:
    if (done := register(programme)) and done.recent_months.empty:
        return "The present effort is not known, because too many rows could not be read."
    if ahead:
        stopping = ahead.words.about(ahead.fewer_than_stopping, "more")
        busy = ahead.fewer_than_stopping.value >= 0.5
        return ahead.headline.text + (f" Stopping would leave {stopping}." if busy else "")
    usual, words = carry_on(programme), programme.words
    if not usual.spays:
        return "Castration alone prevents few pups: that takes spays." if usual.castrations else ""
    # Spayed females level off where those that die each year equal those released.
    living = rates(programme).survival.estimate.at([0, -Z95, Z95])
    spayed = Estimate(*(12 * usual.spays / -np.log(living)).tolist())
    adults = words.about(spayed.scaled(2 / USUAL_AIM), "adult dogs")
    return (
        f"Kept up for years, {words.count(usual.spays, 'spay')} a month could keep "
        f"{words.share(USUAL_AIM)} of females sterilised in a place with {adults}."
    )


def _lagging(programme: Programme) -> str:
    counted, words = street(programme), programme.words
    if counted is None:
        return "Street counts in each area would show this."
    if not sources(programme).notches_counted:
        return "The street counts give no share of notched dogs to compare."
    if len(counted.areas) < 2:
        return "The street counts do not name enough areas to compare."
    if not counted.lagging:
        return "No area is clearly behind the others."
    who = "females" if counted.sexed else "dogs"
    return f"The share of {who} sterilised is lowest in {named(counted.lagging, words)}."


def _next_steps(programme: Programme, ahead: PlanOutcome | None) -> Iterator[str]:
    """The one record most worth starting to keep comes first."""
    counted, vital, done = street(programme), rates(programme), register(programme)
    on_file = coverage(programme)
    if (
        short_months(programme)
        or biased_months(programme)
        or (counted and counted.walked.unread.rounds)
    ):
        yield "Some rows could not be read, so figures are held back. Mend them and upload again."
    if done is None:
        yield "Upload the surgery register or monthly totals, so that the work done is counted."
    if counted is None or not counted.rounds:
        yield (
            "Start street counts: have the teams tally notched and unnotched dogs on fixed routes "
            "twice a year. With the register, they give the number of dogs."
        )
    if ahead is None:
        yield no_size(programme)
    if on_file and on_file.grid and (gaps := on_file.grid.gaps()):
        yield f"Upload the surgeries for {runs_of(gaps)}, or mark that time as having had no work."
    if (
        counted
        and programme.now
        and (programme.now - counted.rounds[-1].last).days > _STALE_COUNT_DAYS
    ):
        last = programme.words.month(counted.rounds[-1].last)
        yield f"Count the streets again, on the same routes. The last count was in {last}."
    if examinations(programme).empty:
        yield "Write down whether each adult female was pregnant. It gives your own breeding rate."
    if vital.survival.origin is Origin.PUBLISHED:
        followed = survival(programme)
        begun = followed and followed.recaptured >= RECAPTURES_NEEDED
        enough = "more years of" if begun else f"{RECAPTURES_NEEDED} or more"
        yield (
            "Note the tattoo of each notched dog that is caught again. With "
            f"{enough} recaptures, you can tell how long dogs live here."
        )
    if counted and counted.lagging:
        worst = programme.words.area(counted.lagging[0].name)
        yield f"Send the teams to {worst} next, and keep counting twice a year."
    if ahead and ahead.planned.runs_short:
        yield "Intact dogs will grow scarce. See in Plan what effort would hold the gains."
    yield "Keep counting twice a year, and try next year's budget in Plan."
