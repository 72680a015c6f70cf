"""The return of work done, as a document and as sheets of a workbook.

It names no surgeon and no single dog, unless it is asked for with `for_staff`.
"""

from collections.abc import Iterator

import pandas as pd

from dogpop_core.analysis.kennels import Kennels
from dogpop_core.analysis.returns import Return
from dogpop_core.presentation import kennels, returns, staff
from dogpop_core.presentation.findings import note
from dogpop_core.report.document import (
    Block,
    Cards,
    Document,
    PrintedTable,
    Sheet,
    SheetTable,
    Signatures,
    Subheading,
    answered,
)
from dogpop_core.text import Text, _, pgettext

_LONGEST_TABLE, _MOST_DAYS, _LONGEST_LIST = 150, 93, 60


def return_alone(paid: Return, *, for_staff: bool = False) -> Document:
    blocks = list(return_blocks(paid, for_staff=for_staff))
    return Document(paid.programme, returns.RETURN, blocks, opens_on_one_page=False)


def return_blocks(paid: Return, *, for_staff: bool = False) -> Iterator[Block]:
    yield from answered(returns.findings(paid), Cards(returns.cards(paid)))
    tables = {returns.CLAIMED: paid.bill}
    has_areas, too_long = any(paid.by_area.index), len(paid.by_month_and_area) > _LONGEST_TABLE
    if len(paid.by_month) > 1 or not has_areas:
        tables[returns.BY_MONTH] = paid.by_month
    if has_areas:
        tables[returns.BY_AREA] = paid.by_area
    if has_areas and not too_long and len(paid.by_month) > 1:
        tables[returns.BY_BOTH] = paid.by_month_and_area
    for title, rows in tables.items():
        yield PrintedTable(title, returns.with_total(paid, rows), ends_in_total=True)
    if has_areas and too_long:
        yield note(_("The workbook gives each area month by month."))
    if clinic := paid.clinic:
        yield from _at_the_clinic(paid, clinic)
        yield from _for_staff(paid, clinic) if for_staff else ()
    yield Signatures(
        [
            _("For the programme: name, signature and date"),
            _("For the municipality: name, signature and date"),
        ]
    )


def _at_the_clinic(paid: Return, clinic: Kennels) -> Iterator[Block]:
    yield Subheading(kennels.CLINIC)
    yield from answered(kennels.findings(paid, clinic), Cards(kennels.cards(clinic)))
    if balance := kennels.balance_rows(clinic):
        yield PrintedTable(kennels.BALANCE, kennels.readable(balance))
    if len(clinic.by_day) <= _MOST_DAYS:
        yield PrintedTable(kennels.BY_DAY, kennels.day_table(clinic), ends_in_total=True)
    else:
        yield note(_("The workbook gives each day."))


def _for_staff(paid: Return, clinic: Kennels) -> Iterator[Block]:
    if surgeons := staff.surgeon_rows(paid, clinic):
        yield PrintedTable(staff.BY_SURGEON, staff.surgeon_table(surgeons), ends_in_total=True)
    yield staff.NOT_RANKED if surgeons else staff.NO_SURGEONS
    for title, rows in staff.lists(clinic).items():
        if len(rows) <= _LONGEST_LIST:
            yield PrintedTable(title, kennels.readable(rows))
        else:
            yield note(_("The workbook has this list: {title}.", title=title))


def return_sheets(paid: Return, *, for_staff: bool = False) -> dict[Text, Sheet]:
    period = returns.period(paid.first, paid.last)

    def dated(title: Text) -> Text:
        return _("{table}, {period}", table=title, period=period)

    def added_up(title: Text, table: pd.DataFrame) -> SheetTable:
        rows = returns.named(paid, table).rename(columns=returns.HEADINGS).to_dict("records")
        total = {returns.HEADINGS[str(name)]: value for name, value in paid.total.items()}
        return SheetTable(dated(title), rows, total)

    sheets: dict[Text, Sheet] = {
        pgettext("of work", "Return"): [
            *returns.findings(paid),
            added_up(returns.BY_MONTH, paid.by_month),
            added_up(returns.BY_AREA, paid.by_area),
            added_up(returns.CLAIMED, paid.bill),
        ],
        _("Return by month and area"): [added_up(returns.BY_BOTH, paid.by_month_and_area)],
    }
    if not (clinic := paid.clinic):
        return sheets
    balance = kennels.balance_rows(clinic)
    sheets[_("Return by day")] = [
        *kennels.findings(paid, clinic),
        SheetTable(dated(kennels.CLINIC), [kennels.figures(clinic)]),
        *([SheetTable(kennels.BALANCE, balance)] if balance else []),
        SheetTable(dated(kennels.BY_DAY), kennels.day_rows(clinic), kennels.day_totals(clinic)),
    ]
    if for_staff:
        surgeons = staff.surgeon_rows(paid, clinic)
        sheets[_("Return by surgeon")] = (
            [staff.NOT_RANKED, SheetTable(dated(staff.BY_SURGEON), surgeons)]
            if surgeons
            else [staff.NO_SURGEONS]
        )
        if lists := [SheetTable(title, rows) for title, rows in staff.lists(clinic).items()]:
            sheets[_("Lists")] = [*lists]
    return sheets
