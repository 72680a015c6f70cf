"""Where to work next, and how far the figures for areas can be trusted, in words."""

from collections.abc import Iterator, Sequence

from dogpop_core.analysis.areas.naming import Frame
from dogpop_core.analysis.areas.own_records import numbers_taken_as_wards, unplaced
from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.areas.standing import areas_now, frame
from dogpop_core.analysis.areas.work_list import Job, WorkList, work_list
from dogpop_core.analysis.assumptions import Assumption, assumed
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.population import no_size
from dogpop_core.presentation.topic import Topic
from dogpop_core.settings.city import TARGET_SHARE
from dogpop_core.settings.programme import TEAM_SPAYS
from dogpop_core.text import Text, _, about, area, exact, listed, ngettext, sentences, share

SOME, MUCH = 0.01, 0.1
"""Shares of the work or the counts under unmatched names: enough to upset an area, and the city."""
_MOST_NAMED = 4


def findings(programme: Programme) -> Iterator[Finding]:
    if work := work_list(programme):
        yield from map(Finding, _answers(work))
    elif places(programme).table["listed"].any():
        yield from (Finding(on_file(programme)), note(no_work_list(programme)))
    yield from _unmatched(programme)
    if joined := numbers_taken_as_wards(programme):
        said = _(
            'The street counts name places by a number alone. So "{number}" is taken to be ward '
            "{number} on the map or the list of areas.",
            number=joined[0],
        )
        remedy = _('Write "Route {number}" or "Ward {number}" in the counts.', number=joined[0])
        wrong = _("If it is a route, its dogs are put in the wrong place.")
        yield caution(Weight.MISLEADING, sentences(said, wrong), remedy)
    if work and len(work.uncounted) == len(work.jobs):
        said = _("No area has a count of notched dogs. So each area's figures are rough.")
        yield caution(Weight.ROUGH, said, _("Count notched and unnotched dogs, area by area."))
    yield from map(note, _notes(programme, work)) if work else ()


def doubts(programme: Programme) -> list[Finding]:
    """Those that put the whole city's figures in doubt."""
    return [each for each in _unmatched(programme) if each.weight is Weight.MISLEADING]


def named(jobs: Sequence[Job]) -> Text:
    return listed((area(job.name) for job in jobs), _MOST_NAMED)


def _answers(work: WorkList) -> Iterator[Text]:
    if work.by_size_alone:
        yield _(
            "Nothing on file says which areas have been worked. So the work list goes by the size "
            "of each area alone."
        )
        if not any(round(job.females_sterilised.high or 0, 3) for job in work.jobs):
            yield _("It takes no dog as sterilised yet, because none is on file.")
        return
    if work.in_need:
        yield _where_next(work)
    else:
        yield _("No area is likely to need spays within a year to stay at the target.")
    yield ngettext(
        "The target is {target} of females sterilised, and {count} of {all} areas is there.",
        "The target is {target} of females sterilised, and {count} of {all} areas are there.",
        len(work.jobs) - len(work.behind),
        all=len(work.jobs),
        target=exact(work.target, percent=True),
    )
    if idle := [job for job in work.jobs if job.area.worked_lately is False]:
        yield _("The teams have not worked lately in {areas}.", areas=named(idle))


def _where_next(work: WorkList) -> Text:
    first, *then = work.in_need[:3]
    name, spays = area(first.name), about(first.spays)
    if not work.first_is_sure:
        return _(
            "It is not clear where to go next. The best guess is {area}, which may need about "
            "{spays.value} spays {spays.range} in a year.",
            area=name,
            spays=spays,
        )
    go = _(
        "Go next to {area}. It needs about {spays.value} spays {spays.range} in a year.",
        area=name,
        spays=spays,
    )
    return sentences(go, _("Then go to {areas}.", areas=named(then)) if then else None)


def behind(work: WorkList) -> Text:
    """For the Overview, in the work list's order."""
    target = exact(work.target, percent=True)
    if not work.behind:
        return _("None. Each area seems to have {target} of its females sterilised.", target=target)
    each = (
        _("{area} ({share})", area=area(job.name), share=share(job.females_sterilised.value))
        for job in work.behind
    )
    areas = listed(each, _MOST_NAMED)
    if any(job.females_sterilised.holds(work.target) for job in work.behind[:_MOST_NAMED]):
        return _(
            "Under {target} of females seem to be sterilised in {areas}.",
            target=target,
            areas=areas,
        )
    return _("Under {target} of females are sterilised in {areas}.", target=target, areas=areas)


def count_next(work: WorkList) -> Text | None:
    if not work.to_count:
        return None
    return _(
        "Count next in {areas}. That would make the work list surer.",
        areas=listed(map(area, work.to_count)),
    )


def _unmatched(programme: Programme) -> Iterator[Finding]:
    if not (loose := unplaced(programme)).names:
        return
    names = ngettext(
        "{count} name in the records is not on the list of areas or the map: {names}.",
        "{count} names in the records are not on the list of areas or the map: {names}.",
        len(loose.names),
        names=listed(loose.names, 3),
    )
    if (most := max(loose.surgeries, loose.dogs_counted)) < SOME:
        yield note(names)
        return
    work = _("That is {part} of the surgeries.", part=share(loose.surgeries))
    counts = _("That is {part} of the dogs counted.", part=share(loose.dogs_counted))
    said = sentences(
        names,
        work if loose.surgeries == most else counts,
        _("The model cannot place them, so an area may seem unworked or uncounted when it is not."),
    )
    weight = Weight.MISLEADING if most >= MUCH and baseline(programme) else Weight.ROUGH
    yield caution(weight, said, _("A manager can pair the names on the Areas page."))


def _notes(programme: Programme, work: WorkList) -> Iterator[Text]:
    if (parts := frame(programme)) is Frame.ROUTES:
        yield _(
            "These areas are the counting routes, since the register does not name them. The whole "
            "city is shared out among them. Each route's figures are for the part of the city that "
            "it stands for."
        )
    elif parts is Frame.RECORDS:
        yield _(
            "These figures cover only the areas that the records name. Add a list of all the "
            "city's areas, or a map, to see those that were never worked or counted."
        )
    unnamed = unplaced(programme).unnamed_surgeries
    if unnamed >= MUCH and any(job.area.surgeries for job in work.jobs):
        yield _("No area is on file for {part} of the surgeries.", part=share(unnamed))
    if 0 < len(work.uncounted) < len(work.jobs):
        yield ngettext(
            "{count} area has no count of notched dogs: {areas}. It is estimated from areas "
            "like it.",
            "{count} areas have no count of notched dogs: {areas}. They are estimated from areas "
            "like them.",
            len(work.uncounted),
            areas=named(work.uncounted),
        )
    reached = set(work.jobs) - set(work.behind)
    if unsure := sum(job.females_sterilised.holds(work.target) for job in reached):
        yield ngettext(
            "Of the areas at the target, {count} has a range that goes below it.",
            "Of the areas at the target, {count} have ranges that go below it.",
            unsure,
        )


def on_file(programme: Programme) -> Text:
    """What can be said with no work list."""
    table = places(programme).table
    drawn = int(table["boundary"].notna().sum())
    return sentences(
        ngettext("{count} area is on file.", "{count} areas are on file.", len(table)),
        ngettext("{count} is on the map.", "{count} are on the map.", drawn) if drawn else None,
    )


def no_work_list(programme: Programme) -> Text:
    """What would give one."""
    if len(places(programme).table) < 2:
        return _(
            "Name the ward in the surgery register and the street counts. Add a list of all the "
            "city's wards, or their boundaries as GeoJSON, KML, KMZ or a zipped shapefile."
        )
    if baseline(programme) is None:
        return no_size(programme)
    return _(
        "These records do not say how the dogs are shared among the areas. Add street counts by "
        "area, or a list of the areas with their people."
    )


def meaning(programme: Programme) -> Text:
    """Of the work list's columns."""
    return _(
        "The spays would bring an area to {target} of females sterilised within twelve months, or "
        "keep it there. A team-week is {pace} spays. Both can be changed in Settings.",
        target=exact(programme.settings[TARGET_SHARE], percent=True),
        pace=exact(programme.settings[TEAM_SPAYS]),
    )


def _method(programme: Programme) -> Iterator[Text]:
    if work_list(programme):
        yield _(
            "Each area has its own dogs and its own work. All share the city's birth and death "
            "rates, and some dogs move between them. An area with few counts leans on areas like "
            "it. The spays needed allow for deaths, and for pups that grow up. The areas to count "
            "next have the widest ranges of spays and the oldest counts."
        )


def _assumptions(programme: Programme) -> list[Assumption]:
    used = (TARGET_SHARE, TEAM_SPAYS) if work_list(programme) else ()
    return [assumed(setting, programme.settings) for setting in used]


AREAS = Topic(
    _("Areas"),
    findings,
    lambda programme: {"areas": [each.as_json() for each in areas_now(programme)] or None},
    assumptions=_assumptions,
    method=_method,
)
