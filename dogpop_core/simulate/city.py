"""What a simulated city is like. The defaults are Jaipur's published rates (Reece et al. 2008)."""

from dataclasses import dataclass, field
from math import inf


@dataclass(frozen=True)
class Area:
    name: str
    size: float = 1
    """Its dogs, against those of the other areas."""
    attention: float = 1
    """How hard the teams work it, against the other areas. Zero if they never do."""
    worked_from: float = -inf
    worked_until: float = inf
    """In years since the books opened."""
    turn: float = 0
    """A sweep takes the areas in the order of this number."""
    route: float = 1
    """The share of its dogs seen on its route, against `City.counted_share`. Zero for no route."""

    # Its place on a map, if the city has one
    neighbours: tuple[int, ...] = ()
    """By their places in `City.areas`. With no map, a dog that moves may go anywhere."""
    centre: tuple[float, float] = (0, 0)
    """Kilometres east and north of the middle of the city."""
    people: int | None = None
    km2: float | None = None
    street_km: float | None = None
    boundary: str | None = field(default=None, repr=False)
    """A GeoJSON geometry."""


AREAS = tuple(Area(f"Area {letter}") for letter in "ABCDEF")


@dataclass(frozen=True)
class City:
    seed: int = 0
    adults: float = 10_000
    """Roughly the adult dogs when the programme starts. The city settles at its own level."""
    areas: tuple[Area, ...] = AREAS
    first_year: int = 2014
    years: int = 12
    """Years for which books are kept."""
    years_before: int = 0
    """Years for which the programme had already run, keeping no books."""
    years_after: int = 0
    """Years for which the truth is carried on, at the effort of the last year in the books."""

    # The dogs
    pregnancy_rate: float = 0.475
    """The share of grown females that whelp, averaged over the years. At most 1."""
    pregnancy_rate_sd: float = 0.04
    whelping_day: float = 327
    whelping_sd_days: float = 58
    litter: float = 5.6
    first_litter_months: float = 10
    lactation_days: int = 42
    survival: float = 0.70
    survival_sd: float = 0.05
    """How the adults' risk of death differs from year to year, as a share of that risk."""
    male_risk: float = 1
    """A male's risk of death against a female's."""
    spayed_risk: float = 1
    ageing: float = 0.03
    """The yearly rise in an adult's risk of death."""
    newborn_risk: float = 1.5
    """The risk of death in the first three months, against that in the next nine."""
    pup_ceiling: float = 0.6
    """First-year survival in an empty area."""
    crowding_power: float = 2
    """First-year survival is pup_ceiling / (1 + k × crowding ** crowding_power), area by area."""
    growth: float = 0.02
    arrivals: float = 0.04
    """Intact adults that arrive each year, as a share of what the city can hold."""
    moving: float = 0.048
    """The share of the dogs that move to another area each year."""
    immunity_years: float = 3
    """The mean time for which a dose protects. Each dose gets a time of its own."""

    # The teams
    spays_per_month: float = 100
    castrations_per_month: float = 35
    effort_sd: float = 0.15
    """How a month's effort differs from the usual, as a share of it."""
    first_year_effort: float = 1
    """Effort in the programme's first month, as a share of what it reaches after two years."""
    focus: float = 2
    """Each quarter the teams work one area this many times as hard as they otherwise would."""
    sweep_months: int | None = None
    """If the teams take the areas in turn, the months in which they go once round."""
    youngest_operated_months: int = 6
    clinic_deaths: float = 0
    adopted: float = 0
    """The share of the dogs operated on that are given homes, and so leave the street."""
    uncatchable: float = 0.05
    boldness_sd: float = 0.5
    """How much dogs differ in the ease with which they are caught (log scale)."""
    reach: float | None = None
    """The chance that a dog of usual boldness can be found in a month's work in its area, however
    hard the teams try. Shy dogs are found less. If None, bold and shy have the same even chance."""

    # Once the books have closed
    teams_move: bool = False
    """Whether the teams then take intact dogs wherever they find them."""
    vaccinations_per_month: int = 0
    """Of any dog that can be caught."""
    revaccinations_each_january: int = 0
    """Of notched dogs."""
    removals_per_month: int = 0

    # The books
    register_names_areas: bool = True
    street_km_listed: bool = True
    """Whether the list of areas, which only a city with a map has, gives their km of street."""
    juvenile_months: int = 6
    """The age from which this programme calls a pup a juvenile."""
    tattoos_read_from: int | None = 7
    """The year of the books, counted from 0, in which recaptures begin. None if they never do."""
    missed_notch_per_month: float = 0.0005
    euthanasia_per_month: float = 0.0002
    count_months: tuple[int, ...] = (3, 9)
    counted_share: float = 0.08
    juveniles_counted: float = 1
    """A juvenile's chance of being counted among the grown dogs, against an adult's."""
    notches_overlooked: float = 0.01
    round_sd: float = 0.05
    """How weather and observers change the dogs seen from one round to the next (log scale)."""
    route_sd: float = 0.1
    """The same for one route within a round."""
