"""Each language's gettext catalogue, read from `locales/LANGUAGE.po` when it is first needed."""

import io
import re
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

ENGLISH = "en"
PSEUDO = "en_XA"
"""English with every letter accented, in which text that skipped the catalogue stands out."""
FOLDER = Path(__file__).with_name("locales")

_OWN_HEADER = re.compile(r'^"(X-[\w-]+): *(.*?)\\n"$', re.MULTILINE)
_ACCENTS = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "áƀçďéƒğĥíĵķĺɱñóþɋŕšţúʋŵẋýžÁƁÇĎÉƑĞĤÍĴĶĹṀÑÓÞɊŔŠŢÚƲŴẊÝŽ",
)


def languages() -> list[str]:
    """Those to offer a viewer."""
    return [ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po"))]


def known(language: str) -> bool:
    return language == PSEUDO or language in languages()


@cache
def locale_of(language: str) -> str:
    """Whose dates and lists it takes. The pseudo-language's have no Latin letter."""
    if language == PSEUDO:
        return "hi"
    return language if language != ENGLISH and known(language) else "en_GB"


def is_machine_made(language: str) -> bool:
    """As the catalogue's header says. A review takes that line out."""
    return _catalogue(language).info().get("x-machine-translation") == "yes"


def translated(language: str, text: str, plural: str, count: int, context: str) -> str:
    """The template in that language, or in English if the catalogue lacks it."""
    found = _catalogue(language)
    if not plural:
        text = found.pgettext(context, text) if context else found.gettext(text)
    else:
        text = found.ngettext(text, plural, count)
    if language != PSEUDO:
        return text
    return re.sub(r"(\{.*?\})|[^{]+", lambda part: part[1] or part[0].translate(_ACCENTS), text)


@cache
def _catalogue(language: str) -> NullTranslations:
    """Compiled in memory, so that a checkout needs no step of building."""
    if language == ENGLISH or language not in languages():
        return NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    text, compiled = (FOLDER / f"{language}.po").read_text("utf-8-sig"), io.BytesIO()
    write_mo(compiled, read_po(io.StringIO(text), language))
    compiled.seek(0)
    found = GNUTranslations(compiled)
    # Babel drops the lines of a header that it does not know.
    found.info().update((name.lower(), value) for name, value in _OWN_HEADER.findall(text))
    return found
