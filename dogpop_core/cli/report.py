"""dogpop report"""

from calendar import monthrange
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dogpop_core.cli.output import print_how_read, print_text
from dogpop_core.cli.project import with_plan
from dogpop_core.cli.source import with_programme
from dogpop_core.errors import DogPopError
from dogpop_core.text import _, sentences

if TYPE_CHECKING:
    from dogpop_core.analysis.planning.plan import Plan
    from dogpop_core.analysis.programme import Programme

_DAY = click.DateTime(["%Y-%m-%d"])


def _destination(_context: click.Context, _option: click.Parameter, out: Path) -> Path:
    """Checked before the fitting, which takes a while."""
    if out.suffix.lower() not in (".pdf", ".xlsx"):
        raise click.BadParameter(str(_("The name must end in .pdf or .xlsx.")))
    if not out.parent.is_dir():
        raise click.BadParameter(str(_("There is no folder {name}.", name=str(out.parent))))
    return out


@click.command()
@with_programme
@with_plan
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    callback=_destination,
    metavar="FILE.pdf|FILE.xlsx",
    help="The file to write. Its ending chooses the PDF or the workbook.",
)
@click.option("--title", metavar="TEXT", help="The programme's name as it should be printed.")
@click.option(
    "--scenario",
    "names",
    multiple=True,
    metavar="NAME",
    help="A ready-made scenario to add, such as Double. May be repeated.",
)
@click.option("--from", "first", type=_DAY, metavar="YYYY-MM-DD", help="The return's first day.")
@click.option("--to", "last", type=_DAY, metavar="YYYY-MM-DD", help="The return's last day.")
@click.option(
    "--month", type=click.DateTime(["%Y-%m"]), metavar="YYYY-MM", help="The return's month."
)
@click.option("--return-only", is_flag=True, help="Write the return of work done and nothing else.")
def report(
    programme: "Programme",
    plan: "Plan",
    out: Path,
    title: str | None,
    names: tuple[str, ...],
    first: datetime | None,
    last: datetime | None,
    month: datetime | None,
    return_only: bool,
) -> None:
    """Write the report as a PDF, or every table as a workbook."""
    from dogpop_core.presentation.returns import work_return
    from dogpop_core.report import contents, sheets
    from dogpop_core.report.pdf import pdf
    from dogpop_core.report.returns import return_alone, return_sheets
    from dogpop_core.report.workbook import workbook

    if month:
        if first or last:
            raise DogPopError(_("Give either --month, or --from and --to."))
        first, last = month, month.replace(day=monthrange(month.year, month.month)[1])
    if title:
        settings = programme.settings.updated({"programme_name": ""})
        programme = replace(programme, name=title, unnamed=False, settings=settings)
    paid = work_return(programme, first.date() if first else None, last.date() if last else None)
    if paid is None and (return_only or first or last):
        raise DogPopError(_("A return needs surgeries or vaccinations. None are on file."))
    alone = paid if return_only else None
    plans = {} if alone else _chosen(programme, plan, names)

    if out.suffix.lower() == ".xlsx":
        tables = (
            return_sheets(alone, for_staff=True) if alone else sheets.sheets(programme, plans, paid)
        )
        data = workbook(programme, tables)
    else:
        asked = paid if first or last else None
        printed = pdf(
            return_alone(alone, for_staff=True)
            if alone
            else contents.report(programme, plans, asked)
        )
        data = printed.data
        for finding in printed.findings:
            click.echo(str(_("Caution: {finding}", finding=finding.text)), err=True)
    _write(out, data)
    print_text(_("Wrote {file}", file=str(out)))
    print_how_read(programme)


def _chosen(programme: "Programme", plan: "Plan", names: tuple[str, ...]) -> dict[str, "Plan"]:
    from dogpop_core.analysis.planning.scenarios import on_offer, usual
    from dogpop_core.presentation.plan import require_size

    offered = on_offer(programme, plan)
    chosen, spelt = usual(offered), {name.casefold(): name for name in offered}
    for name in names:
        require_size(programme)  # With no size there are no scenarios, and this says why.
        if name.casefold() not in spelt:
            raise DogPopError(
                _(
                    'There is no scenario "{name}". Choose from: {names}.',
                    name=name,
                    names="; ".join(offered),
                )
            )
        chosen[spelt[name.casefold()]] = offered[spelt[name.casefold()]]
    return chosen


def _write(out: Path, data: bytes) -> None:
    sources = click.get_current_context().params["files"]
    try:
        if out.exists() and any(map(out.samefile, sources)):
            raise DogPopError(
                _("{file} is one of the files of records. Choose another name.", file=str(out))
            )
        out.write_bytes(data)
    except OSError as error:
        said = _("{file} could not be written: {why}.", file=str(out), why=error.strerror)
        hint = _("Is it open in another program?") if isinstance(error, PermissionError) else None
        raise DogPopError(sentences(said, hint)) from error
