"""The demo programme: twelve years of a simulated city's books."""

from functools import cache

import pandas as pd

from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.tables import Records
from dogpop_core.settings import Settings
from dogpop_core.simulate.city import City
from dogpop_core.simulate.clinic import clinic
from dogpop_core.simulate.fieldwork import DEMO_SETTINGS, demo_fieldwork
from dogpop_core.simulate.incidents import incidents
from dogpop_core.simulate.run import simulate
from dogpop_core.simulate.wards import wards
from dogpop_core.simulate.work import Pattern, worked

_WARDS = (
    "Clocktower", "Banyan Market", "Potters' Lane", "Lotus Lake", "Old Mint", "Weavers' Row",
    "Kite Hill", "Mango Grove", "Bus Depot", "Tamarind Park", "Stepwell", "Canal Side",
    "Railway Yards", "Brick Kilns", "Peacock Fields", "Ferry Steps", "Quarry Road", "Salt Flats",
)  # fmt: skip
DEMO_CITY = City(
    seed=1,
    adults=14_000,
    areas=worked(wards(_WARDS, 800_000, seed=1), Pattern.NEAR, never=4, years=12, seed=1),
    reach=0.4,
    moving=0.06,
    spays_per_month=100,
    castrations_per_month=80,
    first_year_effort=0.6,
    clinic_deaths=0.002,
    tattoos_read_from=4,
    counted_share=0.09,
    juveniles_counted=0.2,
)


@cache
def demo() -> Programme:
    run = simulate(DEMO_CITY)
    last_year = DEMO_CITY.first_year + DEMO_CITY.years - 1
    areas = [area.name for area in DEMO_CITY.areas]
    surveyed = {year: run.truth.loc[f"{year}-10"].iloc[0] for year in (last_year - 2, last_year)}
    street = {year: (then["adults"], then["adults_sterilised"]) for year, then in surveyed.items()}
    # The vaccination campaign is a year back, so that the present effort is surgery alone.
    fieldwork = demo_fieldwork(street[last_year][0], areas, last_year - 1, street)
    kept = {"surgeries": clinic(run.books["surgeries"], DEMO_CITY.seed).register}
    people = {area.name: area.people or 0 for area in DEMO_CITY.areas}
    months = pd.period_range(f"{last_year - 4}-01", f"{last_year}-12", freq="M")
    kept["incidents"] = incidents(people, months, DEMO_CITY.seed)
    records = Records.of(run.books | fieldwork | kept)
    return Programme("demo", records, Settings(DEMO_SETTINGS), simulated=True)
