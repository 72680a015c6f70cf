"""The report on street counts that are bare totals, and on files that lost rows."""

import pytest

from dogpop_core.presentation.findings import Finding
from dogpop_core.report import contents
from dogpop_core.report.document import Charts, Subheading
from dogpop_core.report.sheets import sheets
from dogpop_core.text import _
from tests.analysis.losing import gap, losing
from tests.analysis.population.test_totals import FALLING
from tests.analysis.test_withheld import EARLIER, REMEDY, seen
from tests.programmes import programme_of
from tests.report.reading import usual_plans

FEMALES = [{"date": "2024-03-05", "sex": "female", "pregnant": n < 10 or None} for n in range(40)]


def report_on(programme):
    return contents.report(programme, usual_plans(programme))


def sections_of(programme):
    return {str(title): blocks for title, blocks in report_on(programme).sections.items()}


def test_street_totals_are_drawn_on_the_first_page_and_in_their_section():
    programme = programme_of(street_counts=FALLING)
    for blocks in (report_on(programme).opening, sections_of(programme)["How many dogs"]):
        drawn = [chart for row in blocks if isinstance(row, Charts) for chart in row.charts]
        assert [str(chart.title) for chart in drawn] == ["Dogs of any age seen"]


@pytest.mark.parametrize(
    ("section", "tables", "lost"),
    [
        ("Owned dogs", {"households": {"dogs": [0] * 20}}, gap("households/dogs", 20, 10)),
        (
            "Breeding",
            {"surgeries": FEMALES},
            gap("surgeries/pregnant", 10, 30, "2024-03", cells=True),
        ),
    ],
)
def test_a_section_that_is_withheld_says_why(section, tables, lost):
    blocks = sections_of(losing(programme_of(**tables), lost))[section]
    (said,) = (block for block in blocks if not isinstance(block, Subheading))
    assert isinstance(said, Finding)
    assert REMEDY in said.text


def test_the_workbook_gives_the_dogs_and_no_shares_of_totals_and_withheld_walks():
    programme = losing(
        programme_of(
            sightings=EARLIER + seen("2024-03-05", lactating=5), street_counts=FALLING[-1:]
        ),
        gap("sightings/dog_type", 5, 35, "2024-03", "Hill"),
    )
    rows = sheets(programme, usual_plans(programme), None)[_("Street counts")][-1].rows
    assert [(row["dogs"], row["females_notched"]) for row in rows] == [
        (40, 20), (5, None), (58, None)
    ]  # fmt: skip
