"""Freeze the newest stored format as text: python -m tests.store.formats.make

Run it after each change to what is stored, until that format is released. All the records are
invented.
"""

import io
import json
import math
import sqlite3
import sys
import tempfile
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path

import pandas as pd
from PIL import Image

from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.models.futures import Where
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import parse_map
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.kinds import KINDS, Type
from dogpop_core.records.schema.provenance import Gap
from dogpop_core.records.schema.tables import tidy
from dogpop_core.settings.proposal import LOGO
from dogpop_core.store import Access, Store, Upload, copies
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.links import Links
from dogpop_core.store.schema import MIGRATIONS
from tests.clinic import TOWN, clinic
from tests.store.formats.frozen import FORMATS, RELEASED, held_by, other_shapes

APRIL = b"quando,bicho,area,Tag,Tattoo\n2024-04-15,macho,Norht,K1,T1\n"
SETTINGS = {
    "immunity_years": "lifelong",
    "spay_cost_from": "2025-04-01: 1600",
    "addressee": "Mayor",
}
EVERY_LEVER = Plan(
    90, 40, 10, 6, (1, 0.5), (1, 2, 3), (("immunity_years", math.inf),), Where.MOST_NEEDED,
    revaccinations=500, campaign=2, doses_by_year=(0, 1), removals=5,
)  # fmt: skip


def every_change(folder):
    store = Store(folder)
    tokens = clinic(folder)
    flags = parse_map(["quando=date", "bicho=sex", "bicho[macho]=male"])
    reading = read_file("april.csv", APRIL, mapping=flags)
    day = date(2024, 4, 15)
    gap = Gap("april.csv", "surgeries", "pregnant", "Norht", day, day, 0, 1, False)
    reading = replace(reading, gaps=(gap,))
    april = Upload(reading, APRIL, answers=reading.to_remember)
    store.import_files(TOWN, [april], by="vet")
    store.correct_row(TOWN, "surgeries", store.records(TOWN)["surgeries"][:1], None, by="manager")
    store.merge_areas(TOWN, "Norht", "North", by="manager")
    store.mark_no_work(TOWN, [(date(2024, 5, 1), "")], by="manager")
    manager = Access(folder, token=tokens["manager"])
    manager.reread(TOWN, manager.preview_reread(TOWN, 1))
    Links(folder).share(TOWN, "Push", by="manager")


def _example(field):
    usual = {Type.DATE: "2024-03-20", Type.MONTH: "2024-06", Type.SHARE: "3%", Type.YES_NO: "yes"}
    usual |= {Type.KM: "1.5", Type.NUMBER: "1.5", Type.SHAPE: "{}"}
    return "3.5" if field.name == "age" else field.example or usual.get(field.type, "1")


def every_field(folder):
    for kind in KINDS.values():
        cells = [_example(field) for field in kind.fields]
        text = f"{','.join(kind.names)}\n{','.join(cells)}\n"
        # Not by way of the reader, which would doubt a row that fills every field at once.
        row = pd.read_csv(io.StringIO(text), dtype="str")
        for field in kind.fields:
            if field.type is Type.YES_NO:
                row[field.name] = row[field.name] == "yes"
            elif field.type is Type.SHARE:
                row[field.name] = row[field.name].str.rstrip("%").astype(float) / 100
        reading = Reading(f"{kind.name}.csv", {kind.name: tidy(kind, row)})
        uploads = [Upload(reading, text.encode())]
        Store(folder).import_files("Every field", uploads, by="vet", create=True)
    Image.new("RGB", (2, 1), "teal").save(logo := io.BytesIO(), "PNG")
    settings = SETTINGS | {"logo": LOGO.write(LOGO.from_file(logo.getvalue()))}
    Store(folder).save_settings("Every field", settings, by="manager")
    Store(folder).save_plan("Every field", "Every lever", EVERY_LEVER.as_texts(), by="manager")


def write_as_text(file, target):
    with closing(sqlite3.connect(file)) as db, target.open("w", encoding="utf-8") as text:
        for pragma in ("application_id", "user_version"):
            print(f"PRAGMA {pragma} = {db.execute(f'PRAGMA {pragma}').fetchone()[0]};", file=text)
        print(*db.iterdump(), sep="\n", file=text)


def freeze(version):
    if version in RELEASED:
        sys.exit(f"Format {version} is released. Append a migration to begin the next one.")
    frozen = FORMATS / str(version)
    frozen.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        every_change(folder)
        write_as_text(folder / FILE_NAME, frozen / "store.sql")
        copies.back_up(folder, folder / "backup")
        write_as_text(folder / "backup", frozen / "backup.sql")
        every_field(folder)
        copies.back_up(folder, folder / "programme", "Every field")
        write_as_text(folder / "programme", frozen / "programme.sql")
    holds = json.dumps({"kinds": held_by(version), "other": other_shapes()}, indent=1)
    frozen.with_suffix(".json").write_text(holds + "\n", "utf-8")


if __name__ == "__main__":
    freeze(len(MIGRATIONS))
