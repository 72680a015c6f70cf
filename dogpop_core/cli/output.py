"""What commands print: JSON for programs, and wrapped sentences for people."""

import json
import re
import sys
import textwrap
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import click

from dogpop_core.analysis.plain import plain

if TYPE_CHECKING:
    import pandas as pd

    from dogpop_core.analysis.findings import Finding
    from dogpop_core.analysis.programme import Programme

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_json(result: Mapping[str, Any]) -> None:
    click.echo(json.dumps(plain(result), indent=2, allow_nan=False))


def print_title(programme: "Programme") -> None:
    simulated = " (simulated data)" if programme.simulated else ""
    now = f", with records to {programme.words.day(programme.now)}" if programme.now else ""
    print_text(programme.name + simulated + now)
    print_how_read(programme)


def print_how_read(programme: "Programme") -> None:
    if programme.records.notes:
        print_section("How the files were read", programme.records.notes)


def print_section(title: str, findings: Iterable["Finding | str"]) -> None:
    click.secho(f"\n{title}", bold=True)
    for finding in findings:
        if isinstance(finding, str):
            print_text(finding, indent="  ")
        else:
            print_text(("Caution: " if finding.tone == "warning" else "") + finding.text, "  ")


def print_text(text: str, indent: str = "") -> None:
    """Control characters go, so that users' text cannot steer the terminal."""
    clean = _CONTROL.sub(" ", text)
    _echo(textwrap.fill(clean, 100, initial_indent=indent, subsequent_indent=indent))


def print_table(table: "pd.DataFrame") -> None:
    _echo("\n" + table.to_string(index=False))


def _echo(text: str) -> None:
    """A terminal that has no ₹ or no Hindi gets a stand-in for them, and no error."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding))
