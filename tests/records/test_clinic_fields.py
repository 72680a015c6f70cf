"""What a register says beside the surgery: the stay, the staff, and what went wrong."""

import pytest

from dogpop_core.records.merge import Ledger
from dogpop_core.records.schema.kinds import SURGERIES
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.writing import export
from tests.records.files import read, rows_of, says, table

STAY = "date", "catch_date", "release_date"
CARE = "surgeon", "team", "complication", "death_date", "death_cause", "release_area", "outcome"


def dogs(reading, *fields):
    return rows_of(reading, "surgeries", *fields)


@pytest.mark.parametrize(
    "headings",
    [
        "Date of catching|Date of surgery|Date of release|Sex|Ward|Name of surgeon|Catching team"
        "|Post-op complications|Date of death|Cause of death|Place of release",
        "Pickup Dt|Sx Date|Released on|Gender|Area|Operated by|Caught by|Complication (if any)"
        "|Died on|Reason for death|Released at",
        "DOC|DOS|DOR|Sex|Catching area|Surgeon's name|Catching done by|Any complication?"
        "|Day of death|Cause of death|Releasing area",
        "Admission date|Date|Discharge date|Sex|Catch location|Vet|Team No.|Type of complication"
        "|Death date|Death cause|Release location",
        "पकड़ने की तिथि|ऑपरेशन की तिथि|छोड़ने की तिथि|लिंग|वार्ड|शल्य चिकित्सक का नाम|पकड़ने वाली टीम"
        "|जटिलता|मृत्यु की तिथि|मृत्यु का कारण|छोड़ने का स्थान",
        "Fecha de captura|Fecha de cirugía|Fecha de liberación|Sexo|Colonia|Médico veterinario"
        "|Equipo de captura|Complicaciones|Fecha de muerte|Causa de muerte|Lugar de liberación",
        "Data da captura|Data da cirurgia|Data da soltura|Sexo|Bairro|Veterinário responsável"
        "|Equipe|Intercorrências|Data do óbito|Causa do óbito|Local de soltura",
    ],
    ids=["English", "short", "initials", "shelter", "Hindi", "Spanish", "Portuguese"],
)
def test_the_usual_headings_are_read(headings):
    reading = table(
        f"{headings} / 13/3/24|14/3/24|18/3/24|F|North|Surgeon A|Team 1||||North"
        " / 13/3/24|15/3/24||F|North|Surgeon B|Team 1|Bleeding|16/3/24|Shock|"
        " / 14/3/24|15/3/24|19/3/24|M|South|Surgeon A|Team 2|nil||-|North"
    )
    assert not reading.problems
    assert dogs(reading, *STAY)[:2] == [
        ("2024-03-14", "2024-03-13", "2024-03-18"),
        ("2024-03-15", "2024-03-13", None),
    ]
    assert dogs(reading, *CARE) == [
        ("Surgeon A", "Team 1", "none", None, None, "same place", "released"),
        ("Surgeon B", "Team 1", "Bleeding", "2024-03-16", "Shock", None, "died"),
        ("Surgeon A", "Team 2", "none", None, None, "North", "released"),
    ]
    again = read(export.csv(SURGERIES, reading.tables["surgeries"]))
    assert dogs(again, *SURGERIES.names) == dogs(reading, *SURGERIES.names)


def test_with_no_day_of_surgery_the_day_in_is_also_the_day_of_catching():
    reading = table("date_in|sex|date_out / 4/7/2013|F|31/7/2013")
    assert dogs(reading, *STAY) == [("2013-07-04", "2013-07-04", "2013-07-31")]


@pytest.mark.parametrize(
    ("caught", "released", "kept", "advice"),
    [
        ("2024-03-13", "2024-03-12", ("2024-03-13", None, True), "before its surgery"),
        ("2024-03-13", "2024-07-18", ("2024-03-13", None, True), "more than two months"),
        ("2024-03-13", "31/02/2024", ("2024-03-13", None, True), "31/02/2024"),
        ("2023-03-13", "2024-03-18", (None, "2024-03-18", None), "more than two months"),
        ("2024-03-15", "2024-03-18", (None, "2024-03-18", None), "after its surgery"),
    ],
)
def test_a_date_that_cannot_be_right_costs_its_cell_and_not_the_dog(caught, released, kept, advice):
    reading = table(f"Date caught|Surgery date|Release date|Sex / {caught}|2024-03-14|{released}|F")
    assert dogs(reading, "catch_date", "release_date", "has_left") == [kept]
    ((effect, said),) = [(p.effect, str(p.message)) for p in reading.problems]
    assert (effect, advice in said) == (Effect.CELL_IGNORED, True)


def test_a_short_date_takes_its_month_and_year_from_the_surgery():
    reading = table(
        "Caught on|Surgery date|Released on|Sex / 30 Dec|31/12/2023|3 Jan|F / 31|2/1/2024|6/1|M"
    )
    assert dogs(reading, "catch_date", "release_date") == [
        ("2023-12-30", "2024-01-03"),
        ("2023-12-31", "2024-01-06"),
    ]


def test_the_other_dates_are_written_the_same_way_round_as_the_surgerys():
    reading = table("Surgery date|Release date|Sex / 3/30/24|4/2/24|F / 4/1/24|4/5/24|M")
    assert dogs(reading, "release_date") == ["2024-04-02", "2024-04-05"]


def test_words_in_place_of_a_release_say_what_became_of_the_dog():
    reading = table(
        "Surgery date|Release date|Sex|Status / 2024-03-14|2024-03-18|F| / 2024-03-14|In kennel|F|"
        " / 2024-03-14|Died|F| / 2024-03-14|Adopted|F| / 2024-03-14||F|Released"
    )
    assert not reading.problems
    assert dogs(reading, "outcome", "has_left")[1:] == [
        (None, None),
        ("died", None),
        ("removed", None),
        ("released", True),
    ]


def test_a_dog_that_had_no_surgery_counts_only_as_caught():
    reading = table(
        "Catch date|Surgery date|Release date|Sex|Pregnant|Remarks / 2024-03-13|2024-03-14||F|no|"
        " / 2024-03-13||2024-03-15|F|no|Unfit / 2024-03-14|||M|| / 2024-03-13||2024-03-18|M||"
        " / 2024-03-13|2024-03-14||M||"
    )
    assert dogs(reading, "date", "outcome", "pregnant") == [
        ("2024-03-14", None, False),
        ("2024-03-13", "not operated", None),
        ("2024-03-14", None, None),
    ]
    assert str(reading.summary).startswith("2 surgeries")
    assert [(p.row, p.effect) for p in reading.problems] == [
        (4, Effect.NOT_A_RECORD),
        (5, Effect.LEFT_OUT),
    ]


def test_one_column_may_say_whether_there_was_a_complication_and_another_what():
    reading = table(
        "Date|Sex|Complication (Y/N)|Complication type / 2024-03-14|F|Y|Hernia / 2024-03-14|F|Y|"
        " / 2024-03-14|F|N| / 2024-03-14|F|Yes - wound opened| / 2024-03-14|F|Uneventful|"
    )
    assert dogs(reading, "complication") == ["Hernia", "yes", "none", "wound opened", "none"]
    assert dogs(table("Date|Sex|Complications / 2024-03-14|F|"), "complication") == [None]


def test_the_surgeon_is_not_the_anaesthetist_or_a_second_vet():
    reading = table("Date|Sex|Anaesthetist|Vet|Surgeon / 2024-03-14|F|X|Y|Surgeon A")
    assert dogs(reading, "surgeon") == ["Surgeon A"]


def test_a_release_is_compared_with_every_place_of_catching():
    reading = table(
        "Date|Sex|Ward|Place of catching|Place of release / 2024-03-14|F|7|Bus stand|Bus Stand"
        " / 2024-03-14|F|7|Temple|Market / 2024-03-14|F|8|Market|Same / 2024-03-14|F|8|Mill|Ward 8"
    )
    assert dogs(reading, "release_area") == ["same place", "Market", "same place", "same place"]
    streets = table("Date|Sex|Ward|Release place / 2024-03-14|F|7|Temple / 2024-03-14|F|8|Mill")
    assert dogs(streets, "release_area") == [None, None]
    assert says(streets, "were not compared")
    asked = table("Date|Sex|Released at same place / 2024-03-14|F|Y / 2024-03-14|F|N")
    assert dogs(asked, "release_area") == ["same place", "elsewhere"]


def test_with_no_place_of_catching_the_place_of_release_is_the_area():
    reading = table("date|sex|release_area / 2024-03-14|F|Ward 1 / 2024-03-14|M|same place")
    assert dogs(reading, "area", "release_area") == [("Ward 1", None), ("", None)]
    assert says(reading, '"release_area" was read as the area')
    unsure = "Date|Sex|Released at / 2024-03-14|F|Ward 1"
    assert says(table(unsure), "choose area for that column")
    assert dogs(table(unsure, "Released at=area"), "area") == ["Ward 1"]


def test_a_day_of_surgery_with_many_blanks_still_comes_before_the_day_of_catching():
    reading = table("Date of catching|Sterilised on|Sex / 13/3/24|14/3/24|F / 16/3/24||M")
    assert dogs(reading, "date", "catch_date") == [("2024-03-14", "2024-03-13")]


def test_a_kennel_book_may_be_answered_as_a_register():
    text = "Tag|Admitted|Discharged|Sex / K1|14/3/24|19/3/24|F / K2|14/3/24|18/3/24|M"
    assert str(table(text).question.replies[0].gives) == "2 surgeries"
    answered = table(text, "kind=surgeries", "Admitted=date")
    assert dogs(answered, *STAY)[0] == ("2024-03-14", "2024-03-14", "2024-03-19")


def test_a_complication_may_open_with_a_no():
    cells = ["Not eating", "No appetite", "No healing problems", "Healed well"]
    reading = table(" / ".join(["Date|Sex|Complications", *(f"2024-03-14|F|{c}" for c in cells)]))
    assert dogs(reading, "complication") == ["Not eating", "No appetite", "none", "none"]


def test_a_drop_location_and_post_mortem_findings_are_read():
    reading = table(
        "Date|Sex|Pickup location|Drop location|Post-mortem findings"
        " / 2024-03-14|F|North|North| / 2024-03-14|F|North||Peritonitis"
    )
    assert dogs(reading, "release_area", "death_cause", "outcome") == [
        ("same place", None, "released"),
        (None, "Peritonitis", "died"),
    ]
    rounds = table("Date|Sex|AM findings|PM findings / 2024-03-14|F|Dull|Active")
    assert dogs(rounds, "outcome") == [None]


def test_the_older_name_for_the_day_of_death_can_still_be_mapped():
    reading = table("Date|Sex|Ende / 2024-03-14|F|2024-03-15", "Ende=death")
    assert dogs(reading, "death_date", "outcome") == [("2024-03-15", "died")]


def sent(*files):
    ledger = Ledger()
    outcomes = [ledger.take(step, table(text)) for step, text in enumerate(files, 1)]
    counts = {name: count for name, count in outcomes[-1].counts.items() if count}
    return counts, bool(outcomes[-1].doubt), ledger.records()["surgeries"]


BARE = "Date|Sex / 2024-03-14|F / 2024-03-14|F / 2024-03-15|M"
FULL = (
    "Date|Sex|Surgeon|Release date|Death date / 2024-03-14|F|A|2024-03-18| / 2024-03-14|F|B||"
    " / 2024-03-15|M|A||"
)


def test_untagged_dogs_gain_their_late_cells_and_are_not_doubled():
    assert sent(BARE, FULL)[:2] == ({"replaced": 3}, False)
    later = FULL.replace("F|B||", "F|B||2024-03-19") + " / 2024-03-15|M|A||"
    counts, doubt, rows = sent(BARE, FULL, later)
    assert (counts, doubt) == ({"added": 1, "replaced": 1, "unchanged": 2}, False)
    assert rows.loc[rows["outcome"] == "died", "surgeon"].tolist() == ["B"]


def test_a_file_that_lacks_those_columns_takes_nothing_away():
    counts, doubt, rows = sent(FULL.replace("F|B||", "F|B||2024-03-19"), BARE)
    assert (counts, doubt, rows["surgeon"].tolist()) == ({"unchanged": 3}, False, ["A", "B", "A"])


def test_another_surgeons_untagged_dogs_are_not_taken_for_the_same_ones():
    assert sent(FULL, FULL.replace("|A|", "|C|").replace("|B|", "|C|"))[1]
