"""python -m validation: print the accuracy tables of docs/validation.md."""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

import click

from dogpop_core.simulate.run import simulate
from validation import cities, moving, real_cities, uneven_cities
from validation.published import published
from validation.tables import areas_table, table
from validation.trial import Answer, Trial, trial

T = TypeVar("T")

BOOKS = ("12-years", "3-years", "published", "uneven", "moving", "real")


@click.command()
@click.argument("books", nargs=-1, type=click.Choice(BOOKS))
@click.option("--cities", "count", type=click.IntRange(1), help="By default, all that were fixed.")
@click.option("--first-seed", type=click.IntRange(0))
@click.option("--jobs", default=1, show_default=True, type=click.IntRange(1))
@click.option("--shared", envvar="DOGPOP_SHARED", type=Path, help="The folder of outside records.")
def main(
    books: tuple[str, ...],
    count: int | None,
    first_seed: int | None,
    jobs: int,
    shared: Path | None,
) -> None:
    """Put cities through DogPop, with each kind of books or with those named."""

    def each(job: Callable[[int], T], first: int, usual_count: int) -> list[T]:
        first = first if first_seed is None else first_seed
        seeds = range(first, first + (count or usual_count))
        with ProcessPoolExecutor(jobs) as pool:
            running = pool.map(job, seeds)
            with click.progressbar(running, len(seeds), file=sys.stderr) as done:
                return list(done)

    for kind in books or BOOKS:
        click.echo(f"### {kind}\n")
        if kind == "real":
            click.echo(real_cities.table(shared and shared / "field/jamshedpur"))
        elif kind == "moving":
            click.echo(moving.table(each(_moved, uneven_cities.FIRST_SEED, moving.CITIES)))
        else:
            fixed = uneven_cities if kind == "uneven" else cities
            trials = each(partial(_tried, kind), fixed.FIRST_SEED, fixed.CITIES)
            click.echo(table(trials, by_recaptures=kind == "12-years"))
            click.echo(areas_table(trials) if kind == "uneven" else "")


def _moved(seed: int) -> Answer:
    return moving.gain(uneven_cities.city(seed))


def _tried(kind: str, seed: int) -> Trial:
    if kind == "uneven":
        return trial(simulate(uneven_cities.city(seed)))
    run = simulate(cities.city(seed, 3 if kind == "3-years" else 12))
    return trial(run, published(run) if kind == "published" else None)


if __name__ == "__main__":
    main()
