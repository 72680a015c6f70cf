"""Print again what a command printed before, while its stored programme has not changed."""

from collections.abc import Callable
from contextlib import redirect_stdout
from functools import wraps
from io import StringIO
from typing import Any

import click

from dogpop_core.cli.output import echo
from dogpop_core.text import voice


def replayed(command: Callable[..., None]) -> Callable[..., None]:
    """For a command with the SOURCE options that only prints, and names no person.

    A replay loads neither the records nor the models. A refusal is never kept.
    """

    @wraps(command)
    def run(**options: Any) -> None:
        from dogpop_core.cache import kept, key_of, prepared
        from dogpop_core.store import DEMO, Access, Store
        from dogpop_core.store.programmes import name_key

        name, folder = options["name"], options["folder"]
        if options["files"] or not name:
            command(**options)
            return
        context = click.get_current_context()
        stored = Access(folder, local=True).standing().revisions | {DEMO: DEMO}
        revision = {name_key(each): stamp for each, stamp in stored.items()}.get(name_key(name))

        def printed() -> bytes:
            colour, context.color = context.color, True  # `echo` drops it later, if it must.
            with redirect_stdout(StringIO()) as output:
                command(**options)
            context.color = colour
            return output.getvalue().encode(errors="replace")

        cache = prepared(Store(folder).cache(name)) if revision else None
        key = key_of(context.command.name, options, revision, voice())
        echo(kept(cache, key, printed).decode().removesuffix("\n"))

    return run
