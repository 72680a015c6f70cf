"""dogpop serve"""

import ipaddress
import os
from pathlib import Path

import click

from dogpop_core.cli.source import data_option


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), help="By default 8501, or the next free.")
@data_option
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(host: str, port: int | None, data: Path | None, no_browser: bool) -> None:
    """Open the dashboard."""
    from streamlit.web.cli import main as streamlit

    from dogpop_core.store import Store, default_folder
    from dogpop_core.ui import APP_FOLDER

    folder = (data or default_folder()).resolve()
    Store(folder)  # A folder that cannot be used is refused here, and not on the first page.
    os.environ["DOGPOP_DATA"] = str(folder)
    options = [f"--server.address={host}"]
    if port:
        options.append(f"--server.port={port}")
    if no_browser:
        options.append("--server.headless=true")
    if not _is_loopback(host):
        options.append("--server.allowedHosts=*")
    click.echo(f"Records are kept in {folder}")
    streamlit(["run", str(APP_FOLDER / "app.py"), *options], prog_name="streamlit")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.casefold() == "localhost"
