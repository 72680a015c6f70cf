"""The values that a field can take, as a drop-down list words them."""

from collections.abc import Callable, Iterable

from dogpop_core.text import _, english, pgettext
from dogpop_core.ui.escaping import worded_options

_WORDS = (
    pgettext("stored value", "yes"),
    pgettext("stored value", "no"),
    pgettext("stored value", "female"),
    pgettext("stored value", "male"),
    pgettext("stored value", "pup"),
    pgettext("stored value", "juvenile"),
    pgettext("stored value", "adult"),
    pgettext("stored value", "dog"),
    pgettext("stored value", "cat"),
    pgettext("stored value", "other"),
    pgettext("stored value", "released"),
    pgettext("stored value", "removed"),
    pgettext("stored value", "died"),
    pgettext("stored value", "not operated"),
    pgettext("stored value", "already sterilised"),
    pgettext("stored value", "spay"),
    pgettext("stored value", "castration"),
    pgettext("stored value", "sterilised"),
    pgettext("stored value", "vaccination only"),
    pgettext("stored value", "missed notch"),
    pgettext("stored value", "euthanasia"),
    pgettext("stored value", "treatment"),
    pgettext("stored value", "females_notched"),
    pgettext("stored value", "females_unnotched"),
    pgettext("stored value", "lactating"),
    pgettext("stored value", "males_notched"),
    pgettext("stored value", "males_unnotched"),
    pgettext("stored value", "pups"),
    pgettext("stored value", "unknown"),
    pgettext("stored value", "notched"),
    pgettext("stored value", "unnotched"),
)
NAMES = {english(word): word for word in _WORDS} | {"": _("(blank)")}


def worded_choices(choices: Iterable[str]) -> Callable[[str], str]:
    return worded_options({choice: NAMES.get(choice, choice) for choice in choices})
