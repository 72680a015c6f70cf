"""A programme's records and settings in the form that the street fit takes."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin, assumed
from dogpop_core.analysis.population.sizes import SurveySize, survey_sizes
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import VitalRates, rates
from dogpop_core.analysis.register import (
    Register,
    months_of_unread_ages,
    register,
    vaccinations_without_surgery,
)
from dogpop_core.models.ages import pups_among_juveniles
from dogpop_core.models.count_statistics import coverage_bias, spread_between_areas
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.recorded_past import CityPriors, RecordedPast, Work
from dogpop_core.models.street_evidence import StreetCounts
from dogpop_core.models.street_fit import Evidence
from dogpop_core.models.survey_evidence import Survey, SurveyEvidence
from dogpop_core.records.schema.areas import area_key
from dogpop_core.records.schema.tables import last_days
from dogpop_core.settings import city
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LACTATION_DAYS, LAST_LITTER_AGE

FEWEST_NOTCHED = 5
"""Fewer notched dogs seen than this put no upper limit on the size."""


@dataclass(frozen=True, eq=False)
class Sources:
    """What can give this programme a size."""

    as_of: date
    months: pd.PeriodIndex
    work: Work
    counts: StreetCounts | None
    size_from_counts: float | None
    """A rough size from the notched share, if the counts and the register can give one."""
    surveys: tuple[SurveySize, ...]
    """Those that are used."""

    @property
    def notches_counted(self) -> bool:
        return bool(self.counts and self.counts.among.any())


@once
def sources(programme: Programme) -> Sources:
    # Undated records need a year for the forecast's labels. No figure depends on which it is.
    as_of = programme.now or date(date.today().year - 1, 12, 31)
    records = programme.records
    firsts = [last_days(kind, records[kind.name]).min() for kind in records.kinds]
    first_year = min((first.year for first in firsts if pd.notna(first)), default=as_of.year)
    months = pd.period_range(f"{first_year}-01", f"{as_of:%Y-%m}", freq="M")
    work, counts = _work(programme, months), _counts(programme, months)
    rough = _rough_size(work, counts, rates(programme).survival.estimate.value) if counts else None
    surveys = _usable(survey_sizes(programme), others=rough is not None)
    return Sources(as_of, months, work, counts, rough, surveys)


def evidence(programme: Programme, adults_now: float | None) -> Evidence | None:
    """None if nothing gives a size."""
    found = sources(programme)
    # Beside the user's size, a survey that is not of the city's roaming dogs tells nothing.
    used = [s for s in found.surveys if not adults_now or (s.scaled and s.roaming)]
    size = adults_now or found.size_from_counts or (used[-1].adults.value if used else None)
    if size is None:
        return None
    times = months_into(found.months, pd.Series([s.date or found.as_of for s in used]))
    surveys = [
        Survey(time, None if adults_now else survey.adults, survey.notched_share)
        for time, survey in zip(times.tolist(), used, strict=True)
    ]
    notches_seen = found.notches_counted or any(survey.notched_share for survey in used)
    history = RecordedPast(_priors(programme, size, notches_seen), found.work)
    doubted = bool(adults_now or found.size_from_counts)
    return Evidence(history, found.counts, SurveyEvidence(surveys, doubted), adults_now)


def months_into(months: pd.PeriodIndex, days: "pd.Series[Any]") -> Floats:
    """How far into a run the middle of each day falls, in months."""
    when = pd.DatetimeIndex(days)
    whole = (when.year - months[0].year) * 12 + when.month - 1
    return np.asarray(whole + (when.day - 0.5) / when.days_in_month, float)


def _usable(surveys: tuple[SurveySize, ...], others: bool) -> tuple[SurveySize, ...]:
    """The best kind of survey on file. Only the city's roaming dogs can join other evidence."""
    surveys = tuple(survey for survey in surveys if survey.adults.value > 0)
    citywide = tuple(survey for survey in surveys if survey.scaled and survey.roaming)
    if citywide or others:
        return citywide
    # Rounds that were not scaled may cover different areas, so only the latest stands.
    return (tuple(survey for survey in surveys if survey.scaled) or surveys)[-1:]


def _work(programme: Programme, months: pd.PeriodIndex) -> Work:
    doses = vaccinations_without_surgery(programme)
    by_month = doses.groupby(pd.DatetimeIndex(doses["date"]).to_period("M"))["dogs"].sum()
    vaccinations = by_month.reindex(months, fill_value=0).to_numpy(float)
    book, none = register(programme), np.zeros(len(months))
    if book is None:
        nobody = np.zeros((len(months), 3, 2))
        return Work(nobody, nobody, none > 0, none > 0, none + 1, vaccinations, len(months))
    known = months.isin(book.complete)
    released, removed = _by_age(book, months, rates(programme)) * known[:, None, None]
    total = released.sum(axis=(1, 2))
    vaccinated = book.monthly(months, "released_vaccinated") * known
    usual = vaccinated.sum() / total.sum() if total.any() else 1
    share = np.where(total > 0, vaccinated / np.maximum(total, 1), usual)
    singles = programme.records["surgeries"]
    aged = months.isin(singles["date"][singles["age_class"].notna()].dt.to_period("M").unique())
    aged &= ~months.isin(list(months_of_unread_ages(programme)))
    begins = int(months.isin(book.known).argmax())
    return Work(released, removed, known, aged & known, share, vaccinations, begins)


def _by_age(book: Register, months: pd.PeriodIndex, vital: VitalRates) -> Floats:
    """[released or removed, month, age, sex], with pups written down as juveniles put right."""
    pups, juveniles, adults = (
        np.array(
            [
                np.column_stack(
                    [book.monthly(months, fate, sex, age) for sex in ("female", "male")]
                )
                for fate in ("released", "removed")
            ]
        )
        for age in ("pup", "juvenile", "adult")
    )
    own_season = vital.whelping_day and vital.whelping_day.origin is Origin.RECORDS
    # A clinic that names its pups has already drawn the line.
    if own_season and pups.sum() < 0.1 * juveniles.sum():
        calendar = np.arange(len(months)) % 12
        young, grown = np.array([juveniles, adults]).sum(axis=(1, 3)) @ np.eye(12)[calendar]
        share = pups_among_juveniles(young, grown, vital.whelping_by_month)
        misjudged = juveniles * share[calendar, None]
        pups, juveniles = pups + misjudged, juveniles - misjudged
    return np.stack([pups, juveniles, adults], axis=2)


def _counts(programme: Programme, months: pd.PeriodIndex) -> StreetCounts | None:
    walked = walks(programme)
    if walked is None:
        return None
    compared = walked.trend.index > 0
    if not (walked.rows["classified"].any() or (walked.totals_share[compared] > 0).any()):
        return None
    rows = walked.rows.assign(time=months_into(months, walked.rows["date"]))
    rounds = rows.groupby("round")
    sums = rounds.sum(numeric_only=True)
    classified = walked.by_round_and_area("classified")
    # Each sex has its own share, so the areas' spread is read from the females where they can be.
    sexed = sums["females"].sum() > sums["unsexed"].sum() / 2
    columns = ("females_notched", "females") if sexed else ("all_notched", "classified")
    notched, among = map(walked.by_round_and_area, columns)
    book = register(programme)
    worked = {area_key(area) for area in book.entries["area"].unique() if area} if book else set()
    counted = {area_key(area) for area in rows.loc[~rows["total_only"], "area"].unique()}
    routes = classified + walked.by_round_and_area("total") > 0
    return StreetCounts(
        times=rounds["time"].mean().to_numpy(float),
        notched=sums[["females_notched", "males_notched", "unsexed_notched"]].to_numpy(float),
        among=sums[["females", "males", "unsexed"]].to_numpy(float),
        fewest=rows.groupby(["round", "area"])["grown"]
        .max()
        .groupby("round")
        .sum()
        .to_numpy(float),
        trend=walked.trend,
        totals_share=walked.totals_share,
        sparseness=routes.any(axis=0).sum() / np.maximum(routes.sum(axis=1), 1),
        coverage_bias=coverage_bias(notched, among),
        area_spread=spread_between_areas(notched, among),
        areas=np.maximum(np.count_nonzero(classified, axis=1), 1).astype(float),
        all_areas=max(int(classified.any(axis=0).sum()), 1),
        areas_uncounted=len(worked - counted) / len(worked) if worked else 1,
    )


def notched_alive(work: Work, counts: StreetCounts, survival: float) -> Floats:
    """At each round: the dogs released before it, thinned by adult survival."""
    since = counts.times[:, None] - np.arange(len(work.known)) - 0.5
    usual = work.usual(work.released.sum(axis=1)).sum(axis=1)
    released = np.where(work.known | work.before, work.released.sum(axis=(1, 2)), usual)
    alive: Floats = ((since > 0) * survival ** (np.maximum(since, 0) / 12)) @ released
    return alive


def _rough_size(work: Work, counts: StreetCounts, survival: float) -> float | None:
    """Notched dogs still alive over the notched share seen, pooled over the rounds."""
    alive = notched_alive(work, counts, survival)
    notched = counts.notched[alive > 0].sum()
    if notched < FEWEST_NOTCHED:
        return None
    # Notches from before the register make that too small, and routes show few of a city's dogs.
    return float(max(alive @ counts.among.sum(axis=1) / notched, 4 * counts.fewest.max()))


def _priors(programme: Programme, size: float, notches_seen: bool) -> CityPriors:
    vital, settings = rates(programme), programme.settings

    def believed(setting: Number[float]) -> Estimate:
        return assumed(setting, settings).estimate

    known_start = notches_seen or settings.is_set(city.STERILISED_AT_START)
    return CityPriors(
        rough_size=size,
        pregnancy_rate=vital.pregnancy_rate.estimate,
        litter_size=vital.litter_size.estimate,
        season=vital.whelping_by_month,
        spayed_survival=vital.survival.estimate,
        pup_ceiling=believed(city.PUP_CEILING),
        growth=believed(city.CITY_GROWTH),
        arrivals=believed(city.ARRIVALS),
        sterilised_at_start=believed(city.STERILISED_AT_START)
        if known_start
        else Estimate(0, 0, 0),
        juveniles_counted=believed(city.JUVENILES_COUNTED),
        spay_survival_gain=settings[city.SPAY_SURVIVAL_GAIN],
        immunity_years=settings[city.IMMUNITY_YEARS] or math.inf,
        monthly_reach=settings[city.MONTHLY_REACH],
        lactation_days=settings[LACTATION_DAYS],
        first_litter_months=round(settings[city.FIRST_LITTER_MONTHS]),
        last_litter_age=round(settings[LAST_LITTER_AGE]),
    )
