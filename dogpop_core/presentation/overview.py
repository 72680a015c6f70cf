"""Where a programme stands, whether it is working, where it is heading, and what to do next."""

from collections.abc import Iterator
from dataclasses import dataclass

from dogpop_core import text
from dogpop_core.analysis import overview as so_far
from dogpop_core.analysis.areas.work_list import WorkList, work_list
from dogpop_core.analysis.assumptions import Origin, assumed
from dogpop_core.analysis.breeding import biased_months, examinations
from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.planning.narrowing import Wanted, most_wanted
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import Register, register, short_months
from dogpop_core.analysis.survival import RECAPTURES_NEEDED, survival
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation import population
from dogpop_core.presentation.areas import behind, count_next
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.cover import cover_card
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.on_file import on_file_answers
from dogpop_core.presentation.plan import gain_from_moving, headline
from dogpop_core.presentation.street_counts import named
from dogpop_core.settings.city import IMMUNITY_YEARS
from dogpop_core.text import Text, _, about, ngettext, number, sentences, share

WORKING, LEADS = _("Is it working?"), _("Where does the present effort lead?")
LAGGING, NEXT = _("Which areas are behind?"), _("What next?")
ADULTS_NOW = _("Adult dogs now")
_WANTED = {
    Wanted.NOTCHES: _("Start street counts. Count notched and unnotched dogs on fixed routes."),
    Wanted.SIZE: _("Make a new survey of how many dogs there are."),
    Wanted.RECAPTURES: _("Note the tattoo of each notched dog that is caught again."),
    Wanted.SEXES: _("Add how many of the dogs operated on were females."),
    Wanted.MISSING_MONTHS: _("Add the surgeries for the months that are not on file."),
}


@dataclass(frozen=True)
class Overview:
    cards: tuple[Card, ...]
    standing: Finding
    answers: dict[Text, Text]
    """A few sentences under each question that can be answered."""
    carrying_on: PlanOutcome | None


@once
def overview(programme: Programme) -> Overview | None:
    if not programme.records.kinds and baseline(programme) is None:
        return None
    ahead = outcome(programme, carry_on(programme)) if baseline(programme) else None
    answers: dict[Text, Text | None] = {
        WORKING: sentences(*_working(programme, ahead)),
        LEADS: _heading(programme, ahead),
        LAGGING: _lagging(programme),
        NEXT: next(_next_steps(programme, ahead)),
    }
    answered = {question: answer for question, answer in answers.items() if answer}
    standing = Finding(sentences(*_standing(programme)))
    return Overview(tuple(_cards(programme)), standing, answered, ahead)


def _cards(programme: Programme) -> Iterator[Card]:
    start, done = baseline(programme), register(programme)
    if start:
        yield from population.cards(programme)
        cover = Estimate.from_draws(start.past.vaccinated[:, -1])
        origin = Origin.RECORDS if start.origin is Origin.RECORDS else None
        yield cover_card(cover, assumed(IMMUNITY_YEARS, programme.settings).estimate, origin)
    else:
        needs = _("Needs notched dogs counted") if street(programme) else _("Needs a street count")
        if sources(programme).notches_counted:
            needs = _("Needs more notched dogs seen") if done else _("Needs the surgery register")
        yield Card(ADULTS_NOW, _("Not known yet"), needs, None)
    if not done:
        return
    yield _surgeries_lately(done)
    if len(done.recent_months) and not start:
        over = ngettext("Over {count} month", "Over {count} months", len(done.recent_months))
        usual = carry_on(programme)
        yield Card(_("Surgeries a month"), number(usual.spays + usual.castrations), over)


def _surgeries_lately(done: Register) -> Card:
    """Those of the last record's year, or from the start of a total that reaches into it."""
    rows = done.entries[done.entries["date"].dt.year == done.last.year]
    label = _("Surgeries in {year}", year=str(done.last.year))
    since = min((span.first for span in rows["span"].dropna()), default=None)
    if since and since.year < done.last.year:
        rows = done.entries[done.entries["date"] >= since.start_time]
        first, last = (text.month(each, short=True) for each in (since, done.last))
        label = _("Surgeries, {first} to {last}", first=first, last=last)
    dogs = rows.groupby("sex")["surgeries"].sum()
    females, males, unsexed = (dogs.get(sex, 0) for sex in ("female", "male", "unsexed"))
    spayed = ngettext("{count} female", "{count} females", females)
    castrated = ngettext("{count} male", "{count} males", males)
    by_sex = _("{females}, {males}", females=spayed, males=castrated)
    if unsexed:
        partly = _("{sexes}, {others} not known", sexes=by_sex, others=unsexed)
        by_sex = partly if females + males else _("Sexes not on file")
    return Card(label, number(dogs.sum()), by_sex)


def _standing(programme: Programme) -> Iterator[Text]:
    if not (start := baseline(programme)):
        yield from (each.message for each in on_file_answers(programme))
        return
    yield population.size_findings(programme)[0].message
    if (spayed := start.females_sterilised.value) >= 0.01:
        yield _("About {share} of adult females are sterilised.", share=share(spayed))
    elif start.females_sterilised.high:  # Otherwise nothing on file says how many are.
        yield _("Under 1% of adult females are sterilised.")
    yield from population.last_seen(programme)


def _working(programme: Programme, ahead: PlanOutcome | None) -> Iterator[Text]:
    if not (done := register(programme)):
        yield _("No surgeries are on file, so there is no work to judge yet.")
        return
    if so_far.too_early(done):
        yield _("It is too early to say. Spays take about two years to show as fewer adult dogs.")
    elif ahead:
        yield from _trend(ahead)
        return
    elif sources(programme).notches_counted:
        yield _("The street counts have found too few notched dogs to say.")
    elif street(programme):
        yield _("The street counts do not say how many dogs are notched, so they cannot tell.")
    else:
        yield _("Surgeries alone cannot tell. You need street counts too.")
    if spayed := so_far.spayed_lately(programme, done):
        yield ngettext(
            "In the past year, {count} adult female was spayed. She would have had about "
            "{pups.value} pups {pups.range} within a year.",
            "In the past year, {count} adult females were spayed. They would have had about "
            "{pups.value} pups {pups.range} within a year.",
            spayed,
            pups=about(so_far.births_prevented(programme, spayed)),
        )


def _trend(ahead: PlanOutcome) -> Iterator[Text]:
    start, year = ahead.planned.start, str(ahead.planned.years[0])
    change = so_far.change_so_far(ahead.planned)
    low, high = change.limits or (-1, 1)
    if high < 0:
        verdict, fall = _("Yes."), share(Estimate(-change.value, -high, -low))
        trend = _("Adult dogs are down by {fall} since {year}.", fall=fall, year=year)
    elif low > 0:
        verdict = _("Not enough.")
        trend = _("Adult dogs are up by {rise} since {year}.", rise=share(change), year=year)
    else:
        verdict = _("It is not clear yet.")
        trend = _("The number of adult dogs has not clearly gone down since {year}.", year=year)
    if start.agreement is None and sources(ahead.planned.programme).size_from_shares:
        verdict = _("This answer is from the model and the surveys. No street counts can check it.")
    elif start.agreement is None:
        verdict = _("This answer is from the model alone. No street counts can check it.")
    elif not start.agreement.agrees:
        verdict = _("The street counts and the model disagree. This answer is from the model.")
    yield from (verdict, trend)
    if (more := about(so_far.adults_prevented(start))).amount >= 0.5:
        yield _("Without the surgeries, there would be about {n.value} more {n.range}.", n=more)


def _heading(programme: Programme, ahead: PlanOutcome | None) -> Text | None:
    if (done := register(programme)) and done.recent_months.empty:
        return _("The present effort is not known, because too many rows could not be read.")
    if ahead:
        more = about(ahead.fewer_than_stopping)
        stopping = _("Stopping would leave about {dogs.value} more dogs {dogs.range}.", dogs=more)
        same = _("That is in the same areas as lately.") if ahead.planned.start.is_uneven else None
        stays = same if ahead.planned.surgeries else None
        return sentences(headline(ahead).message, stays, stopping if ahead.beats_stopping else None)
    if not (usual := carry_on(programme)).spays:
        return _("Castration alone prevents few pups. Add spays.") if usual.castrations else None
    return ngettext(
        "Over the years, {count} spay a month could keep {aim} of females sterilised. That holds "
        "for a place with about {dogs.value} adult dogs {dogs.range}.",
        "Over the years, {count} spays a month could keep {aim} of females sterilised. That holds "
        "for a place with about {dogs.value} adult dogs {dogs.range}.",
        usual.spays,
        aim=share(so_far.USUAL_AIM),
        dogs=about(so_far.years_left(programme).scaled(2 * 12 * usual.spays / so_far.USUAL_AIM)),
    )


def ranked_areas(programme: Programme) -> WorkList | None:
    """The work list, if it knows more of the areas than their sizes."""
    work = work_list(programme)
    return work if work and not work.by_size_alone else None


def _lagging(programme: Programme) -> Text:
    if work := ranked_areas(programme):
        return behind(work)
    if not (counted := street(programme)):
        return _("Street counts in each area would show this.")
    if not sources(programme).notches_counted:
        return _("The street counts give no share of notched dogs to compare.")
    if len(counted.areas) < 2:
        return _("The street counts do not name enough areas to compare.")
    if not counted.lagging:
        return _("No area is clearly behind the others.")
    areas = named(counted.lagging)
    if counted.sexed:
        return _("The share of females sterilised is lowest in {areas}.", areas=areas)
    return _("The share of dogs sterilised is lowest in {areas}.", areas=areas)


def _narrowing(ahead: PlanOutcome) -> Iterator[Text]:
    wanted, gain = most_wanted(ahead.planned)
    most = _(
        "That one record would narrow the forecast's ranges most, by about {gain}.",
        gain=share(max(round(gain * 20) / 20, 0.05)),
    )
    yield sentences(_WANTED[wanted], most)


def _next_steps(programme: Programme, ahead: PlanOutcome | None) -> Iterator[Text]:
    """The one record most worth starting to keep comes first."""
    counted, held, now = street(programme), on_file(programme), programme.now
    unread_rounds = counted and counted.walked.unread.rounds
    if short_months(programme) or biased_months(programme) or unread_rounds:
        yield _("Some rows could not be read, so figures are missing. Mend them and upload again.")
    if register(programme) is None:
        yield _("Upload the surgery register or its totals, so that the work done is counted.")
    yield from _narrowing(ahead) if ahead and counted is None else ()
    if counted is None or not counted.rounds:
        yield _(
            "Start street counts. Twice a year, count notched and unnotched dogs on fixed routes. "
            "With the register, this gives the number of dogs."
        )
    if ahead is None:
        yield population.no_size(programme)
    if held and held.grid and (gaps := held.grid.gaps()):
        yield _(
            "Upload the surgeries for {months}. If there were none, say so in Records.",
            months=text.runs_of(gaps),
        )
    if counted and now and (now - (last := counted.rounds[-1].last)).days > so_far.STALE_COUNT_DAYS:
        yield _("Count the same routes again. The last count was in {when}.", when=text.month(last))
    if examinations(programme).empty:
        yield _("Note whether each adult female is pregnant. That gives your own pregnancy rate.")
    if rates(programme).survival.origin is Origin.PUBLISHED:
        enough = _("After {n} such dogs, you can tell how long dogs live.", n=RECAPTURES_NEEDED)
        if (followed := survival(programme)) and followed.recaptured >= RECAPTURES_NEEDED:
            enough = _("After more years of this, you can tell how long dogs live.")
        yield sentences(_("Note the tattoo of each notched dog caught again."), enough)
    yield from _where_next(programme, ahead)
    if ahead and ahead.planned.runs_short:
        yield _("The teams will run short of dogs to sterilise. Try a smaller effort in Plan.")
    yield _("Keep counting twice a year. Try next year's budget in Plan.")


def _where_next(programme: Programme, ahead: PlanOutcome | None) -> Iterator[Text]:
    work, counted = ranked_areas(programme), street(programme)
    gain = [each.message for each in gain_from_moving(ahead)] if ahead else []
    if work and not work.first_is_sure and (where := count_next(work)):
        yield sentences(*gain, where)
    elif neediest := work.in_need if work else counted and counted.lagging:
        send = _("Send the teams to {area} next.", area=text.area(neediest[0].name))
        yield sentences(send, *gain or [_("Keep counting twice a year.")])
    yield from gain
