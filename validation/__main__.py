"""python -m validation: print the accuracy tables of docs/validation.md."""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import click

from dogpop_core.simulate.run import simulate
from validation import cities, uneven_cities
from validation.published import published
from validation.tables import areas_table, table
from validation.trial import Trial, trial

BOOKS = ("12-years", "3-years", "published", "uneven")


@click.command()
@click.argument("books", nargs=-1, type=click.Choice(BOOKS))
@click.option("--cities", "count", type=click.IntRange(1), help="By default, all that were fixed.")
@click.option("--first-seed", type=click.IntRange(0))
@click.option("--jobs", default=1, show_default=True, type=click.IntRange(1))
def main(books: tuple[str, ...], count: int | None, first_seed: int | None, jobs: int) -> None:
    """Put simulated cities through DogPop, with each kind of books or with those named."""
    for kind in books or BOOKS:
        fixed = uneven_cities if kind == "uneven" else cities
        first = fixed.FIRST_SEED if first_seed is None else first_seed
        seeds = range(first, first + (count or fixed.CITIES))
        with ProcessPoolExecutor(jobs) as pool:
            running = pool.map(partial(_tried, kind), seeds)
            with click.progressbar(running, len(seeds), file=sys.stderr) as done:
                trials = list(done)
        click.echo(f"### {kind}\n\n{table(trials, by_recaptures=kind == '12-years')}")
        if kind == "uneven":
            click.echo(areas_table(trials))


def _tried(kind: str, seed: int) -> Trial:
    if kind == "uneven":
        return trial(simulate(uneven_cities.city(seed)))
    run = simulate(cities.city(seed, 3 if kind == "3-years" else 12))
    return trial(run, published(run) if kind == "published" else None)


if __name__ == "__main__":
    main()
