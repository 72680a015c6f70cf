"""dogpop people: accounts, for whoever can use the server's own command line."""

from pathlib import Path

import click

from dogpop_core.cli.output import print_text
from dogpop_core.cli.source import data_option
from dogpop_core.text import _


@click.group()
def people() -> None:
    """List, add and remove accounts, and reset a lost password."""


@people.command("list")
@data_option
def list_people(folder: Path) -> None:
    """Show everyone, with their roles."""
    from dogpop_core.store.roles import NOUNS
    from dogpop_core.store.teams import Teams

    everyone = Teams(folder).everyone()
    for person, roles in everyone.items():
        each = [_("{role} of {name}", role=NOUNS[role], name=name) for name, role in roles.items()]
        held = ", ".join(map(str, each)) or _("in no programme")
        held = _("manages every programme") if person.manages_all else held
        print_text(f"{person.name}: {held}")
    if not everyone:
        print_text(_("There are no accounts."))


@people.command("add-manager")
@click.argument("name")
@data_option
def add_manager(name: str, folder: Path) -> None:
    """Add a manager of every programme. Asks for their password."""
    from dogpop_core.store.accounts import Accounts

    person = Accounts(folder).add(name, _new_password(), manages_all=True)
    print_text(_("{name} can now sign in, and manages every programme.", name=person.name))


@people.command("reset-password")
@click.argument("name")
@data_option
def reset_password(name: str, folder: Path) -> None:
    """Set a new password, and sign the person out everywhere."""
    from dogpop_core.store.accounts import Accounts

    accounts = Accounts(folder)
    person = accounts.called(name)
    accounts.set_password(person.name, _new_password())
    print_text(_("{name} has a new password, and is signed out everywhere.", name=person.name))


@people.command()
@click.argument("name")
@data_option
def remove(name: str, folder: Path) -> None:
    """Close an account. Its uploads stay."""
    from dogpop_core.store.accounts import Accounts

    Accounts(folder).remove(name)
    print_text(_("{name} can no longer sign in.", name=name))


def _new_password() -> str:
    """Never an option, which would stay in the shell's history and show in the process list."""
    return str(click.prompt(str(_("New password")), hide_input=True, confirmation_prompt=True))
