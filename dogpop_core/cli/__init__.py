"""The dogpop command. Each subcommand imports the scientific libraries only when it runs."""

import atexit
import gc
import os
from typing import Any

import click

from dogpop_core.cli.analyse import analyse
from dogpop_core.cli.backup import backup, old_copies, restore
from dogpop_core.cli.importing import import_command
from dogpop_core.cli.people import people
from dogpop_core.cli.project import project
from dogpop_core.cli.report import report
from dogpop_core.cli.serve import serve
from dogpop_core.cli.source import language_option
from dogpop_core.errors import DogPopError


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or (args[0].startswith("-") and args[0] not in {"-h", "--help", "--version"}):
            args = ["serve", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except DogPopError as refusal:
            raise click.ClickException(str(refusal)) from refusal


@click.group(
    cls=_Commands,
    commands=[
        serve,
        language_option(import_command),
        analyse,
        project,
        report,
        backup,
        restore,
        old_copies,
        people,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="dogpop")
def main() -> None:
    """Street-dog numbers and forecasts from a sterilisation programme's own records.

    With no command, dogpop opens the dashboard.
    """
    # Our matrices are small. More threads only spin, and take a core from the browser.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _spare_memory_work()


def _spare_memory_work() -> None:
    """By default, a sixth of a command's time goes on tidying memory that is still in use."""
    gc.set_threshold(50_000, 2, 4)  # The libraries load half a million objects, and no garbage.
    atexit.register(gc.freeze)
    # Once glibc has freed a block this large, it reuses smaller ones. Otherwise it asks the
    # system anew for the arrays of each run of the model. See M_MMAP_THRESHOLD in mallopt(3).
    bytes(30_000_000)
