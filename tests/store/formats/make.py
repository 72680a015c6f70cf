"""Freeze today's stored formats as SQL text: python -m tests.store.formats.make

Run it once after adding a migration. The folders of earlier formats stay as they are. All the
records are invented.
"""

import sqlite3
import tempfile
from contextlib import closing
from datetime import date
from pathlib import Path

from dogpop_core.records.reading.file import read_file
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.weighing.mapping import parse_map
from dogpop_core.store import Store, Upload, copies
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.links import Links
from dogpop_core.store.schema import MIGRATIONS
from tests.clinic import TOWN, clinic, upload

APRIL = b"quando,bicho,area,Tag,Tattoo\n2024-04-15,macho,Norht,K1,T1\n"


def every_change(folder):
    store = Store(folder)
    clinic(folder)
    answers = parse_map(["quando=date", "bicho=sex", "bicho[macho]=male"])
    reading = read_file("april.csv", APRIL, mapping=answers)
    april = Upload(reading, APRIL, answers={reading.understood[0].fingerprint: answers})
    store.import_files(TOWN, [april], by="vet")
    store.correct_row(TOWN, "surgeries", store.records(TOWN)["surgeries"][:1], None, by="manager")
    store.merge_areas(TOWN, "Norht", "North", by="manager")
    store.mark_no_work(TOWN, [(date(2024, 5, 1), "")], by="manager")
    Links(folder).share(TOWN, "Push", by="manager")


def every_field(folder):
    for kind in KINDS.values():
        cells = ["3.5" if field.name == "age" else field.example or "1" for field in kind.fields]
        text = f"{','.join(kind.names)}\n{','.join(cells)}\n"
        Store(folder).import_files(
            "Every field", [upload(f"{kind.name}.csv", text)], by="vet", create=True
        )


def write_as_text(file, target):
    with closing(sqlite3.connect(file)) as db, target.open("x", encoding="utf-8") as text:
        for pragma in ("application_id", "user_version"):
            print(f"PRAGMA {pragma} = {db.execute(f'PRAGMA {pragma}').fetchone()[0]};", file=text)
        print(*db.iterdump(), sep="\n", file=text)


with tempfile.TemporaryDirectory() as scratch:
    folder, frozen = Path(scratch), Path(__file__).with_name(str(len(MIGRATIONS)))
    frozen.mkdir()
    every_change(folder)
    write_as_text(folder / FILE_NAME, frozen / "store.sql")
    copies.back_up(folder, folder / "backup")
    write_as_text(folder / "backup", frozen / "backup.sql")
    every_field(folder)
    copies.back_up(folder, folder / "programme", "Every field")
    write_as_text(folder / "programme", frozen / "programme.sql")
