import pandas as pd

from dogpop_core.presentation.on_file import on_file_findings
from dogpop_core.presentation.surgeries import SURGERIES
from dogpop_core.text import runs_of
from tests.analysis.test_on_file import MARCH_AND_JUNE, town
from tests.programmes import programme_of, said_on


def on_file_texts(programme):
    return [finding.text for finding in on_file_findings(programme)]


def test_what_was_presumed_about_the_register_is_said():
    programme = programme_of(
        surgeries={"date": ["2024-03-05"], "sex": "female"},
        monthly_totals={"month": ["2024-03-01", "2024-04-01"], "spayed": [500, 30]},
    )
    said = said_on(SURGERIES, programme)
    assert "31 females and 0 males" in said
    assert "in place of 1 total." in said
    assert "no age are taken as adults (1 in all)" in said


def test_a_gap_is_named_and_a_register_without_one_has_no_caution():
    assert "April 2024 to May 2024" in on_file_texts(town(MARCH_AND_JUNE))[-1]
    assert len(on_file_texts(town(MARCH_AND_JUNE[:2]))) == 1


def test_many_gaps_are_cut_short():
    months = list(pd.period_range("2024-01", periods=12, freq="M")[::2])
    assert str(runs_of(months)) == "January 2024, March 2024, May 2024 and other months"


def test_other_records_are_counted_and_a_list_of_vaccinated_animals_is_told_in_dogs():
    assert on_file_texts(town([], households=[{"dogs": 1}] * 2)) == ["On file: 2 households."]
    vaccinated = town([], vaccinations=[{"date": "2024-03-05", "dogs": 1}] * 20)
    assert on_file_texts(vaccinated) == ["On file: 20 dogs vaccinated."]
