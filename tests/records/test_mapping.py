import shlex

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.reading.file import read_file, read_files
from dogpop_core.records.reading.flags import parse_map, targets
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.settings import Settings
from tests.records.files import read, rows_of

FOREIGN = "Klinik\n\nWann,Geschlecht,Bezirk\n14.03.2024,1,Nord\n15.03.2024,2,Ost\n"
FLAGS = ["wann=date", "Geschlecht=sex", "Bezirk=area", "Geschlecht[1]=male", "Geschlecht[2]=female"]


def test_unknown_headings_are_listed_with_a_way_forward():
    reading = read(FOREIGN)
    assert '"Wann", "Geschlecht" and "Bezirk"' in str(reading.refusal)
    assert "--map" in str(reading.terminal_refusal(alone=True))
    assert reading.layouts[0].columns[2].samples == ("Nord", "Ost")


def test_unknown_values_are_offered_for_mapping():
    [table] = read(FOREIGN, flags=FLAGS[:3]).layouts
    assert [(v.value, v.rows, v.choices) for v in table.unknown_values] == [
        (code, 1, ("female", "male")) for code in "12"
    ]


def test_headings_and_values_are_mapped():
    reading = read(FOREIGN, flags=FLAGS)
    assert rows_of(reading, "surgeries", "sex", "area") == [("male", "Nord"), ("female", "Ost")]


def test_a_mapping_is_remembered_for_that_layout_alone():
    remembered = {read(FOREIGN).layouts[0].fingerprint: parse_map(FLAGS).about("", [])}
    next_month = b"WANN;Geschlecht ;Bezirk\n14.04.2024;2;Nord"
    assert read_file("april", next_month, remembered=remembered).refusal is None
    assert read_file("other", b"Wann,Geschlecht\n14.04.2024,2", remembered=remembered).refusal


def test_a_mapping_overrules_what_was_recognised():
    text = "date,Seen,sex,ward,zone\n2024-03-14,2024-03-20,F,1,North"
    reading = read(text, flags=["Seen=date", "ward=ignore"])
    assert rows_of(reading, "surgeries", "date", "area") == [("2024-03-20", "North")]


def test_the_kind_can_be_stated():
    assert list(read("date,tag,sex\n2024-03-14,K1,F", flags=["kind=recaptures"]).tables) == [
        "recaptures"
    ]


def test_a_file_with_no_headings_is_mapped_by_column_letter():
    reading = read("2024-03-14,F\n2024-03-15,M", flags=["Column A=date", "Column B=sex"])
    assert rows_of(reading, "surgeries", "sex") == ["female", "male"]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_field_of_every_kind_can_be_mapped(kind):
    headings = [f"Spalte {chr(65 + n)}x" for n in range(len(kind.written))]
    text = f"{','.join(headings)}\n{','.join(field.example for field in kind.written)}"
    names = [field.name for field in kind.written]
    reading = read_file(
        "file",
        text.encode(),
        mapping=parse_map(map("=".join, zip(headings, names, strict=True))),
    )
    assert [column.field for column in reading.layouts[0].columns] == names
    assert (list(reading.tables), reading.problems) == ([kind.name], ())
    assert set(names) <= set(targets(kind.name))


@pytest.mark.parametrize(
    ("flag", "advice"), [("Sexo", "HEADING=FIELD"), ("Sexo=sexx", 'mean "sex"')]
)
def test_a_mistyped_flag_is_explained(flag, advice):
    with pytest.raises(DogPopError, match=advice):
        parse_map([flag])


@pytest.mark.parametrize(
    ("text", "flags", "kind", "field", "expected"),
    [
        (
            "ID,a,b,c\nK1,0,1,1",
            ["a=history", "b=history", "c=history"],
            "sighting_histories",
            "history",
            ["011"],
        ),
        (
            "Month,Nord,Ost\nMar 2024,5,7",
            ["Nord=spayed", "Ost=spayed"],
            "monthly_totals",
            "spayed",
            [12],
        ),
        (
            "Date,Sex,a,b\n14/03/2024,F,N,\n14/03/2024,F,-,S",
            ["a=area", "b=area"],
            "surgeries",
            "area",
            ["N", "S"],
        ),
        (
            "Date,Weg,Notched,Unnotched\n14/03/2024,150,1,2",
            ["Weg=length_in_metres"],
            "street_counts",
            "km",
            [0.15],
        ),
        (
            "Date,Weg,Notched,Unnotched\n14/03/2024,150,1,2",
            ["Weg=km:m"],
            "street_counts",
            "km",
            [0.15],
        ),
        (
            "Date,Sex,Alter\n14/03/2024,F,12",
            ["Alter=age (weeks)"],
            "surgeries",
            "age_class",
            ["pup"],
        ),
        ("Date,Sex\n03/04/2024,F", ["date_order=month first"], "surgeries", "date", ["2024-03-04"]),
        (
            "Sex,Age,Art\nF,2,dog\nF,2,cat",
            ["Art=species", "kind=owned_dogs"],
            "owned_dogs",
            "sex",
            ["female"],
        ),
        ("Month,N %,N\nMar 2024,50,7", ["N=spayed"], "monthly_totals", "spayed", [7]),
    ],
)
def test_a_mapping_joins_columns_and_names_a_unit(text, flags, kind, field, expected):
    assert rows_of(read(text, flags=flags), kind, field) == expected


def test_a_mapping_that_the_kind_cannot_follow_is_refused_with_the_reason():
    reading = read("Date,Sex,Weg\n14/03/2024,F,3", flags=["kind=surgeries", "Weg=km"])
    assert not reading.tables
    assert 'cannot be read with "Weg" as km' in str(reading.refusal)


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["Sexx=sex"], 'no column has that heading. Did you mean "Sex"'),
        (["Wurf[1]=yes"], "no column has that heading"),
        (["b.csv::kind=recaptures"], "no file or sheet is called so"),
        (["Sex=sex", "Sex=area"], "contradicts"),
    ],
)
def test_a_flag_that_fits_nothing_is_never_dropped_in_silence(flags, reason):
    with pytest.raises(DogPopError, match=reason):
        read_files([("a.csv", b"Date,Sex\n14/03/2024,F")], parse_map(flags), Settings())


def test_the_flags_for_one_of_several_files_leave_the_others_alone():
    both = [
        ("a.csv", b"Date,Sex\n14/03/2024,F"),
        ('b "$x".csv', b"Date,Ward,Dogs\n14/03/2024,1,40"),
    ]
    with pytest.raises(DogPopError) as asked:
        read_files(both, parse_map([]), Settings())
    [line] = [line for line in str(asked.value).splitlines() if "=vaccinations" in line]
    assert "$" not in line
    readings = read_files(both, parse_map(shlex.split(line)[1::2]), Settings())
    assert [list(reading.tables) for reading in readings] == [["surgeries"], ["vaccinations"]]
