"""Which of a file's rows are on file already, which correct a stored row, and which are new."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np
import numpy.typing as npt
import pandas as pd

from dogpop_core.records.merge import late_cells
from dogpop_core.records.schema.areas import place_key
from dogpop_core.records.schema.kinds import AREAS, MONTHLY_TOTALS, Kind
from dogpop_core.records.schema.tables import DETAIL, TAG, joined_names
from dogpop_core.records.writing.rows_to_mend import MENDED_FILE, SHEET_PREFIX

Ints = npt.NDArray[np.int64]
Mask = npt.NDArray[np.bool_]


class Choice(StrEnum):
    """What to do with rows that have no dog_id and only partly match what is on file."""

    ADD = "add"
    REPLACE = "replace"


@dataclass(frozen=True, eq=False)
class Comparison:
    """One table of a file, set against the stored rows of its kind."""

    kind: Kind
    added: pd.DataFrame
    corrected: pd.DataFrame
    superseded: pd.DataFrame
    """The stored rows that the corrected rows replace, in the same order."""
    removed: pd.DataFrame
    unchanged: int
    rivals: pd.DataFrame
    """Stored rows that may or may not be the file's own dogs: only the user can say."""
    absent: pd.DataFrame
    """Rows that stay on file, though this file repeats most of the import that they came in."""


def place_fields(kind: Kind) -> list[str]:
    """The fields that say when and where."""
    usual = (kind.date_field, "day", "area")
    return [name for name in kind.key or usual if name and name in kind.names]


def key_fields(kind: Kind) -> list[str]:
    return ["dog_id", *place_fields(kind)]


def tagged(rows: pd.DataFrame) -> Mask:
    return rows["dog_id"].notna().to_numpy() if "dog_id" in rows else np.zeros(len(rows), bool)


def codes(fields: Sequence[str], *frames: pd.DataFrame) -> list[Ints]:
    """A number for each row of each frame, equal where the rows agree in these fields."""
    code = np.zeros(sum(map(len, frames)), np.int64)
    for name in fields:
        column = pd.concat([frame[name] for frame in frames], ignore_index=True)
        if name == "dog_id":  # Saved anew by a spreadsheet, 007 has become 7.
            column = column.str.upper().str.lstrip("0")
        values, distinct = pd.factorize(column)
        code = pd.factorize(code * (len(distinct) + 1) + values + 1)[0].astype(np.int64)
    return np.split(code, np.cumsum([len(frame) for frame in frames])[:-1])


def compare(
    kind: Kind, stored: pd.DataFrame, rows: pd.DataFrame, choice: Choice | None
) -> Comparison:
    """Set a file's rows against stored ones, whose column `source` says which import each is from.

    An open question is left in `rivals`, and the rows in doubt are counted as added.
    """
    if kind is AREAS:
        spelt = {place_key(area): area for area in stored["area"]}
        rows = rows.assign(area=rows["area"].map(lambda area: spelt.get(place_key(area), area)))
    stored = stored[_in_span(kind, stored, rows)]
    if stored.empty:
        none = rows.iloc[:0]
        return Comparison(kind, rows, none, stored, stored, 0, stored, stored)
    if kind is AREAS:
        rows = _filled_in(stored, rows)
    pairs = _Pairs(kind, stored, rows)
    if kind.key and (kind is not MONTHLY_TOTALS or (choice is None and _are_whole(stored, rows))):
        pairs.join_by_key()
        return pairs.result(replacing=False)
    if "dog_id" in kind.names:
        pairs.join_by_tag()
    doubted = pairs.join_repeated_imports()
    result = pairs.result(replacing=choice is Choice.REPLACE)
    return replace(result, rivals=stored[doubted])


def _filled_in(stored: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Each area with what is on file for its blanks, so that a list and a map add up."""
    known = stored.drop_duplicates("area", keep="last").set_index("area")
    known = known.reindex(rows["area"]).set_axis(rows.index)
    filled = rows.assign(**{n: rows[n].fillna(known[n]) for n in AREAS.names if n != "area"})
    names = map(joined_names, known["other_names"], rows["other_names"])
    return filled.assign(other_names=pd.Series(list(names), rows.index, "str"))


def _are_whole(stored: pd.DataFrame, totals: pd.DataFrame) -> bool:
    """Whether each total is all that its period had. Some days or one sex may be a part to add."""
    if DETAIL in totals or _mended(totals).any():
        return False
    old, new = codes(MONTHLY_TOTALS.key, stored, totals)
    both = stored[np.isin(old, new)], totals[np.isin(new, old)]
    sexes = [{name for name in ("spayed", "castrated") if rows[name].sum()} for rows in both]
    return not (all(sexes) and sexes[0].isdisjoint(sexes[1]))


class _Pairs:
    """Pairs each row of a file with at most one stored row, surest evidence first."""

    def __init__(self, kind: Kind, stored: pd.DataFrame, rows: pd.DataFrame) -> None:
        self.kind, self.stored, self.rows = kind, stored, rows
        self.whole = codes(kind.names, stored, rows)
        self.looks = codes([name for name in kind.names if name != "dog_id"], stored, rows)
        self.late = late_cells.late_fields(kind, stored, rows)
        self._agreeing: dict[frozenset[str], list[Ints]] = {}
        self.has_tag = tagged(rows)
        self.knows_less = ~self.has_tag
        self.sources = stored["source"].to_numpy()
        self.partner = np.full(len(rows), -1)
        self.free = np.ones(len(stored), bool)
        self.outdated = ~self.free
        self.in_scope = _in_scope(kind, stored, rows)
        # A file that gives tags at all would have given a tagged dog its tag.
        self.candidates = self.in_scope & ~(tagged(stored) & self.has_tag.any())
        if _mended(rows).all():
            # They were left out of the file whose other rows are on file, so they are other dogs.
            self.candidates &= _mended(stored)

    def join_by_key(self) -> None:
        """A row replaces all that is on file for the same time and place."""
        keys = codes(self.kind.key, self.stored, self.rows)
        for code in (self.whole, keys):
            self._join(*self._pair(code, self.free, self.partner < 0))
        changed = self.whole[0][self.partner] != self.whole[1]
        self.outdated = self.free & np.isin(keys[0], keys[1][changed])

    def join_by_tag(self) -> None:
        keys = key_fields(self.kind)
        for code in (self.whole, codes(keys, self.stored, self.rows)):
            self._join(*self._pair(code, self.free, self.has_tag))
        if TAG in self.stored and TAG in self.rows:
            self._join_tattooed_since()

    def _join_tattooed_since(self) -> None:
        """A dog that went by its tag has since been given its tattoo, or the file is from before.

        Tags are set against tags alone, since a tattoo and a tag can share a number by chance.
        """
        both = self.stored, self.rows
        keys = [*key_fields(self.kind), *{"sex"} & set(self.kind.names)]
        code = codes(keys, *(frame.assign(dog_id=frame[TAG]) for frame in both))
        was_bare, is_bare = ((frame[TAG] == frame["dog_id"]).to_numpy(bool) for frame in both)
        self._join(*self._pair(code, self.free & was_bare, self.rows[TAG].notna().to_numpy()))
        old, new = self._pair(code, self.free, is_bare)
        self._join(old, new)
        self.knows_less[new] = True

    def join_repeated_imports(self) -> Mask:
        """Pair up each earlier import that the file holds whole. Returns the rows left in doubt.

        Judging import by import lets two vets each send a growing workbook for the same ward.
        Oldest first, so that a file sent again meets what it met before, and then its own rows.
        """
        others = self.sources[self.free & self.in_scope & ~self.candidates]
        partial = []
        for source in np.unique(self.sources[self.free & self.candidates]):
            earlier = self.free & self.candidates & (self.sources == source)
            # A new tag is one filled in late only if the file has that import's other tags too.
            eligible = ~self.has_tag | (source not in others)
            old, new = self._pair_alike(earlier, eligible)
            if len(old) == earlier.sum():
                self._join(old, new)
            else:
                partial.append((earlier, 2 * self.has_tag[new].sum() > earlier.sum()))
        untagged = self.rows[(self.partner < 0) & ~self.has_tag]
        near = _in_scope(self.kind, self.stored, untagged)
        doubted = np.zeros(len(self.stored), bool)
        for earlier, mostly_tagged_since in partial:
            if mostly_tagged_since or (earlier & near).any():
                doubted |= earlier
        return doubted

    def result(self, *, replacing: bool) -> Comparison:
        everyone = np.ones(len(self.rows), bool)
        if replacing:
            self._join(*self._pair_alike(self.free & self.candidates, everyone))
            places = codes(place_fields(self.kind), self.stored, self.rows)
            self._join(*self._pair(places, self.free & self.candidates, everyone))
        removed = self.outdated | (self.free & self.candidates & replacing)
        paired = np.flatnonzero(self.partner >= 0)
        old = self.partner[paired]
        was, now = self.stored.iloc[old], self.rows.iloc[paired]
        # A row that only lacks its tag or tattoo is no correction: the stored row knows more.
        if self.knows_less.any() and "dog_id" in now:
            same = (
                self.knows_less[paired]
                & was["dog_id"].notna().to_numpy()
                & (self._early[0][old] == self._early[1][paired])
            )
            known = [name for name in ("dog_id", TAG) if name in was]
            now = now.assign(**{name: pd.Series(dtype="str") for name in known if name not in now})
            now = now.assign(**{name: now[name].mask(same, was[name].array) for name in known})
        now = late_cells.with_stored(self.kind, now, was) if len(now) else now
        same = np.equal(*codes(self.kind.names, was, now))
        share_absent = pd.Series(self.free).groupby(self.sources).transform("mean").to_numpy()
        return Comparison(
            self.kind,
            added=self.rows[self.partner < 0],
            corrected=now[~same],
            superseded=was[~same],
            removed=self.stored[removed],
            unchanged=int(same.sum()),
            rivals=self.stored.iloc[:0],
            absent=self.stored[self.free & ~removed & (share_absent < 0.5)],
        )

    @cached_property
    def _early(self) -> list[Ints]:
        """As `looks`, without the late cells."""
        names = [name for name in self.kind.names if name not in ("dog_id", *self.late)]
        return codes(names, self.stored, self.rows) if self.late else self.looks

    def _pair_alike(self, stored: Mask, rows: Mask) -> tuple[Ints, Ints]:
        """Rows that look the same, then those that differ only where one has a late cell blank."""
        pairs = [self._pair(self.looks, stored, rows)]
        stored, rows = stored.copy(), rows & (self.partner < 0)
        stored[pairs[0][0]] = rows[pairs[0][1]] = False
        rows &= np.isin(self._early[1], self._early[0][stored])
        if not (self.late and rows.any()):
            return pairs[0]
        for own, some in late_cells.patterns(self._told[0], stored):
            for other, others in late_cells.patterns(self._told[1], rows):
                if (some & stored).any() and (others & rows).any():
                    code = self._agreeing_in(frozenset(own & other))
                    pairs.append(self._pair(code, some & stored, others & rows))
                    stored[pairs[-1][0]] = rows[pairs[-1][1]] = False
        old, new = map(np.concatenate, zip(*pairs, strict=True))
        return old, new

    @cached_property
    def _told(self) -> list[pd.DataFrame]:
        return [late_cells.told(rows, self.late) for rows in (self.stored, self.rows)]

    def _agreeing_in(self, names: frozenset[str]) -> list[Ints]:
        if names not in self._agreeing:
            both = zip((self.stored, self.rows), self._early, strict=True)
            frames = (rows[list(names)].assign(early=code) for rows, code in both)
            self._agreeing[names] = codes(["early", *sorted(names)], *frames)
        return self._agreeing[names]

    def _pair(self, code: list[Ints], stored: Mask, rows: Mask) -> tuple[Ints, Ints]:
        """Positions of stored and unpaired new rows with equal codes: first with first, and on."""
        old = np.flatnonzero(stored)
        new = np.flatnonzero(rows & (self.partner < 0) & np.isin(code[1], code[0][old]))
        new = new[np.argsort(self.has_tag[new], kind="stable")]
        size = len(self.stored) + len(self.rows)
        _, left, right = np.intersect1d(
            _numbered(code[0][old], size),
            _numbered(code[1][new], size),
            assume_unique=True,
            return_indices=True,
        )
        return old[left], new[right]

    def _join(self, old: Ints, new: Ints) -> None:
        self.partner[new] = old
        self.free[old] = False


def _mended(rows: pd.DataFrame) -> Mask:
    """Rows that came back in the download of rows to mend."""
    marks = rows["sheet"].str.startswith(SHEET_PREFIX) | rows["file"].str.startswith(MENDED_FILE)
    return marks.to_numpy(bool)


def _numbered(code: Ints, size: int) -> Ints:
    """Each code made unique by how often it has occurred before."""
    order = np.argsort(code, kind="stable")
    occurrence = np.empty_like(code)
    occurrence[order] = np.arange(len(code)) - np.searchsorted(code[order], code[order])
    return code * size + occurrence


def _in_scope(kind: Kind, stored: pd.DataFrame, rows: pd.DataFrame) -> Mask:
    """Stored rows on any of the file's dates and in any of its areas."""
    inside = np.full(len(stored), len(rows) > 0)
    for name in place_fields(kind):
        old, new = codes([name], stored, rows)
        inside &= np.isin(old, new)
    return inside


def _in_span(kind: Kind, stored: pd.DataFrame, rows: pd.DataFrame) -> Mask:
    """Stored rows in the file's areas, from its first date to its last."""
    inside = np.ones(len(stored), bool)
    if kind.date_field:
        days, own = stored[kind.date_field], rows[kind.date_field]
        inside &= (days.between(own.min(), own.max()) | (days.isna() & own.hasnans)).to_numpy()
    if "area" in kind.names:
        inside &= stored["area"].isin(rows["area"].unique()).to_numpy()
    return inside
