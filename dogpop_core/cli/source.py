"""The options that say whose records a command works on."""

from collections.abc import Callable
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import Any

import click

from dogpop_core.text import Voice, speaking
from dogpop_core.text.catalogues import languages


def _pairs(_: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    pairs = [text.rpartition("=") for text in given]
    for text, (name, _sign, _value) in zip(given, pairs, strict=True):
        if not name:
            raise click.BadParameter(f'"{text}" is not of the form {option.metavar}.')
    return {name.strip(): value.strip() for name, _sign, value in pairs}


def _mappings(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    """A later flag must not quietly take the place of an earlier one."""
    found = _pairs(context, option, given)
    for text in given:
        for name, value in _pairs(context, option, (text,)).items():
            if found[name] != value:
                raise click.BadParameter(f'"{name}" is mapped twice. Give it one meaning.')
    return found


def _folder(_context: click.Context, _option: click.Parameter, given: Path | None) -> Path:
    """A shell leaves the ~ of --data=~/dogs as it is."""
    from dogpop_core.store import default_folder

    return given.expanduser() if given else default_folder()


def _speak(context: click.Context, _option: click.Parameter, language: str | None) -> None:
    """For the whole run, so that a refusal is in that language too."""
    if language:
        context.find_root().with_resource(speaking(Voice(language)))


UNCUT = "dogpop.uncut"
"""With --until, the context holds the whole programme and that date under this name."""

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)

data_option = click.option(
    "--data",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    callback=_folder,
    metavar="DIR",
    help="The data folder. By default DOGPOP_DATA, or else your own data folder.",
)
map_option = click.option(
    "--map",
    "headings",
    multiple=True,
    callback=_mappings,
    metavar="HEADING=FIELD",
    help="Say what a column holds. HEADING[VALUE]=MEANING explains a value, and "
    "kind=KIND the table. May be repeated.",
)
language_option = click.option(
    "--language",
    type=click.Choice(languages()),
    callback=_speak,
    is_eager=True,
    expose_value=False,
    help="The language of all that is written. By default DOGPOP_LANGUAGE, or else English.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def with_programme(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the SOURCE options, and call it with the Programme that they describe."""

    @click.argument("files", nargs=-1, type=FILE)
    @click.option("--programme", "name", metavar="NAME", help="A stored programme, or demo.")
    @data_option
    @map_option
    @click.option(
        "--set",
        "overrides",
        multiple=True,
        callback=_pairs,
        metavar="NAME=VALUE",
        help="Override a setting for this run, such as adults=20000. May be repeated.",
    )
    @click.option(
        "--until",
        type=click.DateTime(["%Y-%m-%d"]),
        metavar="YYYY-MM-DD",
        help="Leave out later records.",
    )
    @language_option
    @wraps(command)
    def run(
        files: tuple[Path, ...],
        name: str | None,
        folder: Path,
        headings: dict[str, str],
        overrides: dict[str, str],
        until: datetime | None,
        **others: Any,
    ) -> None:
        from dogpop_core import sources

        uncut = sources.whole(
            sources.Source(files, programme=name, data=folder, mapping=headings, settings=overrides)
        )
        context = click.get_current_context()
        context.with_resource(speaking(uncut.settings.voice()))
        if until:
            context.meta[UNCUT] = uncut, until.date()
        command(sources.until(uncut, until.date() if until else None), **others)

    return run
