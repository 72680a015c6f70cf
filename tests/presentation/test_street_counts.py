import pytest

from dogpop_core.analysis.population.street import street
from dogpop_core.presentation.population import no_size
from dogpop_core.presentation.street_counts import STREET_COUNTS, grid_table
from dogpop_core.presentation.tables import worded
from tests.analysis.population.test_street import counts, females
from tests.analysis.population.test_totals import FALLING, totals
from tests.presentation.saying import of_counts

EVEN = [females(area, 60, 100) for area in "ABC"]
BEGUN = [
    *(females(area, 50, 100, date="2023-09-05") for area in ("Ward 10", "Ward 2", "Ward 3")),
    females("Ward 2", 5, 20),
]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"notched": 30, "unnotched": 70}], "30% of the grown dogs"),
        ([*EVEN, females("Far", 25, 100), females("Tiny", 1, 4)], "sterilised in Far (25%)."),
        (EVEN, "No area is clearly behind"),
        ([*EVEN, females("Dropped", 5, 100, date="2022-03-05")], "are not compared: Dropped"),
        (BEGUN, "has covered only 1 of 3 areas"),
        (totals((100, 300), (100,)), "no clear change"),
        (totals((100,), month=1) + totals((200,), month=7), "different times of year"),
    ],
)
def test_what_the_counts_show_is_said_in_any_language(rows, words):
    assert words in of_counts(counts(*rows))


def test_totals_give_the_trend_and_say_that_they_give_no_size():
    programme = counts(*FALLING)
    assert next(STREET_COUNTS.findings(programme)).text == (
        "In May 2025, the counters saw 248 dogs. The number seen on the same routes fell by 20% "
        "since May 2023."
    )
    assert "give the trend, and not the number of dogs" in str(no_size(programme))


def test_an_area_that_a_round_has_not_reached_has_a_blank():
    grid = worded(grid_table(street(counts(*BEGUN))))
    assert grid["Area"].tolist() == ["Ward 2", "Ward 3", "Ward 10"]
    assert grid["5 March 2024"].tolist() == ["25% (11% to 47%)", "–", "–"]
