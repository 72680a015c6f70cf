"""Where a Programme comes from: the store, the demo, or files that are not stored at all."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.records.limits import MAX_BYTES
from dogpop_core.records.mapping import parse_map
from dogpop_core.records.merge import combine
from dogpop_core.records.reading import read_file
from dogpop_core.settings import Settings
from dogpop_core.store import DEMO, Store


def open_programme(name: str, folder: Path) -> Programme:
    if name.casefold() == DEMO:
        return demo()
    store = Store(folder)
    return Programme(name, store.records(name), Settings(store.settings(name)))


def read_programme(
    paths: Iterable[Path], headings: Mapping[str, str], settings: Mapping[str, str]
) -> Programme:
    """A programme made of files alone. One that cannot be read refuses them all."""
    chosen, mapping = Settings(settings), parse_map(map("=".join, headings.items()))
    readings = []
    for path in paths:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # Enough for the reader to refuse a larger one.
        reading = read_file(path.name, data, mapping=mapping, settings=chosen)
        if reading.refusal:
            raise DogPopError(reading.refusal)
        readings.append(reading)
    return Programme(", ".join(reading.file for reading in readings), combine(readings), chosen)
