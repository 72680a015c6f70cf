"""Every fact and assumption that a programme can set, with its unit, range, default and source.

Each topic is a module here that declares its settings, in the order in which they are shown.
"""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, TypeVar, cast

from dogpop_core.errors import DogPopError
from dogpop_core.settings import (
    budget,
    city,
    jaipur,
    owned_dogs,
    prices,
    programme,
    proposal,
    reading,
    surveys,
)
from dogpop_core.settings.definition import Setting
from dogpop_core.text import Text, Voice, _, listed, sentences, voice

T = TypeVar("T")

TOPICS: dict[Text, list[Setting[Any]]] = {
    topic.TOPIC: [each for each in vars(topic).values() if isinstance(each, Setting)]
    for topic in (programme, prices, budget, proposal, city, jaipur, surveys, owned_dogs, reading)
}
BY_NAME = {setting.name: setting for topic in TOPICS.values() for setting in topic}


class Settings:
    """The values that a user has set, over the defaults. Empty text leaves a setting unset."""

    def __init__(self, texts: Mapping[str, str] | None = None) -> None:
        self.texts = {name: text for name, text in (texts or {}).items() if text.strip()}
        self._values = {name: _named(name).parse(text) for name, text in self.texts.items()}

    def __getitem__(self, setting: Setting[T]) -> T:
        return cast(T, self._values.get(setting.name, setting.default))

    def is_set(self, setting: Setting[Any]) -> bool:
        return setting.name in self._values

    def voice(self, language: str | None = None) -> Voice:
        """The programme's way with numbers and money, in this language or the one in use."""
        style, currency = self[programme.NUMBER_STYLE], self[programme.CURRENCY]
        return Voice(language or voice().language, style, currency)

    def updated(self, texts: Mapping[str, str]) -> "Settings":
        return Settings({**self.texts, **texts})


def _named(name: str) -> Setting[Any]:
    if name not in BY_NAME:
        hint = _("The settings are {names}.", names=listed(BY_NAME))
        if close := get_close_matches(name, BY_NAME, n=1):
            hint = _('Did you mean "{name}"?', name=close[0])
        raise DogPopError(sentences(_('There is no setting called "{name}".', name=name), hint))
    return BY_NAME[name]
