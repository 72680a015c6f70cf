"""The demo programme: twelve years of a simulated city's books."""

from functools import cache

from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.tables import Records
from dogpop_core.settings import Settings
from dogpop_core.simulate.city import Area, City
from dogpop_core.simulate.fieldwork import DEMO_SETTINGS, demo_fieldwork
from dogpop_core.simulate.run import simulate

DEMO_CITY = City(
    seed=1,
    adults=14_000,
    areas=(
        Area("Banyan Market", size=1.3, attention=1.3),
        Area("Clocktower", size=1.0, attention=1.4),
        Area("Kite Hill", size=0.8, attention=1.1),
        Area("Lotus Lake", size=1.0, attention=1.2),
        Area("Mango Grove", size=0.9, attention=1.0),
        Area("Potters' Lane", size=1.1, attention=1.1),
        Area("Railway Yards", size=1.0, attention=0.35),
        Area("Salt Flats", size=0.7, attention=0.25),
    ),
    spays_per_month=111,
    castrations_per_month=90,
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
    records = Records.of(run.books | fieldwork)
    return Programme("demo", records, Settings(DEMO_SETTINGS), simulated=True)
