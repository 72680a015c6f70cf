from dataclasses import replace
from functools import cache

from tests.programmes import programme_of, simulation


@cache
def town():
    """Four years of a simulated register that ends in mid-year, with the size typed in."""
    surgeries = simulation(seed=2, years=4, adults=8000).books["surgeries"]
    prices = {"spay_cost": 1500, "castration_cost": 1000, "vaccination_cost": 200}
    kept = surgeries[surgeries["date"] < "2017-07-01"]
    return programme_of({"adults": 8000, **prices}, surgeries=kept)


@cache
def with_settings(**settings):
    texts = {name: str(value) for name, value in settings.items()}
    return replace(town(), settings=town().settings.updated(texts))
