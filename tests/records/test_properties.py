"""Seeded: any register in any form reads back the same, and damage never gives a traceback."""

from datetime import date, timedelta
from random import Random

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.writing.rows_to_mend import rows_to_mend
from tests.records import files
from tests.records.files import read, rows_of

HEADINGS = {
    "date": ["date", "Date of Surgery", "DATE ", "दिनांक", "operation_date"],
    "dog_id": ["dog_id", "Tag no", "Tattoo No.", "टैग संख्या", "ANIMALTATTOO"],
    "sex": ["sex", "M/F", "Gender", "लिंग", "ANIMALSEX"],
    "age_class": ["age_class", "Approx. age", "Age group", "आयु"],
    "pregnant": ["pregnant", "Preg?", "Pregnant (Y/N)", "गर्भवती"],
    "area": ["area", "Ward", "Locality", "वार्ड"],
}
SPELLINGS = {
    "female": ["F", "f ", "Female", "bitch", "मादा"],
    "male": ["M", "MALE", "नर"],
    "pup": ["pup", "3 months", "10 wks"],
    "juvenile": ["Young", "8 months", "7m", "किशोर"],
    "adult": ["Adult", 3, "2 yrs", 1.5],
    True: ["Y", "yes", 1, "gravid"],
    False: ["N", "NP", 0, "नहीं"],
    None: ["", "-", "NA"],
}
DATES = [
    lambda day: day,
    lambda day: (day - date(1899, 12, 30)).days,
    *(f"{{:{form}}}".format for form in ("%d/%m/%Y", "%m/%d/%y", "%d-%b-%y", "%B %d, %Y")),
    "{:%Y-%m-%d}T23:45:00-05:00".format,
]
AREAS = ["São José", "Old City", "सोडाला", "12", 'The "Mall", east']


def simulated_register(random):
    day, dogs = date(random.randint(2005, 2023), random.randint(1, 12), 13), []
    for number in range(random.randint(1, 40)):
        sex = random.choice(["female", "male"])
        pregnant = random.choice([True, False, None]) if sex == "female" else None
        age, area = random.choice(["pup", "juvenile", "adult"]), random.choice(AREAS)
        dogs.append(
            dict(zip(HEADINGS, (day, f"{number + 1:03}", sex, age, pregnant, area), strict=True))
        )
        day += timedelta(random.choice([0, 0, 1, 9]))
    return dogs


def as_kept(dogs, random):
    """The register with its columns shuffled, its values respelt, and furniture around it."""
    fields = random.sample(list(HEADINGS), len(HEADINGS))
    headings = ["S. No.", *(random.choice(HEADINGS[field]) for field in fields), "Owner's name"]
    write_date, ditto = random.choice(DATES), random.choice([None, '"', "-do-"])
    rows = [["Animal Birth Control"], [], ["Register of operations"]][: random.randint(0, 3)]
    rows.append(headings)
    for number, dog in enumerate(dogs):
        cells = {f: random.choice(SPELLINGS.get(dog[f], [dog[f]])) for f in fields}
        same_day = number and dog["date"] == dogs[number - 1]["date"]
        cells["date"] = ditto if ditto and same_day else write_date(dog["date"])
        rows.append([number + 1, *cells.values(), "Someone"])
        rows += random.choice([[[]], [headings], [["", "Sub total", number + 1]], *[[]] * 20])
    rows += random.choice([[], [["Grand Total", len(dogs)], [], ["", "", "Signature of the vet"]]])
    margin = [""] * random.randint(0, 2)
    return [margin + row for row in rows]


def saved(rows, random):
    if random.random() < 0.25:
        return random.choice(files.WORKBOOKS)({"Sheet1": rows})
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16"])
    return files.text_file(rows, random.choice(",;\t|"), encoding, random.choice(["\n", "\r\n"]))


@pytest.mark.parametrize("seed", range(60))
def test_any_register_in_any_form_reads_back_the_same(seed):
    random = Random(seed)
    dogs = simulated_register(random)
    reading = read(saved(as_kept(dogs, random), random))
    assert not reading.problems
    expected = [(dog["date"].isoformat(), *list(dog.values())[1:]) for dog in dogs]
    assert rows_of(reading, "surgeries", *HEADINGS) == expected


def damaged(data, random):
    start = random.randrange(len(data))
    noise = random.randbytes(random.randint(1, 30))
    return data[:start] + random.choice(
        [b"", noise + data[start + len(noise) :], data[start + 99 :]]
    )


@pytest.mark.parametrize("seed", range(40))
def test_damaged_bytes_give_records_or_a_message(seed):
    random = Random(seed)
    rows = as_kept(simulated_register(random), random)
    data = random.choice([*files.WORKBOOKS, lambda _: files.text_file(rows)])({"Sheet1": rows})
    if data.startswith(b"PK") and seed % 2:
        parts = files.unzipped(data)
        name = random.choice(list(parts))
        data = files.zipped(parts | {name: damaged(parts[name], random)})
    else:
        data = damaged(data, random)
    try:
        reading = read(data, "upload.xlsx")
        message = reading.refusal and str(reading.refusal)
    except DogPopError as refusal:
        message = str(refusal)
    assert "upload.xlsx" in message if message else reading.tables


NONSENSE = [
    *[
        "",
        "",
        "-",
        '"',
        "0",
        "1",
        "-1",
        "2.5",
        "99999999999999999999",
        "1e999",
        "nan",
        "²",
        "{}",
        "=1",
    ],
    *[
        "yes",
        "F",
        "M",
        "Total",
        "31/02/2024",
        "0/0/0",
        "1/1/0001",
        "Mar",
        "2024",
        "date",
        "sex",
        "५",
    ],
]


@pytest.mark.parametrize("seed", range(44))
def test_nonsense_in_any_cell_of_any_kind_never_reaches_a_required_field(seed):
    random = Random(seed)
    kind = list(KINDS.values())[seed % len(KINDS)]
    fields = [field for field in kind.fields if field.required or random.random() < 0.7]
    rows = [
        [field.example if random.random() < 0.7 else random.choice(NONSENSE) for field in fields]
        for _ in range(random.randint(1, 12))
    ]
    reading = read(files.text_file([[field.name for field in fields], *rows]))
    assert reading.tables or reading.refusal
    for name, table in reading.tables.items():
        needed = [f.name for f in KINDS[name].fields if f.required and f.name != "sex"]
        assert table[needed].notna().all(axis=None)
    if reading.to_mend:
        assert rows_to_mend([reading])


@pytest.mark.parametrize("seed", range(15))
def test_each_dog_of_a_spoilt_register_is_kept_or_reported(seed):
    random = Random(seed)
    dogs = simulated_register(random)
    rows = [["" if cell is None else cell for cell in dog.values()] for dog in dogs]
    for row in random.sample(rows, len(rows) // 3):
        row[random.randrange(len(row))] = random.choice([t for t in NONSENSE if t != "Total"])
    reading = read(files.text_file([list(HEADINGS), *rows]))
    lost = {problem.row for problem in reading.problems if problem.costs_row}
    assert sorted([*rows_of(reading, "surgeries", "row"), *lost]) == list(range(2, len(rows) + 2))
    assert reading.left_out == len(lost)
