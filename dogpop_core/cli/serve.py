"""dogpop serve"""

import os
import runpy
import sys
from pathlib import Path

import click

from dogpop_core.cli.source import data_option
from dogpop_core.text import _
from dogpop_core.text.catalogues import languages


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), help="By default 8501, or the next free.")
@data_option
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option(
    "--require-sign-in",
    is_flag=True,
    help="Ask for sign-in on loopback too. On any other address it is always asked for.",
)
@click.option(
    "--public-host",
    "public_hosts",
    multiple=True,
    metavar="NAME",
    help="The name by which people reach a proxy in front of DogPop. Turns sign-in on.",
)
@click.option(
    "--language",
    type=click.Choice(languages()),
    help="The language for viewers who have chosen none. By default English.",
)
def serve(
    host: str,
    port: int | None,
    folder: Path,
    no_browser: bool,
    require_sign_in: bool,
    public_hosts: tuple[str, ...],
    language: str | None,
) -> None:
    """Open the dashboard."""
    from dogpop_core.store import Store
    from dogpop_core.ui import APP_FOLDER
    from dogpop_core.ui.web.exposure import PUBLIC_HOSTS, REQUIRE_SIGN_IN

    folder = folder.resolve()
    Store(folder).programmes()  # A damaged or newer store is refused here, not on the first page.
    os.environ["DOGPOP_DATA"] = str(folder)
    if require_sign_in:
        os.environ[REQUIRE_SIGN_IN] = "1"
    if public_hosts:
        os.environ[PUBLIC_HOSTS] = ",".join(public_hosts)
    if language:
        os.environ["DOGPOP_LANGUAGE"] = language
    options = [f"--server.address={host.strip('[]')}"]
    if port:
        options.append(f"--server.port={port}")
    if no_browser:
        options.append("--server.headless=true")
    click.echo(_("Records are kept in {folder}", folder=folder))
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "app.py"), *options]
    runpy.run_module("streamlit", run_name="__main__")
