"""What readers are told about the languages on offer."""

from dogpop_core.text import formats
from dogpop_core.text.catalogues import is_machine_made, languages
from dogpop_core.text.message import _
from dogpop_core.text.voice import Text, voice


def language_names() -> dict[str, str]:
    """Each by its code, named in its own words."""
    return {language: formats.language_name(language) for language in languages()}


def translation_note() -> Text:
    """A line for each page and document in the language in use. It is empty once reviewed."""
    note = _("This is a machine translation. If in doubt, check the English.")
    return note if is_machine_made(voice().language) else ""
