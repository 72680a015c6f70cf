import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import parse_map, targets
from dogpop_core.records.schema.kinds import KINDS
from tests.records.files import read, rows_of

FOREIGN = "Klinik\n\nWann,Geschlecht,Bezirk\n14.03.2024,1,Nord\n15.03.2024,2,Ost\n"
FLAGS = ["wann=date", "Geschlecht=sex", "Bezirk=area", "Geschlecht[1]=male", "Geschlecht[2]=female"]


def test_unknown_headings_are_listed_with_a_way_forward():
    reading = read(FOREIGN)
    assert '"Wann", "Geschlecht" and "Bezirk"' in reading.refusal
    assert "--map" in reading.refusal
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
    headings = [f"Spalte {chr(65 + n)}x" for n in range(len(kind.fields))]
    text = f"{','.join(headings)}\n{','.join(field.example for field in kind.fields)}"
    reading = read_file(
        "file",
        text.encode(),
        mapping=parse_map(map("=".join, zip(headings, kind.names, strict=True))),
    )
    assert [column.field for column in reading.layouts[0].columns] == kind.names
    assert (list(reading.tables), reading.problems) == ([kind.name], ())
    assert set(kind.names) <= set(targets(kind.name))


@pytest.mark.parametrize(
    ("flag", "advice"), [("Sexo", "HEADING=FIELD"), ("Sexo=sexx", 'mean "sex"')]
)
def test_a_mistyped_flag_is_explained(flag, advice):
    with pytest.raises(DogPopError, match=advice):
        parse_map([flag])
