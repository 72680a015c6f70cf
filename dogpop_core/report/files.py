"""How each file was read, in words: its kind, its rows, and which column became what."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.text import Text, _, listed, ngettext, sentences

NOT_KEPT = _("An older DogPop read this, and did not keep which column became what.")
HOW_READ = _("How the files were read")
_NAMED = 3


def read_alike(tables: Iterable[TableRead]) -> list[list[TableRead]]:
    """Grouped by kind and columns, so that years of monthly files take a line."""
    groups: dict[object, list[TableRead]] = {}
    for table in tables:
        groups.setdefault((table.kind, frozenset(table.columns.items())), []).append(table)
    return sorted(groups.values(), key=lambda group: list(KINDS).index(group[0].kind))


def files_in_words(tables: Iterable[TableRead]) -> Iterator[tuple[Text, Text]]:
    """For each group that was read alike: its kind, and then its rows, files and columns."""
    for group in read_alike(tables):
        rows = ngettext(
            "{count} row in {files}.",
            "{count} rows in {files}.",
            sum(table.rows for table in group),
            files=listed(dict.fromkeys(table.file for table in group), _NAMED),
        )
        sheets = sheets_of(group)
        place = sheets and _("Read from {sheets}.", sheets=sheets)
        yield KINDS[group[0].kind].title, sentences(rows, place, columns_in_words(group[0], _NAMED))


def columns_in_words(table: TableRead, most: int | None = None) -> Text:
    sources = [
        _("{field} from {headings}", field=field, headings=headings)
        for field, headings in headings_by_field(table.columns, most).items()
    ]
    return _("Columns: {sources}.", sources=listed(sources)) if sources else NOT_KEPT


def headings_by_field(columns: Mapping[str, str], most: int | None = None) -> dict[str, Text]:
    found: dict[str, list[str]] = {}
    for heading, field in columns.items():
        found.setdefault(field.replace("_", " "), []).append(quoted(heading))
    return {field: listed(headings, most) for field, headings in found.items()}


def sheets_of(tables: Sequence[TableRead]) -> Text:
    """Such as 'sheets "Jan" and "Feb"'. Empty for a file that has no sheets."""
    sheets = list(dict.fromkeys(quoted(table.sheet) for table in tables if table.sheet))
    said = ngettext("sheet {names}", "sheets {names}", len(sheets), names=listed(sheets, _NAMED))
    return said if sheets else ""
