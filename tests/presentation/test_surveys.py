import re
from datetime import date

import pytest

from dogpop_core.analysis.surveys.jodhpur import jodhpur
from dogpop_core.models.two_class import Stepping
from dogpop_core.presentation.assumptions import source_of
from dogpop_core.presentation.findings import Weight, weightiest
from dogpop_core.presentation.surveys import SURVEYS, tables
from dogpop_core.presentation.surveys.estimates import survey_findings
from dogpop_core.presentation.surveys.outlook import model_findings, what_if
from dogpop_core.presentation.tables import worded
from tests.analysis.surveys.test_abundance import (
    REFERENCE,
    RELEASED,
    marks_worn_off_in_b,
    simulated,
    surveyed,
)
from tests.analysis.surveys.test_two_class_outlook import two_surveys
from tests.programmes import programme_of, said_on
from tests.pseudo import in_pseudo, untranslated

THREE_DAYS = {"seen": [50, 50, 50], "marked_seen": [0, 20, 31]}


def said(findings):
    return " ".join(finding.text for finding in findings)


@pytest.mark.parametrize(
    ("tallies", "phrase"),
    [
        ({"seen": [40], "marked_seen": [0]}, "no count after dogs had been marked"),
        ({"seen": [40, 30], "marked_seen": [0, 0]}, "No marked dog was seen again"),
        ({"seen": [10, 30], "marked_seen": [0, 25]}, "On day 2, more marked dogs were seen"),
        (THREE_DAYS | {"newly_marked": [60, 30, 20]}, "followed a marking team"),
        (THREE_DAYS | {"day": [2, 3, 4]}, "no row for some of its days"),
        ({"day": [1, 2, 1, 2], "seen": 50, "marked_seen": [0, 25, 0, 15]}, "Give dates"),
    ],
)
def test_a_survey_says_what_is_unusual_about_it_in_any_language(tallies, phrase):
    found = list(survey_findings(surveyed(**tallies)))
    assert phrase in said(found)
    assert phrase not in said(survey_findings(surveyed(day=[1, 2, 3], **THREE_DAYS)))
    with in_pseudo():
        assert untranslated([said(found)]) == []


def test_estimates_are_shown_rounded_up():
    shown = worded(tables.estimates(surveyed(**REFERENCE, released=RELEASED)))
    assert shown["Dogs"][0] == "423 (300 to 719)"


def test_a_fall_is_told_as_a_fall():
    rows = simulated(("A", date(2021, 3, 1), 300), ("A", date(2023, 3, 20), 180))
    text = said_on(SURVEYS, programme_of(mark_resight=rows))
    assert re.search(r"fell by [34]\d% \([23]\d% to [45]\d%\)", text)
    assert "different seasons" not in text


def test_a_survey_that_fails_its_check_is_the_weightiest_caution():
    found = list(SURVEYS.findings(marks_worn_off_in_b()))
    first = weightiest(found)[0][0]
    assert first.text.startswith("B, March 2021: the estimate may be wrong")
    assert first.weight is Weight.MISLEADING
    assert "no clear change" in said(found)


def test_jodhpur_is_told_with_the_papers_conclusions():
    surveys, model = jodhpur()
    assert "different seasons" in said(survey_findings(surveys))
    for phrase in (
        "a fall of 69%. It would take about 15 years",
        "79% sterilised",
        "steady, with 32% sterilised",
        "from a fall of 45% to no dogs left",
        "continuous equations give a fall of 97%",
    ):
        assert phrase in said(model_findings(model))
    assert "die out" in str(what_if(model.outlook(model.changes[0], Stepping.YEARLY), 1.5))


def test_a_model_with_no_fit_or_no_notches_says_what_it_needs():
    assert "cannot be fitted" in said(model_findings(two_surveys((60, 0.5), (900, 0.05))))
    unnotched = two_surveys((400, 0), (300, 0), without=["notched"])
    assert "count of notched dogs" in said(model_findings(unnotched))


def test_a_birth_rate_names_the_part_of_it_that_is_borrowed():
    births = two_surveys((400, 0.3), (330, 0.55), {"litter_size": 4}).birth_rate
    assert "Pregnancy rate (Borrowed) × litter size (Entered by hand)" in str(source_of(births))


def test_the_range_over_birth_rates_takes_in_the_best_fit_of_a_city_with_no_surgery():
    text = said(model_findings(two_surveys((300, 0), (330, 0))))
    assert "to no change" in text
    assert "would fall" not in text
