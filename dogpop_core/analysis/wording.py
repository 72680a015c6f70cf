"""Numbers, shares, money and dates as the programme's readers write them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd
from babel import Locale
from babel.numbers import format_decimal, get_currency_symbol

from dogpop_core.models.estimate import Estimate
from dogpop_core.records.schema.areas import natural_order as natural_order

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
SHORT_MONTHS = tuple(month[:3] for month in MONTHS)

_LOCALES = {
    "indian": Locale("en", "IN"),
    "comma": Locale("en"),
    "point": Locale("de"),
    "space": Locale("fr"),
}
_LAKHS = ((10**7, "crore"), (10**5, "lakh"))
_MILLIONS = ((10**9, "billion"), (10**6, "million"))


@dataclass(frozen=True)
class Words:
    style: str = "indian"
    currency: str = "INR"

    def number(self, value: float, decimals: int = 0) -> str:
        """Such as "12,50,000", or "0.93" with two decimals."""
        # The nudge rounds a half up, as people do, and adding zero turns -0 into 0.
        rounded = round(float(value) * (1 + 1e-14), decimals) + 0.0
        text = format_decimal(rounded, locale=_LOCALES[self.style], decimal_quantization=False)
        if decimals <= 0:
            return text
        point = self.separators[0]
        whole, _, fraction = text.partition(point)
        return whole + point + fraction.ljust(decimals, "0")

    @property
    def separators(self) -> str:
        """The decimal mark, then the mark between thousands."""
        return {"point": ",.", "space": ", "}.get(self.style, ".,")

    @property
    def digit_groups(self) -> tuple[int, int]:
        """How many digits stand in a number's last group, and in each group before it."""
        last, others = _LOCALES[self.style].decimal_formats[None].grouping
        return last, others

    def count(self, value: float, noun: str, plural: str = "") -> str:
        """Such as "1 surgery", "412 surgeries"."""
        return f"{self.number(value)} {noun if round(value) == 1 else plural or noun + 's'}"

    def rough(self, value: float, figures: int = 3) -> str:
        """A count cut to a few significant figures: "18,900"."""
        return self.number(round(value, min(0, figures - 1 - _magnitude(value))))

    def share(self, value: float, decimals: int = 0) -> str:
        return self.number(100 * value, decimals) + "%"

    def exact(self, value: float, percent: bool = False) -> str:
        """With only the decimals that it needs for three figures: "42", "0.475", "2.5%"."""
        shown = value * 100 if percent else value
        most = min(max(2 - _magnitude(shown), 0), 1 if percent and abs(shown) >= 1 else 3)
        decimals = next(d for d in range(most + 1) if round(shown, d) == round(shown, most))
        return self.number(shown, decimals) + "%" * percent

    def money(self, amount: float, figures: int | None = None) -> str:
        """In full, or cut to `figures` significant figures as it is spoken: "₹1.94 crore"."""
        if figures is None or abs(amount) < 100:
            digits = self.number(amount, 2 if abs(amount) < 100 and amount != round(amount) else 0)
        else:
            amount = round(amount, min(0, figures - 1 - _magnitude(amount)))
            large = _LAKHS if self.style == "indian" else _MILLIONS
            size, name = next(((s, n) for s, n in large if abs(amount) >= s), (1, ""))
            scaled = format_decimal(amount / size, locale=_LOCALES[self.style])
            digits = f"{scaled}\N{NO-BREAK SPACE}{name}".strip()
        symbol = get_currency_symbol(self.currency, locale=_LOCALES["comma"])
        return f"{symbol}\N{NO-BREAK SPACE}{digits}" if symbol[-1].isalpha() else symbol + digits

    def counter(self, estimate: Estimate) -> Callable[[float], str]:
        """Writes counts to two significant figures, or to three if the range is too narrow."""
        magnitude = _magnitude(estimate.value)
        low, high = estimate.limits or (0, math.inf)
        figures = 2 if high - low >= 4 * 10 ** (magnitude - 1) else 3
        places = min(0, figures - 1 - magnitude)
        # A limit far below the value gets one more place, so that it does not become 0.
        return lambda value: self.number(
            round(value, min(0, places + (abs(value) < 10 ** (1 - places))))
        )

    def about(self, estimate: Estimate, noun: str = "") -> str:
        """Such as "about 19,000 adult dogs (16,000 to 22,000)"."""
        return "about " + _with_range(estimate, self.counter(estimate), noun)

    def share_range(self, estimate: Estimate, noun: str = "", decimals: int = 0) -> str:
        """Such as "56% of adult females (52% to 61%)"."""
        return _with_range(estimate, lambda value: self.share(value, decimals), noun)

    def number_range(self, estimate: Estimate, noun: str = "", decimals: int = 2) -> str:
        """Such as "0.93 litters a year (0.89 to 0.98)"."""
        return _with_range(estimate, lambda value: self.number(value, decimals), noun)

    @staticmethod
    def span(estimate: Estimate, write: Callable[[float], str]) -> str:
        """The range alone, with open limits in words. Empty for a value taken as exact."""
        low, high = estimate.low, estimate.high
        if low is None:
            return "no limits can be set" if high is None else f"at most {write(high)}"
        if high is None:
            return f"at least {write(low)}, with no upper limit"
        return "" if write(low) == write(high) else f"{write(low)} to {write(high)}"

    @staticmethod
    def day(when: date) -> str:
        return f"{when.day} {MONTHS[when.month - 1]} {when.year}"

    @staticmethod
    def month(when: date) -> str:
        return f"{MONTHS[when.month - 1]} {when.year}"

    @staticmethod
    def day_of_year(day: float) -> str:
        """Such as "23 November" for day 327. Days outside 1 to 365 wrap round."""
        when = date(2001, 1, 1) + timedelta(days=(round(day) - 1) % 365)
        return f"{when.day} {MONTHS[when.month - 1]}"

    @staticmethod
    def area(name: str) -> str:
        """An area's name inside a sentence, where a bare "12" would read as a count."""
        return name if any(character.isalpha() for character in name) else f"area {name}"

    @staticmethod
    def listed(items: Sequence[str], most: int | None = None) -> str:
        """Such as "A, B and C", or "A, B and 3 more" if at `most` two are to be named."""
        if most and len(items) > most:
            items = [*items[:most], f"{len(items) - most} more"]
        return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def runs_of(months: Sequence[pd.Period], most: int = 4) -> str:
    """Such as "March 2024 and June 2024 to August 2024"."""
    present = set(months)
    starts = [month for month in months if month - 1 not in present]
    ends = [month for month in months if month + 1 not in present]
    runs = [
        " to ".join(Words.month(month.start_time) for month in dict.fromkeys(run))
        for run in zip(starts, ends, strict=True)
    ]
    return Words.listed(runs if len(runs) <= most else [*runs[: most - 1], "other months"])


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value))) if value else 0


def _with_range(estimate: Estimate, write: Callable[[float], str], noun: str) -> str:
    span = Words.span(estimate, write)
    return " ".join(filter(None, [write(estimate.value), noun, span and f"({span})"]))
