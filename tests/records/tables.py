"""Invented tables of every kind with known figures, and columns that only look like records."""

from datetime import date, timedelta

from dogpop_core.records.schema.kinds import DOG_TYPES

AREAS = ["Lake Road", "Old Market", "Ward 7", "North Colony"]


def days(random, rows):
    day = date(2024, random.randint(1, 9), 13)
    return [day := day + timedelta(random.choice([0, 0, 1, 3])) for _ in range(rows)]


def columns(random, rows, **makers):
    """Under each field's name: one of its headings, and its cells."""
    made = {}
    for name, (headings, make) in makers.items():
        cells = make if isinstance(make, list) else [make() for _ in range(rows)]
        made[name] = (random.choice(headings.split("|")), cells)
    return made


def between(random, least, most):
    return lambda: random.randint(least, most)


def one_of(random, *choices):
    return lambda: random.choice(choices)


def area(random):
    return "Ward|Area|Village|Locality", one_of(random, *AREAS)


def sex(random):
    return "Sex|Gender|Sexo", one_of(random, "F", "M")


def surgeries(random, rows):
    return columns(
        random,
        rows,
        date=("Date|Surgery date|Date of operation|Fecha", days(random, rows)),
        sex=sex(random),
        age=("Age group|Age class", one_of(random, "adult", "young")),
        area=area(random),
    )


def monthly_totals(random, rows):
    months = [f"{date(2015 + n // 12, n % 12 + 1, 1):%b %Y}" for n in range(rows)]
    return columns(
        random,
        rows,
        month=("Month|Period|Mes", months),
        spayed=("Females|Spayed|Hembras", between(random, 20, 90)),
        castrated=("Males|Castrated|Machos", between(random, 20, 90)),
    )


def recaptures(random, rows):
    return columns(
        random,
        rows,
        date=("Date|Date of recapture", days(random, rows)),
        dog_id=("Tattoo|Tag no", [f"K{random.randrange(10**6)}" for _ in range(rows)]),
        reason=("Reason", one_of(random, "treatment", "missed notch")),
    )


def street_counts(random, rows):
    return columns(
        random,
        rows,
        date=("Date|Survey date", days(random, rows)),
        area=area(random),
        km=("Km|Distance|Track length (km)", lambda: round(random.uniform(2, 9), 1)),
        notched=("Notched|Sterilised|Neutered", between(random, 5, 60)),
        unnotched=("Unnotched|Intact|Entire", between(random, 5, 60)),
    )


def street_totals(random, rows):
    return columns(
        random,
        rows,
        date=("Date|Survey date", days(random, rows)),
        area=("Route|Transect", one_of(random, *AREAS)),
        total=("Dogs seen|Count|Total dogs", between(random, 20, 90)),
    )


def sightings(random, rows):
    return columns(
        random,
        rows,
        date=("Date|Survey date", days(random, rows)),
        area=area(random),
        dog_type=("Dog type|Category", one_of(random, *DOG_TYPES[:5])),
    )


def mark_resight(random, rows):
    return columns(
        random,
        rows,
        date=("Date", [date(2024, 3, 13) + timedelta(n) for n in range(rows)]),
        seen=("Seen|Dogs seen", between(random, 40, 80)),
        marked_seen=("Marked seen|Resighted", between(random, 5, 30)),
        newly_marked=("Newly marked", between(random, 1, 10)),
    )


def sighting_histories(random, rows):
    histories = [f"{random.randint(1, 7):03b}" for _ in range(rows - 1)] + ["111"]
    stem = random.choice(["Day ", "S", "P1S", "occ_"])
    ticks = {f"seen{n}": (f"{stem}{n + 1}", [h[n] for h in histories]) for n in range(3)}
    return columns(random, rows, area=area(random), **ticks)


def households(random, rows):
    return columns(
        random,
        rows,
        dogs=("Dogs|Dogs owned|No. of dogs", between(random, 0, 4)),
        people=("People|Family size|Personas", between(random, 1, 9)),
        area=area(random),
    )


def owned_dogs(random, rows):
    return columns(
        random,
        rows,
        sex=sex(random),
        age=("Age (years)|Age in years", between(random, 1, 9)),
        confined=("Confined", one_of(random, "yes", "no")),
    )


def transects(random, rows):
    return columns(
        random,
        rows,
        date=("Date", days(random, rows)),
        area=area(random),
        collared=("With collar|Collared", between(random, 3, 30)),
        uncollared=("Without collar|No collar", between(random, 3, 30)),
    )


def vaccinations(random, rows):
    return columns(
        random,
        rows,
        date=("Date", days(random, rows)),
        area=area(random),
        dogs=("Dogs vaccinated|Vaccinated|Perros vacunados", between(random, 20, 200)),
    )


def vaccination_list(random, rows):
    return columns(
        random,
        rows,
        date=("Date of vaccination|Vaccination date", days(random, rows)),
        sex=sex(random),
        age=("Age (months)", between(random, 3, 60)),
    )


OF_SINGLE_DOGS = [
    surgeries,
    recaptures,
    sightings,
    sighting_histories,
    owned_dogs,
    vaccination_list,
]
OF_COUNTS = {
    monthly_totals: ["spayed", "castrated"],
    street_counts: ["notched", "unnotched"],
    street_totals: ["total"],
    mark_resight: ["seen"],
    households: ["dogs"],
    transects: ["collared", "uncollared"],
    vaccinations: ["dogs"],
}


def decoys(random, table, counts):
    """Rates, totals, serials, flags and cats. None changes what the table says of its dogs."""
    rows = len(next(iter(table.values()))[1])
    made = columns(
        random,
        rows,
        serial=("No.|Sr No|#|Row|Index", list(range(1, rows + 1))),
        flag=("_d|Verified|Flag|Photo|x1|Paid", between(random, 0, 1)),
        constant=("Device|Project|Form", one_of(random, 77)),
        weight=("Weight|Temp|Score|Kennel", lambda: round(random.uniform(5, 30), 1)),
        team=("Team|Team no|Vehicle", between(random, 1, 4)),
    )
    if not counts:
        return made
    dogs = [sum(row) for row in zip(*(table[name][1] for name in counts), strict=True)]
    lengths = table["km"][1] if "km" in table else [random.uniform(2, 9) for _ in dogs]
    cats = [random.randint(1, 20) for _ in dogs]
    first, sick = table[counts[0]][1], [random.randint(0, n) for n in dogs]
    made |= columns(
        random,
        rows,
        rate=(
            "Dogs per km|dogs_km|Density|Dogs/km|Index km" if "km" in table else "Density|Dogs/km",
            [round(n / km, 2) for n, km in zip(dogs, lengths, strict=True)],
        ),
        share=(
            f"% {table[counts[0]][0]}|{table[counts[0]][0]} rate|Share",
            [round(100 * a / max(n, 1), 1) for a, n in zip(first, dogs, strict=True)],
        ),
        total=("Total|Sum|All|On route", dogs),
        cats=("Cats|Gatos|No. of cats|Cats total", cats),
    )
    if random.random() < 0.5:
        made["cats"] = [
            made["cats"],
            (
                random.choice(["Total animals", "Grand total", "Animals"]),
                list(map(sum, zip(dogs, cats, strict=True))),
            ),
        ]
    made["health"] = [("Sick", sick), ("Healthy", [n - s for n, s in zip(dogs, sick, strict=True)])]
    return made


def with_cats(random, table):
    """The table with a column of species, and with some cats among its dogs."""
    rows = len(next(iter(table.values()))[1])
    heading = random.choice(["Species", "Animal type", "Dog or Cat", "Tierart", "Animal"])
    dog, cat = random.choice([("Dog", "Cat"), ("canine", "feline"), ("Canino", "Felino")])
    cats = [random.randrange(rows) for _ in range(rows // 4 + 1)]
    mixed = {name: (h, cells + [cells[n] for n in cats]) for name, (h, cells) in table.items()}
    return mixed | {"species": (heading, [dog] * rows + [cat] * len(cats))}


def as_rows(listed):
    return [[heading for heading, _ in listed], *zip(*(cells for _, cells in listed), strict=True)]
