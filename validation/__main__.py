"""python -m validation: print the accuracy tables of docs/validation.md."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import click
import numpy as np

from dogpop_core.simulate.run import simulate
from validation.cities import CITIES, FIRST_SEED, city
from validation.trial import Trial, trial


@click.command()
@click.option("--cities", default=CITIES, show_default=True, type=click.IntRange(1))
@click.option("--first-seed", default=FIRST_SEED, show_default=True, type=click.IntRange(0))
@click.option("--jobs", default=1, show_default=True, type=click.IntRange(1))
def main(cities: int, first_seed: int, jobs: int) -> None:
    """Put simulated cities through DogPop, with twelve years of records and with three."""
    cases = list(product(range(first_seed, first_seed + cities), (12, 3)))
    with ProcessPoolExecutor(jobs) as pool:
        running = pool.map(_tried, cases)
        with click.progressbar(running, len(cases), file=sys.stderr) as done:
            trials = list(done)
    for years in (12, 3):
        click.echo(table([each for each in trials if each.years == years]))


def _tried(case: tuple[int, int]) -> Trial:
    return trial(simulate(city(*case)))


def table(trials: list[Trial]) -> str:
    kinds = {
        "with recaptures": [each for each in trials if each.recaptures],
        "without": [each for each in trials if not each.recaptures],
    }
    groups = {"in all": trials} | (kinds if all(kinds.values()) else {})
    lines = [
        f"### {trials[0].years} years of records\n",
        "| Figure | Cities | Median error | Median bias | Range holds the truth | Median width |",
        "|---|---|--:|--:|--:|--:|",
    ]
    for figure, (group, members) in product(trials[0].answers, groups.items()):
        answers = [each.answers[figure] for each in members]
        errors = [answer.error for answer in answers]
        lines.append(
            f"| {figure if members is trials else ''} | {len(members)} {group} "
            f"| {np.median(np.abs(errors)):.1%} | {np.median(errors):+.1%} "
            f"| {np.mean([answer.holds for answer in answers]):.1%} "
            f"| {np.median([answer.width for answer in answers]):.0%} |"
        )
    warned = sum(each.warned for each in trials)
    return (
        "\n".join(lines)
        + f"\n\nThe model was said to disagree with the street in {warned} of them.\n"
    )


if __name__ == "__main__":
    main()
