"""How each file was read, in words: its kind, its rows, and which column became what."""

from collections.abc import Iterable, Mapping, Sequence

from dogpop_core.analysis.wording import Words
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.provenance import TableRead

NOT_KEPT = "not kept by the older DogPop that read it"
_NAMED = 3


def read_alike(tables: Iterable[TableRead]) -> list[list[TableRead]]:
    """Grouped by kind and columns, so that years of monthly files take a line."""
    groups: dict[object, list[TableRead]] = {}
    for table in tables:
        groups.setdefault((table.kind, frozenset(table.columns.items())), []).append(table)
    return sorted(groups.values(), key=lambda group: list(KINDS).index(group[0].kind))


def files_in_words(tables: Iterable[TableRead], words: Words) -> list[tuple[str, str]]:
    """For each group that was read alike: its kind, and then its rows, files and columns."""
    return [
        (
            KINDS[group[0].kind].title,
            f"{words.count(sum(table.rows for table in group), 'row')} in {_places(group, words)}. "
            f"Columns: {columns_in_words(group[0], _NAMED)}.",
        )
        for group in read_alike(tables)
    ]


def columns_in_words(table: TableRead, most: int | None = None) -> str:
    """Such as 'date from "Op date"; sex from "M/F"'."""
    sources = headings_by_field(table.columns, most)
    return "; ".join(f"{field} from {headings}" for field, headings in sources.items()) or NOT_KEPT


def headings_by_field(columns: Mapping[str, str], most: int | None = None) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    for heading, field in columns.items():
        found.setdefault(field.replace("_", " "), []).append(quoted(heading))
    return {field: Words.listed(headings, most) for field, headings in found.items()}


def sheets_of(tables: Sequence[TableRead]) -> str:
    """Such as 'sheets "Jan" and "Feb"'. Empty for a file that has no sheets."""
    sheets = list(dict.fromkeys(quoted(table.sheet) for table in tables if table.sheet))
    return f"{'sheets' if sheets[1:] else 'sheet'} {Words.listed(sheets, _NAMED)}" if sheets else ""


def _places(tables: Sequence[TableRead], words: Words) -> str:
    files = list(dict.fromkeys(table.file for table in tables))
    named = f"{words.count(len(files), 'file')}: " * (len(files) > _NAMED)
    return ", ".join(filter(None, [named + words.listed(files, _NAMED), sheets_of(tables)]))
