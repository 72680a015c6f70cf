"""Prices that hold from a date on, as a new contract's do."""

import re
from dataclasses import dataclass
from datetime import date

from dogpop_core.errors import DogPopError
from dogpop_core.settings import programme
from dogpop_core.settings.definition import Day, Number, Setting
from dogpop_core.text import Text, _

TOPIC = _("Prices with dates")

Changes = tuple[tuple[date, float], ...]
"""Each new price with its first day, the earliest first."""


@dataclass(frozen=True, kw_only=True, eq=False)
class LaterPrices(Setting[Changes]):
    """Written as "2025-04-01: 1600; 2026-04-01: 1750"."""

    price: Number[float]
    """What holds before the first of the dates."""

    def parse(self, text: str) -> Changes:
        day = Day(name=self.name, label=self.label, help=self.help, default=None)
        changes: dict[date, float] = {}
        for part in filter(str.strip, re.split(r"[;\n]|,(?= ?\d{4}[-:=])", text)):
            try:
                when, amount = re.split(r"[:=]", part)
                first, price = day.parse(when), self.price.parse(amount)
            except (ValueError, DogPopError):
                advice = _(
                    "Write each date with its price, as in 2025-04-01: 1600; 2026-04-01: 1750."
                )
                raise self._refusal(text, advice) from None
            if changes.setdefault(first, price) != price:
                raise self._refusal(text, _("It gives two prices from {day}.", day=first))
        return tuple(sorted(changes.items()))

    def write(self, value: Changes) -> str:
        return "; ".join(f"{day}: {self.price.write(price)}" for day, price in sorted(value))


def _later(price: Number[float], label: Text) -> LaterPrices:
    help = _("Each price holds from its date until the next. Earlier work keeps its old price.")
    return LaterPrices(name=f"{price.name}_from", label=label, help=help, default=(), price=price)


SPAY_COST_FROM = _later(programme.SPAY_COST, _("Later costs of one spay"))
CASTRATION_COST_FROM = _later(programme.CASTRATION_COST, _("Later costs of one castration"))
VACCINATION_COST_FROM = _later(
    programme.VACCINATION_COST, _("Later costs of one vaccination without surgery")
)
