"""How the time and memory of a whole analysis grow from 25,000 to 250,000 surgeries."""

import time
import tracemalloc

from benchmarks.ratios import report
from dogpop_core.analysis.population import fit_cache
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation import summary
from dogpop_core.records.schema.tables import Records
from dogpop_core.simulate.city import City
from dogpop_core.simulate.run import simulate


def measure(surgeries: int) -> tuple[float, float]:
    """Processor seconds, and megabytes for the records and all that is allocated beside them."""
    monthly = surgeries / 144
    city = City(
        adults=80 * monthly, spays_per_month=0.75 * monthly, castrations_per_month=monthly / 4
    )
    records, times = Records.of(simulate(city).books), []
    for _ in range(3):
        fit_cache.forget()
        start = time.process_time()
        summary.as_json(Programme("City", records))
        times.append(time.process_time() - start)
    fit_cache.forget()
    tracemalloc.start()
    summary.as_json(Programme("City", records))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    held = sum(table.memory_usage(deep=True).sum() for table in records.tables.values())
    return min(times), (peak + held) / 1e6


def main() -> bool:
    (quick, small), (slow, large) = measure(25_000), measure(250_000)
    return report(
        [
            (f"Time: {slow:.1f} s over {quick:.1f} s", slow / quick, 10),
            (f"Memory: {large:.0f} MB over {small:.0f} MB", large / small, 10),
        ]
    )
