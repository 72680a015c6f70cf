"""How much one file may hold: about ten years of the largest programme's work."""

from dogpop_core.errors import DogPopError

MEGABYTE = 1_000_000
MAX_BYTES = 100 * MEGABYTE
MAX_UNZIPPED_BYTES = 1_000 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_CELLS = 15_000_000
MAX_TABLES = 1_000
MAX_MEMORY_BYTES = 1_400 * MEGABYTE
MAX_SECONDS = 300


def too_large(name: str, excess: str) -> DogPopError:
    return DogPopError(
        f"{name} is too large: it {excess}, which is the limit for one file. "
        "Split it, for example by year, and upload the parts."
    )


def check_filled(name: str, *, rows: int = 0, cells: int = 0, tables: int = 0) -> None:
    for count, limit, noun in (
        (rows, MAX_ROWS, "filled rows"),
        (cells, MAX_CELLS, "filled cells"),
        (tables, MAX_TABLES, "sheets or different tables"),
    ):
        if count > limit:
            raise too_large(name, f"has more than {limit:,} {noun}")
