"""A survey's shares, which a column may give as percentages, fractions or counts of dogs."""

import re
from dataclasses import dataclass, field

import pandas as pd

from dogpop_core.records.forms.survey_figures import holds_shares, ignore, values_of, with_limits
from dogpop_core.records.language.measures import SHARES, names_the_intact, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.schema import problem_codes
from dogpop_core.text import _

_DIGITS = 12
_LARGEST_FRACTION = 2
"""Above it, a number among fractions was typed as a percentage. Below it, it is a mistake."""
_WIDEST_MARGIN = 0.2
_NO_COUNT_IS_SO_SMALL_A_PART = 2_000
"""Of more dogs than this, a bare 40 is a percentage."""


def read_shares(columns: Columns, sizes: pd.DataFrame) -> pd.DataFrame:
    """With their `margin`, and `counted` where only the counts that gave a share say it."""
    reader = _Shares(columns, sizes)
    frame = pd.DataFrame({name: reader.read(name) for name in SHARES})
    tallies = reader.tallies
    if {"females_sterilised", "males_sterilised"} <= tallies.keys() and "sterilised" not in tallies:
        both = tallies["sterilised"] = tallies["females_sterilised"] + tallies["males_sterilised"]
        known = frame[["females_sterilised", "males_sterilised"]].notna().all(axis=1)
        frame = frame.fillna({"sterilised": (both["part"] / both["whole"]).where(known)})
    frame["margin"] = pd.DataFrame(reader.margins, frame.index, dtype=float).max(axis=1)
    counted = tallies["sterilised"]["whole"] if "sterilised" in tallies else sizes["counted"]
    return frame.round(_DIGITS).assign(counted=sizes["counted"].fillna(counted))


@dataclass
class _Shares:
    columns: Columns
    sizes: pd.DataFrame
    tallies: dict[str, pd.DataFrame] = field(default_factory=dict)
    """For each share that was given as a count: its `part`, and the `whole` that was seen."""
    margins: dict[str, Series] = field(default_factory=dict)

    def read(self, name: str) -> Series:
        columns = self.columns
        if name not in columns:
            return columns.nothing("float64")
        places = sorted(columns.places(name), key=lambda p: names_the_intact(columns.heading(p)))
        place = max(places, key=lambda p: holds_shares(columns.profile, p))
        cells = with_limits(columns, place, name)
        bare = cells["value"][~cells["percent"]].dropna()
        told = columns.answers.qualifier(columns.heading(place))
        if told == "count" or not (told or holds_shares(columns.profile, place)):
            seen = self._seen(name, cells["value"])
            whole = seen.fillna(self.sizes["dogs"]) if name == "sterilised" else seen
            if told or self._are_counts(place, name, bare, seen, whole):
                self.tallies[name] = pd.DataFrame({"part": cells["value"], "whole": seen})
                return self._of_counts(place, name, cells["value"], whole)
        fractions = told == "fraction" if told else self._are_fractions(place, name, bare)
        share = self._of_shares(place, name, cells, fractions=fractions)
        if name == "lactating" or not names_the_intact(columns.heading(place)):
            return share
        heading = quoted(columns.heading(place))
        columns.note(_("The share sterilised was taken as 100% less {heading}.", heading=heading))
        return 1 - share

    def _seen(self, name: str, part: Series) -> Series:
        """The dogs that were looked at, of which this count is a part."""
        columns, sex = self.columns, name.removesuffix("sterilised")
        if name == "lactating":
            females = self.tallies.get("females_sterilised")
            return values_of(columns, "females", "counted") if females is None else females["whole"]
        whole = values_of(columns, sex[:-1], "counted") if sex else self.sizes["counted"]
        return (part + values_of(columns, f"{sex}intact", "counted")).fillna(whole)

    def _of_counts(self, place: int, name: str, part: Series, whole: Series) -> Series:
        share = part / whole.where(whole > 0)
        ignore(self.columns, (part > 0) & share.isna(), place, name, problem_codes.COUNT_OF_WHAT)
        ignore(self.columns, share > 1, place, name, problem_codes.MORE_THAN_COUNTED)
        return share.where(share <= 1)

    def _of_shares(self, place: int, name: str, cells: pd.DataFrame, *, fractions: bool) -> Series:
        # A spreadsheet keeps a typed 74.8% as 0.748, perhaps among cells that say 62.9.
        fraction = fractions & ~cells["percent"] & ~(cells["value"] > _LARGEST_FRACTION)
        share = cells["value"].where(fraction, cells["value"] / 100)
        ignore(self.columns, share > 1, place, name, problem_codes.SHARE_TOO_LARGE)
        if name != "lactating":
            margin = cells["margin"].where(cells["margin"] < _WIDEST_MARGIN, cells["margin"] / 100)
            half = (cells["high"] - cells["low"]) / 2
            self.margins[name] = margin.fillna(half.where(fraction, half / 100)).where(share <= 1)
        return share.where(share <= 1)

    def _are_counts(self, place: int, name: str, bare: Series, seen: Series, whole: Series) -> bool:
        """Whole numbers under a heading that does not say "%"."""
        columns = self.columns
        if bare.empty or (columns.heading(place) == name and bare.max() <= 100):
            return False
        others = [p for other in SHARES for p in columns.places(other) if p != place]
        tallied = any(clue.endswith("intact") for clue in columns.found)
        tallied |= not all(holds_shares(columns.profile, other) for other in others)
        if (bare > 100).mean() >= 0.5:
            return True
        if seen.notna().any() and (tallied or seen.max() < 100 or bare.max() > 100):
            return True
        if seen.isna().all() and not (whole < _NO_COUNT_IS_SO_SMALL_A_PART).any():
            return False
        return self._ask(place, name, bare.iloc[0], "count", "percent")

    def _are_fractions(self, place: int, name: str, bare: Series) -> bool:
        small = bare[(bare > 0) & (bare <= 1)]
        exact = bool((small.round(1) != small).any())
        if small.empty or (bare.max() > _LARGEST_FRACTION and not exact):
            return False
        percent = re.search("%|per ?cent", words_of(self.columns.heading(place)))
        if bare.max() <= _LARGEST_FRACTION and (
            exact or len(small) > 2 or not percent or self._beside_fractions()
        ):
            return True
        return self._ask(place, name, small.iloc[0], "fraction", "percent")

    def _beside_fractions(self) -> bool:
        """Whether another share plainly is one, as all are that a spreadsheet shows with a %."""
        places = (place for name in SHARES for place in self.columns.places(name))
        cells = (text for place in places for text in self.columns.profile.samples[place])
        return any(re.fullmatch(r"0[.,]\d+[1-9]", text) for text in cells)

    def _ask(self, place: int, name: str, example: float, *ways: str) -> bool:
        """Until it is answered, the first way holds."""
        heading, number = self.columns.heading(place), f"{example:g}"
        hundredfold = f"{100 * example:g}"
        labels = {
            "percent": _("{number}%", number=number),
            "fraction": _("{number}%", number=hundredfold),
            "count": _("{number} dogs", number=number),
        }
        options = tuple(mapped(labels[way], heading, f"{name}_as_{way}") for way in ways)
        text = _("What does {number} mean under {heading}?", number=number, heading=quoted(heading))
        self.columns.doubts.append(Doubt(f"unit {heading}", text, options, contradicts=True))
        return True
