"""dogpop import: store files in a programme, by the same rules as the Records page."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dogpop_core.cli.output import print_json, print_text
from dogpop_core.cli.source import FILE, data_option, json_option, map_option
from dogpop_core.errors import DogPopError
from dogpop_core.text import Text, _, ngettext, sentences

if TYPE_CHECKING:
    from dogpop_core.records.merge import Choice, Outcome
    from dogpop_core.store import Store, Upload

MOST_PRINTED = 20


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=FILE)
@click.option("--programme", "name", required=True, metavar="NAME", help="Created if it is new.")
@data_option
@map_option
@click.option(
    "--add",
    is_flag=True,
    help="Untagged rows that only partly match what is stored are other dogs.",
)
@click.option(
    "--replace",
    "replacing",
    is_flag=True,
    help="Untagged rows replace what is stored for their dates and areas.",
)
@json_option
def import_command(
    files: tuple[Path, ...],
    name: str,
    folder: Path,
    headings: dict[str, str],
    add: bool,
    replacing: bool,
    as_json: bool,
) -> None:
    """Store spreadsheets or boundary files in a programme: all, or none if one is refused."""
    if add and replacing:
        raise click.UsageError(str(_("Give --add or --replace, not both.")))
    from dogpop_core.records.merge import Choice, total_counts
    from dogpop_core.store import Store, UndecidedError, local_user

    store = Store(folder)
    choice = Choice.ADD if add else Choice.REPLACE if replacing else None
    uploads = _read(store, name, files, headings, choice)
    try:
        outcomes = store.import_files(name, uploads, by=local_user(), create=True)
    except UndecidedError as doubt:
        advice = _(
            "Nothing was stored. Run this again with --add if they are other dogs, or with "
            "--replace if the file corrects what is stored."
        )
        raise DogPopError(sentences(*doubt.args, advice)) from doubt
    if as_json:
        problems = [problem.as_json() for outcome in outcomes for problem in outcome.problems]
        notes = [f"{o.reading.file}: {note}" for o in outcomes for note in o.reading.terminal_notes]
        read = [asdict(table) for outcome in outcomes for table in outcome.reading.files]
        print_json({**total_counts(outcomes), "files": read, "problems": problems, "notes": notes})
    else:
        for outcome in outcomes:
            _print(outcome)


def _read(
    store: "Store",
    name: str,
    paths: Sequence[Path],
    headings: Mapping[str, str],
    choice: "Choice | None",
) -> list["Upload"]:
    from dogpop_core.records.reading.file import read_files
    from dogpop_core.records.reading.flags import parse_map
    from dogpop_core.settings import Settings
    from dogpop_core.sources import contents_of
    from dogpop_core.store import Upload

    mapping = parse_map(map("=".join, headings.items()))
    files = [(click.format_filename(path.name), contents_of(path)) for path in paths]
    if store.has_programme(name):
        settings, earlier = Settings(store.settings(name)), store.answers(name)
        precedents, stored = store.precedents(name), partial(store.records, name)
        readings = read_files(files, mapping, settings, earlier, precedents, stored)
    else:
        readings = read_files(files, mapping, Settings())
    return [
        Upload(reading, data, choice, reading.to_remember)
        for reading, (_name, data) in zip(readings, files, strict=True)
    ]


def _print(outcome: "Outcome") -> None:
    from dogpop_core.records.merge import describe
    from dogpop_core.records.reading.result import described

    reading = outcome.reading
    problems = [*outcome.remarks, *reading.problems, *outcome.findings]
    lines: list[Text] = [
        describe(outcome.counts),
        *described(reading.files),
        *reading.terminal_notes,
        *map(str, problems[:MOST_PRINTED]),
    ]
    if len(problems) > MOST_PRINTED:
        more = len(problems) - MOST_PRINTED
        lines.append(
            ngettext(
                "There is {count} more; --json lists them all.",
                "There are {count} more; --json lists them all.",
                more,
            )
        )
    print_text(f"{reading.file}: {reading.summary}")
    for line in lines:
        print_text(line, indent="  ")
