"""What happens once, as the server starts."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import click
import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.store import default_folder
from dogpop_core.store.teams import Teams
from dogpop_core.text import _
from dogpop_core.ui import log, session
from dogpop_core.ui.web.exposure import Exposure, exposure


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    log.keep_in(default_folder())
    session.start_fitting_ahead()
    if not (exposed := exposure()).local:
        click.echo(_("Sign-in is required. Visitors see only the demo."))
        try:
            _offer_first_manager(exposed)
        except DogPopError as refusal:
            click.echo(refusal, err=True)
    yield


def _offer_first_manager(exposed: Exposure) -> None:
    """Only someone who can read the server's own output can become its first manager."""
    if token := Teams(default_folder()).invite_first_manager():
        offer = _("To become the first manager, open this link. It works once.")
        click.echo(f"\n{offer}\n\n  {_site(exposed)}/join?token={token}\n")


def _site(exposed: Exposure) -> str:
    if exposed.public_hosts:
        return f"https://{exposed.public_hosts[0]}"
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = "localhost" if exposed.address in (None, "", "0.0.0.0", "::") else str(exposed.address)
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"
