"""Keep a store of today's format, from simulated records: python -m tests.store.formats.make

Run it once after adding a migration. The files of earlier formats stay as they are.
"""

import gzip
import tempfile
from datetime import date
from pathlib import Path

from dogpop_core.store import Store, copies
from dogpop_core.store.links import Links
from dogpop_core.store.schema import MIGRATIONS
from tests.clinic import TOWN, clinic, upload

with tempfile.TemporaryDirectory() as name:
    folder, store = Path(name), Store(name)
    clinic(folder)
    store.import_files(TOWN, [upload("april.csv", "date,sex,area\n2024-04-15,M,Norht\n")], by="vet")
    store.correct_row(TOWN, "surgeries", store.records(TOWN)["surgeries"][:1], None, by="manager")
    store.merge_areas(TOWN, "Norht", "North", by="manager")
    store.mark_no_work(TOWN, [(date(2024, 5, 1), "")], by="manager")
    Links(folder).share(TOWN, "Push", by="manager")
    copies.back_up(folder, folder / "backup")
    with Path(__file__).with_name(f"{len(MIGRATIONS)}.sqlite.gz").open("xb") as fixture:
        fixture.write(gzip.compress((folder / "backup").read_bytes(), mtime=0))
