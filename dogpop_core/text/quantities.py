"""Numbers and estimates as arguments: what kind each is, and how far it is rounded."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import TYPE_CHECKING, Literal, TypeAlias

from dogpop_core.text import formats
from dogpop_core.text.message import _
from dogpop_core.text.voice import Phrase, Text, Voice

if TYPE_CHECKING:
    from dogpop_core.models.estimate import Estimate

Amount: TypeAlias = "float | Estimate"


@dataclass(frozen=True)
class Quantity(Phrase):
    """By itself it reads "0.93 (0.89 to 0.98)". Its `value` and `range` can be set apart."""

    kind: str
    amount: float
    digits: int = 0
    limits: tuple[float | None, float | None] | None = None
    part: Literal["all", "range", "span"] = "all"

    @property
    def value(self) -> "Quantity":
        return replace(self, limits=None)

    @property
    def range(self) -> "Quantity":
        """In brackets. It is empty for a value that is taken as exact."""
        return replace(self, part="range")

    @property
    def span(self) -> "Quantity":
        """The range without its brackets."""
        return replace(self, part="span")

    def worded(self, voice: Voice) -> str:
        def write(amount: float) -> str:
            return WRITERS[self.kind](amount, self.digits, voice)

        span = voice.word(_span(*self.limits, write)) if self.limits else ""
        if self.part == "span":
            return span
        bracketed = span and f"({span})"
        return bracketed if self.part == "range" else f"{write(self.amount)} {bracketed}".strip()


def number(amount: Amount, decimals: int = 0) -> Quantity:
    return _quantity("number", amount, decimals)


def share(amount: Amount, decimals: int = 0) -> Quantity:
    """From 0 to 1, written as a percentage."""
    return _quantity("share", amount, decimals)


def exact(amount: Amount, percent: bool = False) -> Quantity:
    """With only the decimals that it needs for three figures: "42", "0.475", "2.5%"."""
    return _quantity("exact share" if percent else "exact", amount)


def about(amount: Amount, figures: int = 2) -> Quantity:
    """A count cut to significant figures. An estimate whose range is narrow gets one more."""
    found = _quantity("about", amount)
    low, high = found.limits or (None, None)
    magnitude = _magnitude(found.amount)
    narrow = low is not None and high is not None and high - low < 4 * 10 ** (magnitude - 1)
    return replace(found, digits=min(0, figures + narrow - 1 - magnitude))


def money(amount: Amount, figures: int = 0) -> Quantity:
    """In full, or cut to `figures` significant figures as it is spoken: "₹1.94 crore"."""
    return _quantity("money", amount, figures)


def money_to_pay(amount: float, decimals: int) -> Quantity:
    """To the last coin, as in a claim: "$118.58"."""
    return _quantity("money to pay", amount, decimals)


def day_of_year(day: Amount) -> Quantity:
    """Such as "23 November" for day 327. Days outside 1 to 365 wrap round."""
    return _quantity("day of year", day)


class _CurrencyCode(Phrase):
    def worded(self, voice: Voice) -> str:
        return voice.currency


CURRENCY_CODE = _CurrencyCode()
"""The programme's own, such as "INR"."""


def _quantity(kind: str, amount: Amount, digits: int = 0) -> Quantity:
    # Estimate is known by its shape, since importing it would load numpy.
    if hasattr(amount, "low") and hasattr(amount, "high") and hasattr(amount, "value"):
        return Quantity(kind, float(amount.value), digits, (amount.low, amount.high))
    return Quantity(kind, float(amount), digits)


def _span(low: float | None, high: float | None, write: Callable[[float], str]) -> Text:
    if low is None:
        return _("no limits can be set") if high is None else _("at most {high}", high=write(high))
    if high is None:
        return _("at least {low}, with no upper limit", low=write(low))
    first, last = write(low), write(high)
    return "" if first == last else _("{low} to {high}", low=first, high=last)


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value))) if value else 0


def _number(amount: float, decimals: int, voice: Voice) -> str:
    return formats.decimal(amount, decimals, voice.style)


def _shortest(amount: float, most: int, voice: Voice) -> str:
    decimals = next(d for d in range(most + 1) if round(amount, d) == round(amount, most))
    return _number(amount, decimals, voice)


def _exact(amount: float, voice: Voice, most: int = 3) -> str:
    return _shortest(amount, min(max(2 - _magnitude(amount), 0), most), voice)


def _exact_share(amount: float, _digits: int, voice: Voice) -> str:
    return _exact(100 * amount, voice, 1 if abs(100 * amount) >= 1 else 3) + "%"


def _about(amount: float, places: int, voice: Voice) -> str:
    # A limit far below the value gets one more place, so that it does not become 0.
    return _number(round(amount, min(0, places + (abs(amount) < 10 ** (1 - places)))), 0, voice)


def _money(amount: float, figures: int, voice: Voice) -> str:
    symbol = formats.currency_symbol(voice.currency)
    if not figures or abs(amount) < 100:
        coins = abs(amount) < 100 and amount != round(amount)
        return symbol + _number(amount, 2 * coins, voice)
    amount = round(amount, min(0, figures - 1 - _magnitude(amount)))
    sizes = (10**7, 10**5) if voice.style == "indian" else (10**9, 10**6)
    size = next((size for size in sizes if abs(amount) >= size), 1)
    digits = symbol + _shortest(amount / size, 3, voice)
    spoken: dict[int, Text] = {
        1: digits,
        10**5: _("{amount} lakh", amount=digits),
        10**6: _("{amount} million", amount=digits),
        10**7: _("{amount} crore", amount=digits),
        10**9: _("{amount} billion", amount=digits),
    }
    said = formats.large_unit(digits, abs(amount) / size, size, voice.language) or spoken[size]
    return voice.word(said).replace(" ", "\N{NO-BREAK SPACE}")


def _day_of_year(day: float, _digits: int, voice: Voice) -> str:
    when = date(2001, 1, 1) + timedelta(days=(round(day) - 1) % 365)
    return formats.dated(when, "day of year", voice.language)


WRITERS: dict[str, Callable[[float, int, Voice], str]] = {
    "number": _number,
    "share": lambda amount, decimals, voice: _number(100 * amount, decimals, voice) + "%",
    "exact": lambda amount, _digits, voice: _exact(amount, voice),
    "exact share": _exact_share,
    "about": _about,
    "money": _money,
    "money to pay": lambda amount, decimals, voice: (
        formats.currency_symbol(voice.currency) + _number(amount, decimals, voice)
    ),
    "day of year": _day_of_year,
}
"""By kind. The kinds are stored with messages, so none may be renamed."""
