"""The return of work done, as a document and as sheets of a workbook."""

from collections.abc import Iterator

import pandas as pd

from dogpop_core.analysis.returns import Return
from dogpop_core.presentation import returns
from dogpop_core.presentation.findings import note
from dogpop_core.report.document import (
    Block,
    Cards,
    Document,
    PrintedTable,
    Sheet,
    SheetTable,
    Signatures,
    answered,
)
from dogpop_core.text import Text, _, pgettext

_LONGEST_TABLE = 150


def return_alone(paid: Return) -> Document:
    return Document(
        paid.programme, returns.RETURN, list(return_blocks(paid)), opens_on_one_page=False
    )


def return_blocks(paid: Return) -> Iterator[Block]:
    yield from answered(returns.findings(paid), Cards(returns.cards(paid)))
    tables = {returns.CLAIMED: paid.bill, returns.BY_MONTH: paid.by_month}
    has_areas, too_long = any(paid.by_area.index), len(paid.by_month_and_area) > _LONGEST_TABLE
    if has_areas:
        tables[returns.BY_AREA] = paid.by_area
    if has_areas and not too_long and len(paid.by_month) > 1:
        tables[returns.BY_BOTH] = paid.by_month_and_area
    for title, rows in tables.items():
        yield PrintedTable(title, returns.with_total(paid, rows), ends_in_total=True)
    if has_areas and too_long:
        yield note(_("The workbook gives each area month by month."))
    yield Signatures(
        [
            _("For the programme: name, signature and date"),
            _("For the municipality: name, signature and date"),
        ]
    )


def return_sheets(paid: Return) -> dict[Text, Sheet]:
    period = returns.period(paid.first, paid.last)

    def added_up(title: Text, table: pd.DataFrame) -> SheetTable:
        rows = returns.named(paid, table).rename(columns=returns.HEADINGS).to_dict("records")
        total = {returns.HEADINGS[str(name)]: value for name, value in paid.total.items()}
        return SheetTable(_("{table}, {period}", table=title, period=period), rows, total)

    return {
        pgettext("of work", "Return"): [
            *returns.findings(paid),
            added_up(returns.BY_MONTH, paid.by_month),
            added_up(returns.BY_AREA, paid.by_area),
            added_up(returns.CLAIMED, paid.bill),
        ],
        _("Return by month and area"): [added_up(returns.BY_BOTH, paid.by_month_and_area)],
    }
