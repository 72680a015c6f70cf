"""Bring the template and every catalogue up to the source. `make messages` runs this."""

import io
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from dogpop_core.text.catalogues import FOLDER

ROOT = Path(__file__).parents[2]
_SOURCES = ("dogpop_core", "pages")
_METHODS = (("**.py", "python"), ("**.html", "jinja2"))


def extracted() -> Catalog:
    """Each message with its files, and no line numbers, which would change with every edit."""
    found = Catalog(project="DogPop", header_comment="# DogPop's messages.", fuzzy=False)
    for folder in _SOURCES:
        for file, _line, text, _notes, context in extract_from_dir(ROOT / folder, _METHODS):
            found.add(text, locations=[(f"{folder}/{file}", 0)], context=context)
    return found


def updated(catalogue: str, template: Catalog) -> str:
    """With the template's messages. A reworded one starts empty, as its meaning may be new."""
    # Babel would drop the header's lines that it does not know, and date it anew.
    header, old = catalogue.partition("\n\n")[0].rstrip(), read_po(io.StringIO(catalogue))
    new = Catalog(locale=old.locale)
    new.mime_headers = old.mime_headers
    for wanted in filter(lambda message: message.id, template):
        known = old.get(wanted.id, wanted.context)
        known = known if known and known.id == wanted.id else Message(wanted.id)
        new.add(
            wanted.id,
            known.string,
            wanted.locations,
            known.flags & {"fuzzy"},
            user_comments=known.user_comments,
            context=wanted.context,
        )
    return f"{header}\n\n{_written(new, omit_header=True)}"


def _written(catalogue: Catalog, *, omit_header: bool = False) -> str:
    for message in catalogue:
        message.flags.discard("python-format")  # Babel sees a placeholder in "95% range".
    output = io.BytesIO()
    write_po(output, catalogue, 0, omit_header=omit_header, sort_output=True, include_lineno=False)
    return output.getvalue().decode().rstrip() + "\n"


def main() -> None:
    template = extracted()
    (ROOT / "messages.pot").write_text(_written(template), "utf-8")
    for path in sorted(FOLDER.glob("*.po")):
        path.write_text(updated(path.read_text("utf-8"), template), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
