import json
from random import Random

import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.records.writing import export
from dogpop_core.store import Store
from tests.store.registers import rows_of

MARCH = "date,sex,area\n2024-03-14,F,North\n2024-03-14,M,North\n"


@pytest.fixture
def file(tmp_path):
    def write(text, name="march.csv"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return write


def run(*arguments, programme="Town"):
    return CliRunner().invoke(main, [*map(str, arguments), "--programme", programme])


def result_of(*arguments, programme="Town"):
    result = run(*arguments, "--json", programme=programme)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def counts(*arguments, programme="Town"):
    result = result_of("import", *arguments, programme=programme)
    return [result[name] for name in ("added", "replaced", "unchanged", "left_out")]


def test_good_rows_go_in_and_a_bad_one_is_reported_by_its_place(file):
    result = result_of("import", file(MARCH + "2224-03-14,F,North\n"))
    assert (result["added"], result["left_out"]) == (2, 1)
    (problem,) = result["problems"]
    assert (problem["file"], problem["row"], problem["column"]) == ("march.csv", 4, "date")
    assert set(problem) == {"file", "sheet", "row", "column", "value", "message", "effect"}
    assert set(result) == {
        "added",
        "replaced",
        "removed",
        "unchanged",
        "left_out",
        "problems",
        "notes",
        "files",
    }
    assert "2 rows already on file" in run("import", file(MARCH, "copy.csv")).stdout


@pytest.mark.parametrize(
    ("flag", "expected"), [("--add", [2, 0, 0, 0]), ("--replace", [0, 1, 1, 0])]
)
def test_a_partly_matching_file_is_refused_until_told_to_add_or_replace(file, flag, expected):
    counts(file(MARCH))
    second = file(MARCH.replace(",M,", ",F,"), "second.csv")
    refused = run("import", second, "--json")
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "--add" in refused.stderr
    assert counts(second, flag) == expected
    assert counts(second) == [0, 0, 2, 0]


@pytest.mark.parametrize("bad", [b"", b"%PDF-1.7", b"colour,size\nred,9\n"])
def test_one_unreadable_file_stores_none_and_creates_no_programme(file, bad, data_folder):
    refused = run("import", file(MARCH), file(bad, "bad.csv"))
    assert (refused.exit_code, "bad.csv" in refused.stderr) == (1, True)
    assert Store(data_folder).programmes() == []


def test_the_demo_takes_no_records_and_the_flags_exclude_each_other(file):
    assert "simulated" in run("import", file(MARCH), programme="demo").stderr
    assert "not both" in run("import", file(MARCH), "--add", "--replace").stderr


def test_a_mapping_is_remembered_for_that_layout(file):
    march, april = (file(f"quando,bicho\n2024-0{m}-14,F\n", f"{m}.csv") for m in (3, 4))
    assert counts(march, "--map", "quando=date", "--map", "bicho=sex") == [1, 0, 0, 0]
    assert counts(april) == [1, 0, 0, 0]


def test_a_tattoo_filled_in_later_is_no_second_dog_even_after_an_undo(file, data_folder):
    sheet, store = "date,sex,Tag,Tattoo\n2024-03-14,F,K1,", Store(data_folder)
    assert counts(file(MARCH), file(sheet, "tagged.csv"))[0] == 3
    assert counts(file(sheet + "T1", "tattooed.csv")) == [0, 1, 0, 0]
    store.undo("Town", 1, by="vet")
    assert counts(file(sheet, "tagged.csv")) == [0, 0, 1, 0]
    dogs = store.records("Town")["surgeries"]
    assert (list(dogs["dog_id"]), dogs.eq("K1").any(axis=None)) == (["T1"], False)


def test_files_that_are_only_analysed_still_say_how_they_were_read(file):
    result = CliRunner().invoke(main, ["analyse", str(file("date,sex\n03/04/2024,F\n", "a.csv"))])
    assert 'a.csv: Dates such as "03/04/2024" could be day first' in result.stdout


def test_an_export_imports_again_to_the_same_records(file, data_folder):
    hostile = "date,sex,area,dog_id\n2024-03-14,F,=1+1,007\n2024-03-15,M,<b>*x*</b>,@K1\n"
    counts(file(MARCH), file(hostile, "more.csv"))
    records = Store(data_folder).records("Town")
    exported = file(export.workbook(records), "export.xlsx")
    assert counts(exported) == [0, 0, 4, 0]
    counts(exported, programme="Copy")
    assert rows_of(Store(data_folder).records("Copy")["surgeries"]) == rows_of(records["surgeries"])


def test_one_register_written_fourteen_ways_is_one_set_of_dogs(shared, data_folder):
    files = sorted((shared / "messy").iterdir())
    assert len(files) == 14
    assert counts(*files)[:3] == [700, 0, 13 * 700]
    dogs = Store(data_folder).records("Town")["surgeries"]
    adults = dogs[(dogs["sex"] == "female") & (dogs["age_class"] == "adult")]
    assert (dogs["sex"] == "male").sum() == 211
    assert (adults["pregnant"].sum(), adults["pregnant"].count()) == (66, 402)


@pytest.mark.parametrize("with_ids", [True, False])
def test_jamshedpur_by_month_in_any_order_and_some_twice_is_the_whole_file(
    shared, file, data_folder, with_ids
):
    text = (shared / "field/jamshedpur/clinical.csv").read_text()
    rows = [line.split(",") for line in text.splitlines()]
    heading, *lines = (",".join(row[0 if with_ids else 1 :]) + "\n" for row in rows)
    months = {}
    for row, line in zip(rows[1:], lines, strict=True):
        months.setdefault("-".join(row[1].split("/")[1:]) or "12-2016", []).append(line)
    parts = [file(heading + "".join(part), f"{month}.csv") for month, part in months.items()]
    parts += parts[::5]
    Random(1).shuffle(parts)
    whole = file(heading + "".join(lines), "whole.csv")

    assert counts(*parts)[0] == counts(whole, programme="Whole")[0] == 10_459 + 10_218
    stored = (Store(data_folder).records(name)["surgeries"] for name in ("Town", "Whole"))
    assert rows_of(next(stored)) == rows_of(next(stored))
    assert counts(whole)[:3] == [0, 0, 10_459 + 10_218]
