"""A simulated city of 200 wards, against the same records with no areas and a bare app."""

import resource
import time

import pandas as pd

from benchmarks.dashboard import against_bare
from benchmarks.ratios import report
from dogpop_core.analysis.areas.standing import areas_now
from dogpop_core.analysis.population import fit_cache
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.tables import Records
from dogpop_core.simulate.run import simulate
from validation.uneven_cities import city

SEED, WARDS = 4, 200


def fitting(books: dict[str, pd.DataFrame]) -> float:
    """Processor seconds from the records to the city and every ward."""
    programme = Programme("City", Records.of(books))
    fit_cache.forget()
    start = time.process_time()
    baseline(programme)
    areas_now(programme)
    return time.process_time() - start


def main() -> bool:
    books = simulate(city(SEED, WARDS)).books
    as_one = {kind: rows.drop(columns="area", errors="ignore") for kind, rows in books.items()}
    del as_one["areas"]
    pairs = [(fitting(books), fitting(as_one)) for _ in range(3)]
    wards, one = map(min, zip(*pairs, strict=True))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return report(
        [
            (f"Fit: {wards:.1f} s over {one:.1f} s", wards / one, 3),
            ("Peak memory, GB", peak, 1),
            *against_bare(Programme("City", Records.of(books)), every_page=False),
        ]
    )
