"""Whatever is imported and undone, the records are what a few lines of plain Python would give."""

from collections import Counter
from itertools import count

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dogpop_core.records.merge import Choice, Ledger
from tests.store.registers import dog, file_of, rows_of, upload_of

QUICK = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=12,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
days, findings = st.integers(1, 2), st.booleans()
# A row is (day, area, tag, pregnant). Few values make rows collide often.
untagged = st.lists(st.tuples(days, st.sampled_from("AB"), st.none(), findings), max_size=5)
tagged = st.lists(
    st.tuples(days, st.sampled_from("CD"), st.sampled_from("xy"), findings),
    max_size=3,
    unique_by=lambda row: row[:3],
)
files = (untagged | tagged).filter(bool)
programmes = (f"Town {n}" for n in count())


def as_dogs(rows):
    return [dog(day, tag, area=area, pregnant=pregnant) for day, area, tag, pregnant in rows]


def model(imports):
    by_tag, by_import = {}, []
    for rows, choice in imports:
        by_tag |= {row[:3]: row for row in rows if row[2]}
        new = Counter(row for row in rows if not row[2])
        dates, areas = {row[0] for row in new}, {row[1] for row in new}
        partly_matched = []
        for earlier in by_import:
            here = Counter({r: n for r, n in earlier.items() if r[0] in dates and r[1] in areas})
            if here <= new:
                new -= here
            else:
                partly_matched.append((earlier, here))
        for earlier, here in partly_matched if choice is Choice.REPLACE else ():
            earlier -= here - new
            new -= here
        by_import.append(new)
    return [*by_tag.values(), *sum(by_import, Counter()).elements()]


@QUICK
@given(st.lists(st.tuples(files, st.sampled_from(Choice)), min_size=3, max_size=6), st.randoms())
def test_after_any_undo_the_records_are_what_the_remaining_imports_give(store, imports, random):
    name = store.create_programme(next(programmes))
    uploads = [
        upload_of(as_dogs(rows), f"{n}.csv", choice) for n, (rows, choice) in enumerate(imports)
    ]
    store.import_files(name, uploads, by="vet")
    remaining = dict(zip([change.id for change in store.history(name)][::-1], imports, strict=True))
    for undone in [*random.sample(list(remaining), 2), None]:
        expected = rows_of(as_dogs(model(remaining.values())))
        assert rows_of(store.records(name)["surgeries"]) == expected
        if undone:
            store.undo(name, undone, by="vet")
            del remaining[undone]


mixed = st.lists(
    st.tuples(days, st.just("A"), st.sampled_from([None, None, "x", "y"]), findings),
    min_size=1,
    max_size=6,
)


@QUICK
@given(st.lists(st.tuples(mixed, st.sampled_from(Choice)), min_size=2, max_size=4))
def test_each_row_is_accounted_for_and_sending_a_file_straight_back_changes_nothing(imports):
    ledger, steps, standing = Ledger(), count(1), 0
    for rows, choice in imports:
        counts = ledger.take(next(steps), file_of(as_dogs(rows)), choice).counts
        standing += counts["added"] - counts["removed"]
        assert sum(counts.values()) - counts["removed"] == len(rows)
        again = ledger.take(next(steps), file_of(as_dogs(rows)), None)
        assert (again.changes_records, again.doubt) == (False, None)
        assert len(ledger.records()["surgeries"]) == standing
