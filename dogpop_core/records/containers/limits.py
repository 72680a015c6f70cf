"""How much one file may hold: about ten years of the largest programme's work."""

from dogpop_core.errors import DogPopError
from dogpop_core.text import Text, _

MEGABYTE = 1_000_000
MAX_BYTES = 100 * MEGABYTE
MAX_UNZIPPED_BYTES = 1_000 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_CELLS = 15_000_000
MAX_TABLES = 1_000
MAX_SHAPES = 20_000
MAX_MEMORY_BYTES = 1_400 * MEGABYTE
MAX_SECONDS = 300


def too_large(name: str, limit: Text) -> DogPopError:
    return DogPopError(
        _(
            "{file} is too large: the limit for one file is {limit}. Split it, for example by "
            "year, and upload the parts.",
            file=name,
            limit=limit,
        )
    )


def check_filled(
    name: str, *, rows: int = 0, cells: int = 0, tables: int = 0, shapes: int = 0
) -> None:
    for count, most, limit in (
        (rows, MAX_ROWS, _("{most} filled rows", most=MAX_ROWS)),
        (cells, MAX_CELLS, _("{most} filled cells", most=MAX_CELLS)),
        (tables, MAX_TABLES, _("{most} sheets or different tables", most=MAX_TABLES)),
        (shapes, MAX_SHAPES, _("{most} shapes", most=MAX_SHAPES)),
    ):
        if count > most:
            raise too_large(name, limit)
