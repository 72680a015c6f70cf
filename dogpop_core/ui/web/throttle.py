"""Slowing down whoever guesses at passwords."""

import math
import time
from collections.abc import Callable
from threading import Lock

from dogpop_core.errors import DogPopError
from dogpop_core.store.programmes import name_key
from dogpop_core.text import _, ngettext

FREE_TRIES = 5
"""For one name from one address."""
FREE_TRIES_IN_ALL = 25
"""For one name from anywhere, and for one address with any names: a clinic shares an address."""
FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS, MEMORY_SECONDS = 10, 600, 3600

_Key = tuple[str | None, str | None]


class TooManyTriesError(DogPopError):
    pass


class Throttle:
    """Past the free tries, each must wait twice as long as the last. Nobody is locked out."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, Lock()
        self._tries: dict[_Key, tuple[int, float]] = {}

    def attempt(self, name: str, address: str) -> None:
        """A try counts before its password is checked, so that many at once gain nothing."""
        allowances = _allowances(name, address)
        with self._lock:
            now = self._clock()
            self._tries = {k: v for k, v in self._tries.items() if now - v[1] < MEMORY_SECONDS}
            wait = max(self._next_try(key, free) for key, free in allowances.items()) - now
            if wait > 0:
                minutes = ngettext("{count} minute", "{count} minutes", math.ceil(wait / 60))
                left = minutes if wait > 90 else ngettext("{count} second", "{count} seconds", wait)
                raise TooManyTriesError(_("Too many tries. Wait {left} and try again.", left=left))
            for key in allowances:
                self._tries[key] = self._tries.get(key, (0, now))[0] + 1, now

    def succeeded(self, name: str, address: str) -> None:
        own, *shared = _allowances(name, address)
        with self._lock:
            forgiven, _last = self._tries.pop(own, (0, 0))
            for key in self._tries.keys() & shared:
                tries, last = self._tries[key]
                self._tries[key] = max(tries - forgiven, 0), last

    def _next_try(self, key: _Key, free: int) -> float:
        tries, last = self._tries.get(key, (0, 0))
        if tries < free:
            return -math.inf
        return last + min(FIRST_WAIT_SECONDS << min(tries - free, 10), LONGEST_WAIT_SECONDS)


def _allowances(name: str, address: str) -> dict[_Key, int]:
    name = name_key(name)
    return {
        (name, address): FREE_TRIES,
        (name, None): FREE_TRIES_IN_ALL,
        (None, address): FREE_TRIES_IN_ALL,
    }
