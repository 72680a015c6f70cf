"""The forms that a setting can take. Each reads its own text and refuses it in plain words."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from dogpop_core.errors import DogPopError
from dogpop_core.text import Text, _, listed, sentences

T = TypeVar("T")
N = TypeVar("N", bound=float | None)

_GROUPED_DIGITS = re.compile(r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?")


@dataclass(frozen=True, kw_only=True, eq=False)
class Setting(ABC, Generic[T]):
    """One fact or assumption. Its widget, its `--set` and its line in the report come from this."""

    name: str
    label: Text
    help: Text
    default: T
    unit: Text = ""
    source: Text = ""
    """Where the default comes from."""

    @abstractmethod
    def parse(self, text: str) -> T:
        """The value that `text` stands for, or a DogPopError."""

    def write(self, value: T) -> str:
        """Text that `parse` reads back as `value`."""
        return str(value)

    def shown(self, text: str | None) -> str | None:
        """What the history says of a stored text."""
        return text

    def _refusal(self, text: str, advice: Text) -> DogPopError:
        label, name = self.label, self.name
        what = _('{label} ({name}) cannot be "{text}".', label=label, name=name, text=text)
        return DogPopError(sentences(what, advice))


@dataclass(frozen=True, kw_only=True, eq=False)
class Number(Setting[N]):
    """A number from `low` to `high`. Declare it as `Number[float | None]` if it can be unset."""

    low: float = 0
    high: float
    step: float = 1
    percent: bool = False
    spread: tuple[float, float] | None = None
    """The 95% range of the default, where it is uncertain."""

    def parse(self, text: str) -> N:
        digits, divisor = text.strip(), 1
        if self.percent and digits.endswith("%"):
            digits, divisor = digits[:-1], 100
        if _GROUPED_DIGITS.fullmatch(digits):
            digits = digits.replace(",", "")
        try:
            value = float(digits) / divisor
        except ValueError:
            value = math.nan
        if not self.low <= value <= self.high:
            low, high = f"{self.low:,.15g}", f"{self.high:,.15g}"  # As they must be typed.
            raise self._refusal(text, _("Write a number from {low} to {high}.", low=low, high=high))
        return value  # type: ignore[return-value]  # N always includes float

    def write(self, value: N) -> str:
        return f"{value:.10g}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Share(Number[N]):
    """Held as a fraction, and shown and optionally typed as a percentage."""

    high: float = 1
    step: float = 0.01
    percent: bool = True


class Years(Number[float]):
    """How long something lasts. For life is written "lifelong", and held as infinity."""

    LIFELONG = "lifelong"

    def parse(self, text: str) -> float:
        if text.strip().casefold() in (self.LIFELONG, "life", "for life"):
            return math.inf
        try:
            return super().parse(text)
        except DogPopError as refusal:
            other = _('Or write "{word}".', word=self.LIFELONG)
            raise DogPopError(sentences(refusal.args[0], other)) from None

    def write(self, value: float) -> str:
        return self.LIFELONG if math.isinf(value) else super().write(value)


@dataclass(frozen=True, kw_only=True, eq=False)
class Line(Setting[str]):
    """One line of the user's own text."""

    default: str = ""
    longest: int = 80

    def parse(self, text: str) -> str:
        if len(line := " ".join(text.split())) > self.longest:
            raise self._refusal(line, _("Write at most {most} characters.", most=self.longest))
        return line


@dataclass(frozen=True, kw_only=True, eq=False)
class OneOf(Setting[str]):
    options: Mapping[str, Text]
    """Each value as it is stored, with the label that pages show for it."""

    def parse(self, text: str) -> str:
        for option in self.options:
            if option.casefold() == text.strip().casefold():
                return option
        raise self._refusal(text, _("Choose one of {names}.", names=listed(self.options, most=9)))


@dataclass(frozen=True, kw_only=True, eq=False)
class YesNo(Setting[bool]):
    def parse(self, text: str) -> bool:
        word = text.strip().casefold()
        if word not in {"yes", "true", "1", "no", "false", "0"}:
            raise self._refusal(text, _('Write "yes" or "no".'))
        return word in {"yes", "true", "1"}

    def write(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True, kw_only=True, eq=False)
class Day(Setting[date | None]):
    """A date. A year or a month alone stands for its first day."""

    def parse(self, text: str) -> date:
        parts = re.fullmatch(r"((?:19|20)\d\d)(?:-(\d\d?))?(?:-(\d\d?))?", text.strip())
        try:
            if parts:
                return date(*(int(part or 1) for part in parts.groups()))
        except ValueError:
            pass
        raise self._refusal(text, _("Write a date as YYYY-MM-DD."))
