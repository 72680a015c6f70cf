"""Where a Programme comes from: the store, the demo, or files that are not stored at all."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from dogpop_core.analysis.programme import Programme
from dogpop_core.cache import kept, key_of, prepared
from dogpop_core.errors import DogPopError
from dogpop_core.records.containers.limits import MAX_BYTES
from dogpop_core.records.merge import combine
from dogpop_core.records.reading.file import read_files
from dogpop_core.records.reading.flags import parse_map
from dogpop_core.records.schema.tables import Records
from dogpop_core.settings import Settings
from dogpop_core.settings.proposal import LOGO
from dogpop_core.store import DEMO, Store, default_folder
from dogpop_core.store.encoding import decoded, write_table
from dogpop_core.text import _


@dataclass(frozen=True)
class Source:
    """Whose records to work on: some files, of which nothing is stored, or a stored programme."""

    files: Sequence[str | Path] = ()
    _keywords: KW_ONLY
    programme: str | None = None
    data: str | Path | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, object] = field(default_factory=dict)
    until: date | None = None


def whole(source: Source) -> Programme:
    """The source's programme with its settings overridden, before any cut at `until`."""
    if bool(source.files) == bool(source.programme):
        raise DogPopError(
            _("Give either some files or the name of a programme (--programme NAME).")
        )
    texts = {name: str(value) for name, value in source.settings.items()}
    if logo := texts.get(LOGO.name, "").strip():
        texts[LOGO.name] = LOGO.write(LOGO.from_file(contents_of(Path(logo))))
    if not source.programme:
        files = [source.files] if isinstance(source.files, str | Path) else source.files
        return read_programme(map(Path, files), source.mapping, texts)
    if source.mapping:
        raise DogPopError(
            _(
                "A mapping is for files, and a stored programme is not read again. Leave out "
                "--map, or give it to dogpop import with the file."
            )
        )
    stored = open_programme(source.programme, Path(source.data or default_folder()))
    return replace(stored, settings=stored.settings.updated(texts)) if texts else stored


def until(programme: Programme, last: date | None) -> Programme:
    """Without the records later than `last`, if it is given."""
    if last is None:
        return programme
    records = programme.records.until(last)
    if not records.kinds:
        raise DogPopError(_("There are no records up to {day}.", day=last.isoformat()))
    return replace(programme, records=records)


def open_programme(name: str, folder: Path) -> Programme:
    store = Store(folder)
    if name.casefold() == DEMO:
        return _demo(prepared(store.cache(DEMO)))
    records, settings = store.records(name), Settings(store.settings(name))
    return Programme(name, records, settings, cache=prepared(store.cache(name)))


@lru_cache(1)
def _demo(cache: Path) -> Programme:
    """It is simulated on the first start of each version, and after that read back."""
    with ZipFile(BytesIO(kept(cache, key_of(DEMO), _demo_books))) as books:
        settings = Settings(json.loads(books.comment))
        tables = {kind: decoded(books.read(kind)) for kind in books.namelist()}
    return Programme(DEMO, Records.of(tables), settings, simulated=True, cache=cache)


def _demo_books() -> bytes:
    from dogpop_core.analysis.demo import demo

    with ZipFile(packed := BytesIO(), "w") as books:
        books.comment = json.dumps(dict(demo().settings.texts)).encode()
        for kind, table in demo().records.tables.items():
            books.writestr(kind, write_table(table))
    return packed.getvalue()


def read_programme(
    paths: Iterable[Path], headings: Mapping[str, str], settings: Mapping[str, str]
) -> Programme:
    """A programme made of files alone. One that cannot be read refuses them all."""
    chosen, mapping = Settings(settings), parse_map(map("=".join, headings.items()))
    readings = read_files(((path.name, contents_of(path)) for path in paths), mapping, chosen)
    name = ", ".join(reading.file for reading in readings)
    return Programme(name, combine(readings), chosen, unnamed=True)


def contents_of(path: Path) -> bytes:
    """The file's bytes, or of one that is too large just enough for the reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        said = _("{file} could not be opened: {why}.", file=str(path), why=error.strerror)
        raise DogPopError(said) from error
