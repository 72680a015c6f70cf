"""dogpop backup, restore and copies. All are safe while the server runs."""

import sys
from pathlib import Path

import click

from dogpop_core.cli.output import print_text
from dogpop_core.cli.source import FILE, data_option
from dogpop_core.errors import DogPopError
from dogpop_core.text import _, listed, number, sentences


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@data_option
@click.option("--programme", "name", metavar="NAME", help="Only this one, with no accounts.")
@click.option("--replace", is_flag=True, help="Write over FILE if it exists.")
def backup(file: Path, folder: Path, name: str | None, replace: bool) -> None:
    """Copy every programme and account to one file."""
    from dogpop_core.store import copies

    try:
        copies.back_up(folder, file, name, replace=replace)
    except copies.OccupiedError as occupied:
        _ask_before_replacing(occupied)
        copies.back_up(folder, file, name, replace=True)
    what, size = name or folder, number(file.stat().st_size / 1e6, 1)
    print_text(_("Backed up {what} to {file} ({size} MB).", what=what, file=file, size=size))


@click.command()
@click.argument("file", type=FILE)
@data_option
@click.option("--programme", "which", metavar="NAME", help="Add only this one from a backup.")
@click.option("--as", "name", metavar="NAME", help="Add the programme under another name.")
@click.option("--replace", is_flag=True, help="Replace all that is stored, keeping a copy of it.")
def restore(file: Path, folder: Path, which: str | None, name: str | None, replace: bool) -> None:
    """Bring back a backup, or add the programme in a downloaded file."""
    from dogpop_core.store import copies

    with copies.opened(click.format_filename(file), file) as copy:
        if which or name or not copy.whole:
            if replace:
                raise click.UsageError("One programme is only ever added. Rename it with --as.")
            added = copies.add_programme(folder, copy, which, name)
            print_text(_('Added the programme "{name}".', name=added))
            return
        try:
            kept = copies.restore(folder, copy, replace=replace)
        except copies.OccupiedError as occupied:
            _ask_before_replacing(occupied)
            kept = copies.restore(folder, copy, replace=True)
    what = listed(copy.programmes) if copy.programmes else _("the accounts")
    print_text(_("Restored {what} to {folder}.", what=what, folder=folder))
    if kept:
        print_text(_("What was there before is kept in {file}", file=kept))
        print_text(_("When all is well, remove it with dogpop copies remove."))
        print_text(_("Everyone is signed out. Accounts, roles and passwords are as in the backup."))
        print_text(_("Check them with dogpop people list."))


@click.group("copies")
def old_copies() -> None:
    """List and remove the copies kept before an upgrade or a restore."""


@old_copies.command("list")
@data_option
def list_copies(folder: Path) -> None:
    """Show the copies, which may hold what has been deleted since."""
    from dogpop_core.store.kept_copies import KeptCopies

    found = KeptCopies(folder).described()
    for file, about in found.items():
        click.echo(f"{file}: {about}")
    if not found:
        print_text(_("There are no old copies in {folder}.", folder=folder))


@old_copies.command()
@click.argument("files", nargs=-1, metavar="[NAME]...")
@data_option
@click.option("--all", "every", is_flag=True, help="Remove every one.")
def remove(files: tuple[str, ...], folder: Path, every: bool) -> None:
    """Remove copies for good. What is stored today stays."""
    from dogpop_core.store.kept_copies import KeptCopies

    if every == bool(files):
        raise click.UsageError("Give names from dogpop copies list, or else --all.")
    kept = KeptCopies(folder)
    if not (names := list(files or kept.described())):
        print_text(_("There are no old copies in {folder}.", folder=folder))
        return
    kept.remove(names)
    print_text(_("Removed for good: {files}.", files=listed(names)))


def _ask_before_replacing(occupied: DogPopError) -> None:
    if not sys.stdin.isatty():
        remedy = _("Nothing was changed. To replace it, add --replace.")
        raise DogPopError(sentences(*occupied.args, remedy))
    print_text(str(occupied))
    click.confirm(str(_("Replace it?")), abort=True)
