"""Seeded: decoy columns, another order and another name give the same records, or a question.

`python -m tests.records.test_decoy_property` runs many more seeds, and says how often it asks.
"""

from collections import Counter
from random import Random

import pytest

from dogpop_core.records.schema.kinds import KINDS
from tests.records import files, tables
from tests.records.files import read, rows_of

MAKERS = [*tables.OF_SINGLE_DOGS, *tables.OF_COUNTS]
NAMES = ["export", "vaccination list", "surgeries", "street survey", "household census", "May 2019"]


def records(reading):
    """Without the cells that count nothing: a decoy "Team" is rightly a register's team."""
    counted = {kind: [f.name for f in KINDS[kind].fields if not f.late] for kind in reading.tables}
    return {kind: rows_of(reading, kind, *names) for kind, names in counted.items()}


def outcome(make, seed):
    random = Random(f"{make.__name__} {seed}")
    table = make(random, random.choice([5, 12, 40]))
    clean = read(files.text_file(tables.as_rows(list(table.values()))))
    assert clean.tables, clean.refusal
    assert not clean.problems
    if make in tables.OF_SINGLE_DOGS and random.random() < 0.5:
        table = tables.with_cats(random, table)
    decoys = list(tables.decoys(random, table, tables.OF_COUNTS.get(make)).values())
    columns = list(table.values())
    for decoy in random.sample(decoys, random.randint(1, len(decoys))):
        columns += decoy if isinstance(decoy, list) else [decoy]
    random.shuffle(columns)
    spoilt = read(files.text_file(tables.as_rows(columns)), f"{random.choice(NAMES)}.csv")
    if spoilt.question:
        return "asked"
    return "same" if records(spoilt) == records(clean) else "misread"


@pytest.mark.parametrize("make", MAKERS)
def test_decoys_give_the_same_records_or_a_question_and_seldom_a_question(make):
    outcomes = Counter(outcome(make, seed) for seed in range(8))
    assert not outcomes["misread"]
    assert outcomes["asked"] <= 2


if __name__ == "__main__":
    for make in MAKERS:
        print(make.__name__, dict(Counter(outcome(make, seed) for seed in range(1_000, 1_100))))
