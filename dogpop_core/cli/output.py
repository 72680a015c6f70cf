"""What commands print: JSON for programs, and wrapped sentences for people."""

import json
import re
import sys
import textwrap
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import click

from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.json_types import jsonable
from dogpop_core.text import Text, _

if TYPE_CHECKING:
    import pandas as pd

    from dogpop_core.analysis.programme import Programme

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_json(result: Mapping[str, Any]) -> None:
    click.echo(json.dumps(jsonable(result), indent=2, allow_nan=False))


def print_title(programme: "Programme") -> None:
    name: Text = programme.name
    name = _("{name} (simulated data)", name=name) if programme.simulated else name
    now = programme.now
    print_text(_("{name}, with records to {day}", name=name, day=now) if now else name)
    print_how_read(programme)


def print_how_read(programme: "Programme") -> None:
    if programme.records.notes:
        print_section(_("How the files were read"), programme.records.notes)


def print_section(title: Text, findings: Iterable[Finding | Text]) -> None:
    echo(click.style(f"\n{title}", bold=True))
    for said in findings:
        if isinstance(said, Finding):
            cautious = said.tone is Tone.CAUTION
            said = _("Caution: {finding}", finding=said.text) if cautious else said.text
        print_text(said, indent="  ")


def print_text(text: Text, indent: str = "") -> None:
    """Control characters go, so that users' text cannot steer the terminal."""
    clean = _CONTROL.sub(" ", str(text))
    echo(textwrap.fill(clean, 100, initial_indent=indent, subsequent_indent=indent))


def print_table(table: "pd.DataFrame") -> None:
    from dogpop_core.presentation.tables import worded

    echo("\n" + worded(table).to_string(index=False))


def echo(text: str) -> None:
    """A terminal that has no ₹ or no Hindi gets a stand-in for them, and no error."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding))
