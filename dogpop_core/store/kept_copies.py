"""The copies of the store that an upgrade or a restore leaves in the data folder.

What is deleted from the store lives on in them. They hold every programme, so a programme's
manager can erase only that programme's part. They are never migrated: the release that wrote one
must still open it.
"""

import re
import sqlite3
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from dogpop_core.errors import DogPopError
from dogpop_core.store import database
from dogpop_core.store.database import explained, transaction
from dogpop_core.store.programmes import history_of, name_key
from dogpop_core.text import Text, _, number, sentences

_NAME = re.compile(r"dogpop-(?P<why>format|before-restore|damaged)-[\d-]+\.sqlite")
_REASONS = {
    "format": _("Made before an upgrade"),
    "before-restore": _("Made before a restore"),
    "damaged": _("Set aside as damaged"),
}
_ORIGINALS = """SELECT programme, change FROM originals JOIN changes USING (programme)
    WHERE change = changes.id AND json_extract(details, '$.digest') = :digest"""
"""By content, since after a restore the same upload may have another number."""


@dataclass(frozen=True)
class Remains:
    """The copies in which a programme, or one of its originals, would live on."""

    erasable: list[str]
    others: list[str]
    """Those that cannot be read, or hold another programme of that name, which may be others'."""


class KeptCopies:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def described(self) -> dict[str, Text]:
        """By the name of each file."""
        with explained(self.folder / database.FILE_NAME):
            return {file: self._about(file, why) for file, why in self._files()}

    def remove(self, files: Iterable[str]) -> None:
        """Whole copies, by their names. No other file can be named."""
        files, known = list(files), dict(self._files())
        for file in files:
            if file not in known:
                unknown = _("There is no old copy called {file}.", file=file)
                raise DogPopError(sentences(unknown, database.UNCHANGED))
        for file in files:
            with explained(path := self.folder / file):
                Path(f"{path}-journal").unlink(missing_ok=True)
                path.unlink(missing_ok=True)

    def holding(self, name: str, change: int | None = None) -> Remains:
        """Of the programme, or with `change` of that upload's original."""
        found = Remains([], [])
        if not (files := self._files()):
            return found
        sought = self._sought(name, change)
        for file, why in files:
            # A damaged file may hold what no query finds, and must not be written to.
            holders = None if why == "damaged" else self._holders(file, sought)
            if holders == [sought["id"]]:
                found.erasable.append(file)
            elif holders != []:
                found.others.append(file)
        return found

    def erase(self, name: str, change: int | None = None, *, by: str) -> None:
        """From each copy that `holding` calls erasable. Call it while the store still has it."""
        sought = self._sought(name, change) | {"by": by}
        for file in self.holding(name, change).erasable:
            with explained(path := self.folder / file), closing(database.connect(path)) as db:
                db.execute("BEGIN IMMEDIATE")
                if change is None:
                    db.execute("DELETE FROM programmes WHERE id = :id", sought)
                else:
                    own = f"({_ORIGINALS} AND programme = :id)"
                    noted = "UPDATE changes SET details = json_set(details, '$.purged_by', :by)"
                    db.execute(f"{noted} WHERE (programme, id) IN {own}", sought)
                    db.execute(f"DELETE FROM originals WHERE (programme, change) IN {own}", sought)
                db.execute("COMMIT")

    def _files(self) -> list[tuple[str, str]]:
        names = sorted(path.name for path in self.folder.glob("dogpop-*.sqlite"))
        return [(found[0], found["why"]) for found in map(_NAME.fullmatch, names) if found]

    def _about(self, file: str, why: str) -> Text:
        stat = (self.folder / file).stat()
        day, size = date.fromtimestamp(stat.st_mtime), number(stat.st_size / 1e6, 1)
        return _("{why}. Last changed {day}. {size} MB.", why=_REASONS[why], day=day, size=size)

    def _sought(self, name: str, change: int | None) -> dict[str, object]:
        """A programme's number is never given again, though its name may be."""
        with transaction(self.folder) as db:
            history = history_of(db, name, self.folder)
            digest = None if change is None else history.change(change).details.get("digest", "")
        return {"id": history.programme, "key": name_key(name), "digest": digest}

    def _holders(self, file: str, sought: dict[str, object]) -> list[int] | None:
        """The number of the copy's programme of that name, if it has the thing. None if unknown."""
        query = f"""SELECT id FROM programmes WHERE key = :key
            AND (:digest IS NULL OR id IN (SELECT programme FROM ({_ORIGINALS})))"""
        try:
            with closing(database.connect(self.folder / file)) as db:
                return [programme for (programme,) in db.execute(query, sought)]
        except sqlite3.Error:
            return None
