"""The thing that every analysis takes: one programme's records and settings at one moment."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache, partial, wraps
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar, cast

from dogpop_core.records.schema.tables import Records
from dogpop_core.settings import Settings

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Programme:
    """Never changes. New records or settings make a new Programme, so no result goes stale."""

    name: str
    records: Records
    settings: Settings = field(default_factory=Settings)
    simulated: bool = False
    cache: Path | None = None
    """The folder in which its results are kept between runs."""
    unnamed: bool = False
    """Whether `name` only lists the files that it was read from."""
    _results: dict[object, Any] = field(default_factory=dict, init=False, repr=False)
    _locks: dict[object, Lock] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def now(self) -> date | None:
        """The date of the last record. The clock plays no part in any figure."""
        return self.records.last_date


def once(analyse: Callable[[Programme], T]) -> Callable[[Programme], T]:
    """Work a result out on first use and keep it with the programme, for all threads to share.

    Each result has its own lock, so a page that needs no fit does not wait for one.
    """

    @wraps(analyse)
    def remembered(programme: Programme) -> T:
        if analyse not in programme._results:
            with programme._locks.setdefault(analyse, Lock()):
                if analyse not in programme._results:
                    programme._results[analyse] = analyse(programme)
        return cast(T, programme._results[analyse])

    return remembered


def recent(
    most: int,
) -> Callable[[Callable[[Programme, K], T]], Callable[[Programme, K], T]]:
    """As `once`, for a result that takes one more argument. Only the latest few are kept."""

    def keeping(analyse: Callable[[Programme, K], T]) -> Callable[[Programme, K], T]:
        @once
        def kept(programme: Programme) -> Callable[[K], T]:
            return lru_cache(most)(partial(analyse, programme))

        return wraps(analyse)(lambda programme, key: kept(programme)(key))

    return keeping
