from contextlib import suppress

import pytest

from dogpop_core.ui.web.throttle import Throttle, TooManyTriesError


def guesses(name_and_address, seconds):
    """How many get through to the password when one is tried every second."""
    now, through = 0, 0
    throttle = Throttle(lambda: now)
    for now in range(seconds):
        with suppress(TooManyTriesError):
            throttle.attempt(*name_and_address(now))
            through += 1
    return through


@pytest.mark.parametrize(
    ("attack", "most"),
    [
        (lambda n: ("vet" + " " * (n % 9), "one address"), 20),
        (lambda n: ("vet", f"address {n}"), 40),
        (lambda n: (f"name {n}", "one address"), 40),
    ],
)
def test_an_hour_of_guessing_gets_few_tries(attack, most):
    assert 5 < guesses(attack, 3600) <= most


def test_a_stranger_guessing_does_not_keep_the_owner_out():
    throttle = Throttle(lambda: 0)
    for _ in range(100):
        with suppress(TooManyTriesError):
            throttle.attempt("vet", "stranger")
    for _ in range(100):
        throttle.attempt("vet", "clinic")
        throttle.succeeded("vet", "clinic")
    with pytest.raises(TooManyTriesError, match="Wait 10 seconds"):
        throttle.attempt("vet", "stranger")
