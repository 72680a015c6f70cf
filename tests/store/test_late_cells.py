"""A file that was stored before DogPop read its surgeons and dates is uploaded again."""

from dogpop_core.records.reading.file import read_file
from dogpop_core.store import Store, Upload
from dogpop_core.store.database import FILE_NAME
from tests.clinic import TOWN
from tests.store.formats.frozen import thawed
from tests.store.registers import dog, misread

FILE = """\
Date,Sex,Area,Surgeon,Release date,Date of death
2024-03-01,F,North,Surgeon A,2024-03-05,
2024-03-01,F,North,Surgeon B,2024-03-04,
2024-03-02,M,North,Surgeon A,2024-03-04,
2024-03-03,M,North,Surgeon B,2024-03-06,
"""
AS_FIRST_READ = [dog(1), dog(1), dog(2, sex="male"), dog(3, sex="male")]


def send_again(store, name, text=FILE):
    reading = read_file("march.csv", text.encode(), remembered=store.answers(name))
    (outcome,) = store.import_files(name, [Upload(reading, text.encode())], by="vet")
    return {key: count for key, count in outcome.counts.items() if count}


def test_corrections_stand_and_the_corrected_rows_are_filled_in_too(data_folder):
    store = Store(data_folder)
    store.import_files("Town", [misread(FILE, AS_FIRST_READ)], by="vet", create=True)
    rows = store.records("Town")["surgeries"]
    store.correct_row("Town", "surgeries", rows.iloc[[1]], None, by="vet")
    store.correct_row("Town", "surgeries", rows.iloc[[2]], {"sex": "female"}, by="vet")
    assert send_again(store, "Town") == {"replaced": 3, "unchanged": 1}
    assert send_again(store, "Town") == {"unchanged": 4}
    rows = store.records("Town")["surgeries"].sort_values("date")
    assert rows[["sex", "surgeon"]].to_numpy().tolist() == [
        ["female", "Surgeon A"], ["female", "Surgeon A"], ["male", "Surgeon B"],
    ]  # fmt: skip
    store.undo("Town", store.history("Town")[0].id, by="vet")
    rows = store.records("Town")["surgeries"]
    assert (len(rows), rows["surgeon"].count()) == (3, 0)


def test_a_store_of_the_first_format_is_filled_in_and_its_mapping_still_holds(data_folder):
    thawed(1, "store", data_folder / FILE_NAME)
    store = Store(data_folder)
    headings, *lines = store.original(TOWN, 1).decode().splitlines()
    fuller = "\n".join([f"{headings},Surgeon", *(f"{line},Surgeon A" for line in lines)])
    assert send_again(store, TOWN, fuller) == {"replaced": 179, "unchanged": 1, "left_out": 1}
    rows = store.records(TOWN)["surgeries"]
    assert (len(rows), rows["surgeon"].count()) == (180, 179)
    assert send_again(store, TOWN, store.original(TOWN, 3).decode()) == {"unchanged": 1}


def test_a_day_of_death_typed_by_hand_makes_the_outcome_a_death(data_folder):
    store = Store(data_folder)
    store.import_files("Town", [misread("", [dog(1)])], by="vet", create=True)
    row = store.records("Town")["surgeries"]
    store.correct_row("Town", "surgeries", row, {"death_date": "2 Mar 2024"}, by="vet")
    assert store.records("Town")["surgeries"]["outcome"].tolist() == ["died"]
