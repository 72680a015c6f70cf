"""The areas as a map or in rank, and one area's counts and work."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from dogpop_core.analysis.areas.own_records import OwnRecords
from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.areas.standing import AreaNow, areas_now
from dogpop_core.analysis.areas.work_list import Job, WorkList, work_list
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Axis, Chart, Colour, Look, Rule, Series
from dogpop_core.charts.choropleth import ESTIMATED, Region, Shades, choropleth
from dogpop_core.charts.surgeries import surgeries_by_period
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.areas_tables import ADULTS, SPAYS, STERILISED, SURGERIES, details
from dogpop_core.text import Text, _, area
from dogpop_core.text.phrases import Dated

MOST_RANKED = 20
_GAP = Estimate(math.nan, None, None)
_MARKED, _PLAIN = Look(Shades.TEAL.value[-2], "#FFFFFF"), Look("#FFFFFF", Colour.OBSERVED.value)


@dataclass(frozen=True)
class View:
    """One figure of an area, and how it is drawn."""

    figure: str
    """Its name in AreaNow."""
    kind: Literal["number", "share"] = "number"
    shades: Shades = Shades.TEAL

    def of(self, each: AreaNow) -> Estimate | None:
        value: Estimate | float | None = getattr(each, self.figure)
        return Estimate(value, None, None) if isinstance(value, int | float) else value


VIEWS: dict[Text, View] = {
    STERILISED: View("females_sterilised", "share"),
    ADULTS: View("adults"),
    SPAYS: View("spays_needed", shades=Shades.ORANGE),
}


def city(programme: Programme, unit: Text, chosen: str | None = None) -> Chart:
    """One of VIEWS, for a programme with a work list: a map if most of its areas are on one."""
    work, view = work_list(programme), VIEWS[unit]
    assert work
    title, every = _("{figure} in each area", figure=unit), areas_now(programme)
    if not is_mapped(work):
        return _ranked(title, unit, view, [job.area for job in work.jobs])
    regions = [
        Region(a.name, boundary, view.of(a), bool(a.last_counted), list(details(a)))
        for a, boundary in zip(every, places(programme).table["boundary"], strict=True)
        if a.has_boundary or a.name in work.by_name
    ]
    steps = _share_steps(work.target) if view.kind == "share" else None
    drawn = choropleth(
        title, unit, regions, view.kind, highlighted=chosen, steps=steps, shades=view.shades
    )
    assert drawn
    return drawn


def is_mapped(work: WorkList) -> bool:
    return 2 * sum(job.area.has_boundary for job in work.jobs) >= len(work.jobs)


def _share_steps(target: float) -> list[float]:
    """The shade changes at the target."""
    usual = (step for step in (0.1, 0.3, 0.5, 0.7, 0.9) if abs(step - target) > 0.099)
    return sorted([*usual, target])


def on_file(programme: Programme, chosen: str | None = None) -> Chart | None:
    """With no work list: the surgeries in each area, or else the bare map."""
    every, title = areas_now(programme), _("{figure} in each area", figure=SURGERIES)
    if not (worked := [each for each in every if each.surgeries]):
        return marked(programme, (), chosen)
    if not any(each.has_boundary for each in worked):
        return _ranked(title, SURGERIES, View("surgeries"), worked)
    regions = [
        Region(each.name, boundary, each.surgeries or 0)
        for each, boundary in zip(every, places(programme).table["boundary"], strict=True)
    ]
    return choropleth(title, SURGERIES, regions, highlighted=chosen)


def marked(programme: Programme, first: Collection[str], chosen: str | None = None) -> Chart | None:
    """The map in outline, with the areas to go to `first` filled in."""
    table = places(programme).table
    table = table[table["boundary"].notna() | table.index.isin(first)]
    regions = [Region(str(name), row["boundary"], row["km2"]) for name, row in table.iterrows()]
    drawn = choropleth(_("The areas on the map"), _("km²"), regions, highlighted=chosen)
    if drawn is None or drawn.map is None:
        return None
    patches = [
        replace(p, look=_MARKED if p.name in first else _PLAIN, always_labelled=p.name in first)
        for p in drawn.map.patches
    ]
    legend = [(_("On this sheet"), _MARKED), (_("Other areas"), _PLAIN)] if first else []
    return replace(drawn, y=Axis(""), map=replace(drawn.map, patches=patches, legend=legend))


def _ranked(title: Text, unit: Text, view: View, areas: Sequence[AreaNow]) -> Chart:
    """The lowest shares, or the highest numbers."""
    is_share = view.kind == "share"
    found = [(each, view.of(each) or _GAP) for each in areas]
    found = sorted(found, key=lambda pair: pair[1].value, reverse=not is_share)[:MOST_RANKED]
    if len(areas) > MOST_RANKED:
        some, every = MOST_RANKED, len(areas)
        title = (
            _("{figure}: the lowest {some} of {all} areas", figure=unit, some=some, all=every)
            if is_share
            else _("{figure}: the highest {some} of {all} areas", figure=unit, some=some, all=every)
        )
    names = [area(each.name) for each, _figure in found]
    series = [Series(unit, names, [figure.value for _each, figure in found], "bars")]
    if view in VIEWS.values():
        # Each series has every name, which keeps the areas in one order.
        groups = (_("Counted"), True, Colour.MODEL), (ESTIMATED, False, Colour.PUPS)
        series = [
            Series.of(label, names, figures, colour=colour)
            for label, counted, colour in groups
            for figures in [[f if bool(a.last_counted) == counted else _GAP for a, f in found]]
            if any(figure is not _GAP for figure in figures)
        ]
    return Chart(title, Axis("", "category"), Axis(unit, view.kind), series, sideways=True)


def counts(own: OwnRecords, job: Job | None, now: date | None, target: float) -> Chart | None:
    """The shares counted, with the model's for now. Failing those, the dogs seen."""
    modelled = {now: job.females_sterilised} if job and now else {}
    kinds = (
        (_("Females"), own.females, Colour.FEMALES),
        (_("Both sexes"), own.dogs, Colour.OBSERVED),
        (_("Model: females now"), modelled, Colour.MODEL),
    )
    if own.females or own.dogs:
        series = [Series.of(n, list(at), list(at.values()), colour=c) for n, at, c in kinds if at]
        up, rules = Axis(_("Share notched"), "share", limits=(0, 1.1)), [Rule(target, _("Target"))]
    elif own.seen:
        up, rules = Axis(_("Dogs per walk")), []
        series = [Series(up.title, list(own.seen), list(own.seen.values()), "points")]
    else:
        return None
    across = Axis("", "date")
    if len(days := {day for each in series for day in each.x}) == 1:  # One date makes no scale.
        series = [replace(each, x=[Dated(min(days), "day")]) for each in series]
        across = Axis("", "category")
    return Chart(_("Counts in this area"), across, up, series, rules)


def work(own: OwnRecords) -> Chart | None:
    if own.work is None:
        return None
    drawn = surgeries_by_period(own.work)
    return replace(drawn, title=_("This area: {chart}", chart=drawn.title))
