"""How importing a large workbook compares with calamine's bare read of it.

Each measurement has a fresh process, and the quickest of three counts. Times are processor seconds
after the libraries have loaded, so other work on the machine matters little. Needs Linux or macOS.
"""

import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from random import Random

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.ratios import report

REPEATS = 3
HEADINGS = (
    "Sr No", "Date of surgery", "Tag No", "Sex", "Age", "Pregnant", "Foetuses", "Ward", "Owned",
    "Vaccinated", "Outcome", "Surgeon",
)  # fmt: skip
Measures = dict[str, float]


def write_register(path: Path, rows: int) -> None:
    """A simulated register of twelve columns over ten years."""
    random = Random(1)
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADINGS)
        for row in range(1, rows + 1):
            sex = random.choice("FFM")
            age = random.choice(["Adult", "Adult", "8 months", "2 yrs"])
            pregnant = sex == "F" and random.random() < 0.1
            cells = (
                row,
                date(2014, 1, 1) + timedelta(3650 * row // rows),
                f"T{row:07}",
                sex,
                age,
                "Y" if pregnant else "N",
                random.randint(2, 9) if pregnant else None,
                f"Ward {random.randint(1, 60)}",
                random.choice("NNNY"),
                "Y",
                "Released",
                f"Team {random.randint(1, 8)}",
            )
            sheet.write_row(row, 0, cells)


def seconds() -> float:
    """Processor time so far, with that of any process that the reader has started."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def peak_megabytes() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_maxrss for usage in usages) / (1e6 if sys.platform == "darwin" else 1e3)


def bare_read(path: Path, rows: int) -> Measures:
    start = seconds()
    cells = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    assert len(cells) == rows + 1
    return {"read": seconds() - start}


def import_and_load(path: Path, rows: int) -> Measures:
    from dogpop_core.records.reading.file import read_file
    from dogpop_core.store import Store, Upload

    with tempfile.TemporaryDirectory() as folder:
        store, start, data = Store(folder), seconds(), path.read_bytes()
        upload = Upload(read_file(path.name, data), data)
        read = seconds()
        store.import_files("City", [upload], by="benchmark", create=True)
        stored, megabytes = seconds(), peak_megabytes()
        assert len(store.records("City")["surgeries"]) == rows
        loaded = seconds()
        assert store.preview("City", [upload])[0].counts["unchanged"] == rows
        return {
            "import": stored - start,
            "store": stored - read,
            "load": loaded - stored,
            "again": seconds() - loaded,
            "megabytes": megabytes,
        }


def best(measure: Callable[[Path, int], Measures], path: Path, rows: int) -> Measures:
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as pool:
        runs = list(pool.map(measure, [path] * REPEATS, [rows] * REPEATS))
    return {name: min(run[name] for run in runs) for name in runs[0]}


def main(rows: int = 250_000) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.xlsx"), Path(folder, "small.xlsx")
        # Written elsewhere, since a new process starts with its parent's peak of memory.
        with ProcessPoolExecutor(1) as pool:
            list(pool.map(write_register, [large, small], [rows, rows // 10]))
        bare = best(bare_read, large, rows)["read"]
        whole, tenth = best(import_and_load, large, rows), best(import_and_load, small, rows // 10)
    print(f"  {rows:,} rows of xlsx: bare read {bare:.2f} s, import {whole['import']:.2f} s")
    results = [
        ("Import over bare read", whole["import"] / bare, 3),
        ("  of which merging and storing", whole["store"] / bare, None),
        ("Loading the records over bare read", whole["load"] / bare, None),
        ("Matching them again over bare read", whole["again"] / bare, None),
        ("Ten times the rows over a tenth", whole["import"] / tenth["import"], 12),
        ("Peak memory in GB", whole["megabytes"] / 1000, 1),
    ]
    return report(results)
