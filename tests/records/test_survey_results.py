"""Survey results and lists of areas. In these tables " / " parts the rows, and "|" the cells."""

import pandas as pd
import pytest

from dogpop_core.records.merge import Ledger, combine
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.kinds import AREAS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import as_text, tidy
from dogpop_core.records.writing.rows_to_mend import rows_to_mend
from tests.records.files import read, rows_of, says, table


def results(reading, *fields):
    return rows_of(reading, "survey_results", *fields)


@pytest.mark.parametrize(
    "text",
    [
        "Survey|Estimated dogs|% sterilised / Dec 2019|75,000|12.5%",
        "Date|Street dog population (lakh)|Sterilised (%) / Dec 2019|0.75|12.5",
        "Survey|Estimate|Sterilisation coverage / Baseline (Dec 2019)|about 75000|0.125",
        "Date|Dog population|Dogs counted|Sterilised / 2019-12|75000|2400|300",
        "Fecha|Población canina estimada|% esterilizados / diciembre de 2019|75.000|12,5",
        "Mês|População estimada de cães|Castrados (%) / dezembro 2019|75000|12,5",
        "सर्वेक्षण माह|आवारा कुत्तों की अनुमानित संख्या|नसबंदी प्रतिशत / दिसंबर 2019|75,000|12.5",
        "City|Testpur / Survey date|Dec 2019 / Street dogs|75000 / Sterilised|12.5% / Wards|60",
        "Dog census, December 2019 / Item|Figure / Stray dogs|75000 / Sterilised|9375",
        "Indicator|Value|Date / Dog population|75000|Dec 2019 / Share sterilised|0.125|Dec 2019",
        "Indicator|Dec 2019|Dec 2023 / Estimated dogs|75,000| / % sterilised|12.5%|",
    ],
)
def test_one_survey_however_it_is_written(text):
    reading = table(text)
    found = results(reading, "date", "last_date", "area", "dogs", "sterilised")
    assert found == [("2019-12-01", "2019-12-31", "", 75_000, 0.125)]
    assert (list(reading.tables), reading.problems) == (["survey_results"], ())


@pytest.mark.parametrize(
    "text",
    [
        "Estimated dogs / 2022|75,000 (60,000-90,000)",
        "Estimated dogs / 2022|75,000 ± 15,000",
        "Estimated dogs|Lower 95% CI|Upper 95% CI / 2022|75000|60000|90000",
        "Estimated dogs|% sterilised|95% CI / 2022|75000|40|60000 to 90000",
        "Estimated dogs|Margin of error / 2022|75000|20%",
    ],
)
def test_limits_in_the_cell_or_beside_it(text):
    assert results(table(f"Year|{text}"), "dogs_low", "dogs_high") == [(60_000, 90_000)]


@pytest.mark.parametrize(
    "text", ["90% CI / 2022|10000|8000-12500", "Lower 90% CI|Upper 90% CI / 2022|10000|8000|12500"]
)
def test_limits_of_90_percent_are_widened_to_95(text):
    reading = table(f"Year|Estimated dogs|{text}")
    assert results(reading, "dogs_low", "dogs_high") == [(7665, 13046)]


def test_a_share_given_as_a_narrow_range_is_its_middle_with_no_margin():
    reading = table("Year|Estimated dogs|% sterilised / 2022|9000|78% to 83% / 2024|8000|20-70%")
    assert results(reading, "sterilised", "margin") == [(0.805, None), (None, None)]


def test_a_census_of_pets_and_strays_gives_the_strays():
    reading = table("Year|Pet dogs|Total dogs|Stray dogs / 2012|12000|78000|66000")
    assert results(reading, "dogs") == [66_000]


@pytest.mark.parametrize(
    "rows",
    [
        "Testpur|31900 / 1|10100 / 2|13900 / 3|7900",
        "1|10100 / 2|13900 / 3|7900 / Testpur|31900",
        "Zone A|24000 / 1|10100 / 2|13900 / Zone B|7900 / 3|7900",
        "1|10100 / 2|13900 / Zone A|24000 / 3|7900 / Zone B|7900 / Testpur|31900",
    ],
)
def test_a_city_or_zone_that_adds_up_its_wards_is_no_ward(rows):
    assert rows_of(table(f"Ward|Population / {rows}"), "areas", "area") == ["1", "2", "3"]
    surveyed = results(table(f"Ward|Estimated dogs (2023) / {rows}"), "area")
    assert sorted(surveyed) == [""] * ("Testpur" in rows) + ["1", "2", "3"]


def test_zones_of_their_own_and_one_ward_as_large_as_two_are_areas():
    for rows in ("Zone A|1000 / Zone B|2000 / Zone C|4000", "A|1000 / B|2000 / C|3000"):
        assert len(table(f"Ward|Population / {rows}").tables["areas"]) == 3


def test_a_shares_limits_are_its_margin_and_not_the_dogs():
    reading = table("Year|Estimated dogs|% sterilised|95% CI / 2022|75000|40|36-44")
    assert results(reading, "dogs_low", "margin") == [(None, 0.04)]


def test_counts_by_sex_become_shares():
    reading = table(
        "Date|Females|Females sterilised|Males|Males sterilised|Lactating|Dogs seen|Km / "
        "Mar 2022|500|250|500|150|50|1000|125"
    )
    fields = "sterilised", "females_sterilised", "males_sterilised", "lactating", "dogs_per_km"
    assert results(reading, *fields, "dogs") == [(0.4, 0.5, 0.3, 0.1, 8, None)]


@pytest.mark.parametrize(
    ("text", "field", "values"),
    [
        ("Year|Stray dogs|% sterilised / 2019|9000|0.8", "sterilised", [0.8, 0.008]),
        ("Date|Dogs counted|Sterilised / Mar 2019|400|80", "sterilised", [0.2, 0.8]),
        ("Year|Population|% sterilised / 2019|30000|20", "dogs", [30_000, None]),
        ("Date|Dogs|Km|% sterilised / Mar 2019|800|90|20", "dogs", [800, None]),
        ("City|Year|Estimated dogs / Aa|2019|100 / Bb|2019|200", "dogs", [100, 200]),
    ],
)
def test_a_figure_that_can_be_read_two_ways_is_asked_about(text, field, values):
    lines = str(table(text).terminal_refusal(alone=True)).splitlines()
    flags = [line.split('"')[1] for line in lines if line.lstrip().startswith("--map")]
    assert [results(table(text, flag), field)[0] for flag in flags[:2]] == values


def test_a_bad_figure_costs_itself_and_a_row_with_no_other_is_left_out():
    reading = table("Year|Estimated dogs|% sterilised / 2019|75000 (80000-90000)|140 / 2021||101%")
    assert results(reading, "dogs", "dogs_low", "sterilised") == [(75_000, None, None)]
    assert [(p.row, p.message.code, p.effect) for p in reading.problems] == [
        (2, "limits-miss", Effect.CELL_IGNORED),
        (2, "share-too-large", Effect.CELL_IGNORED),
        (3, "share-too-large", Effect.LEFT_OUT),
    ]


def test_a_row_to_mend_is_refused_again_until_it_is_mended():
    download = rows_to_mend([table("Year|% sterilised / 2019|140")])
    assert "more than 100%" in str(read(download).refusal)


def test_a_survey_needs_a_date_and_people_alone_do_not():
    text = "Ward|Estimated dogs / 1|400"
    assert [p.message.code for p in table(text).problems] == ["survey-without-date"]
    assert results(table(text, "period=2022"), "last_date", "area") == [("2022-12-31", "1")]
    assert results(table("Human population|12.5 lakh"), "date", "people") == [(None, 1_250_000)]


def test_the_three_flags():
    reading = table(
        "Year|Stray dogs|Includes pups|Derived from surgeries|Wider limits / 2022|900|no|yes|"
    )
    assert results(reading, "counts_pups", "from_surgeries", "wider_limits") == [
        (False, True, None)
    ]
    assert results(table("Year|Dog population (incl. pups) / 2022|900"), "counts_pups") == [True]


def test_a_census_by_ward_gives_the_wards_and_the_city():
    reading = table(
        "Dog census 2022 / Ward|Dogs|Human population / 1|400|20000 / 2|500|21000 / Total|900|41000"
    )
    assert results(reading, "area", "dogs") == [("1", 400), ("2", 500), ("", 900)]
    assert rows_of(reading, "areas", "area", "people") == [("1", 20_000), ("2", 21_000)]


def test_surgeries_and_surveys_in_one_table_are_both_read():
    reading = table(
        "Year|Spayed|Castrated|Estimated dogs|% sterilised / 2019|||30000|5% / "
        "2020|400|300|| / 2021|500|200|28000|35%"
    )
    assert rows_of(reading, "monthly_totals", "spayed", "castrated") == [(400, 300), (500, 200)]
    assert results(reading, "date", "dogs", "sterilised") == [
        ("2019-01-01", 30_000, 0.05),
        ("2021-01-01", 28_000, 0.35),
    ]
    assert not reading.problems


def test_a_copied_size_and_a_cover_worked_out_from_it_are_no_surveys():
    reading = table(
        "Year|Dog population|Sterilised|Coverage % / 2019|30000|3000|10 / "
        "2020|30000|3000|20 / 2021|30000|6000|40"
    )
    assert rows_of(reading, "monthly_totals", "unsexed") == [3000, 3000, 6000]
    assert results(reading, "dogs", "sterilised") == [(30_000, None)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (
            "Date|Route|Km|Dogs|Dogs per km / 3/3/2024|A|5|50|10 / 4/3/2024|B|4|60|15",
            "street_counts",
        ),
        (
            "Date|Total dogs|Sterilised|% sterilised / 14/3/2022|40|10|25 / 15/3/2022|50|20|40",
            "street_counts",
        ),
        ("Ward|Marked|Seen|Resighted|Estimated population / A|10|27|4|68", "mark_resight"),
    ],
)
def test_field_sheets_are_no_results(text, kind):
    assert list(table(text).tables) == [kind]


def test_a_result_for_the_same_date_and_area_replaces_the_old():
    first, second = (table(f"Year|Stray dogs / 2019|9000 / 2022|{dogs}") for dogs in (7000, 8000))
    assert combine([first, second, second])["survey_results"]["dogs"].tolist() == [9000, 8000]


@pytest.mark.parametrize(
    "text",
    [
        "Ward No|Ward Name|Zone|Population (2011)|Area (ha)|Road length (km)|Councillor|Mobile / "
        "1|Aa|N|21,000|240|310|Some One|5550100123 / Total|||21000|240|310||",
        "Ward name|Old name|Zone|Households|Total population|Area|Length of streets (m) / "
        "1|Aa|N|4000|21000|2.4 sq km|310000",
        "वार्ड संख्या|वार्ड का नाम|ज़ोन|जनसंख्या|क्षेत्रफल (वर्ग किमी)|सड़क की लंबाई / 1|Aa|N|21000|2.4|310",
    ],
)
def test_a_list_of_areas(text):
    reading = table(text)
    assert rows_of(reading, "areas", *AREAS.names) == [("1", "Aa", "N", 21_000, 2.4, 310, None)]


def test_a_persons_name_is_no_name_of_a_ward():
    contacts = table("Ward|Name|Phone / 1|Person A|5550100123")
    assert rows_of(contacts, "areas", "other_names") == [None]


def test_ward_numbers_that_start_again_in_each_zone_stay_apart():
    assert rows_of(table("Zone|Ward / N|1 / S|1"), "areas", "area") == ["N 1", "S 1"]


@pytest.mark.parametrize("order", [1, -1])
def test_a_list_and_a_map_add_up_in_either_order(order):
    shapes = pd.DataFrame({"area": ["Ward 1"], "other_names": "Bb", "boundary": "{}"})
    files = [
        table("Ward|Ward name|People / ward 01|Aa|2000"),
        Reading("map", {"areas": tidy(AREAS, shapes)}),
    ]
    ledger = Ledger()
    outcomes = [ledger.take(n, each) for n, each in enumerate(files[::order] * 2, 1)]
    (row,) = ledger.standing(AREAS).to_dict("records")
    assert (row["people"], row["boundary"], sorted(row["other_names"].split("; "))) == (
        2000,
        "{}",
        ["Aa", "Bb"],
    )
    assert [outcome.changes_records for outcome in outcomes] == [True, True, False, False]
    assert "boundary" not in as_text(AREAS, ledger.standing(AREAS))


@pytest.mark.parametrize(
    "text",
    [
        "Unsterilised (%) / 2022|9000|60",
        "Not sterilised / 2022|9000|60%",
        "Share intact / 2022|9000|0.6",
        "Unsterilised (%)|Sterilised (%) / 2022|9000|55|40",
        "% sterilised in whole city / 2022|9000|40",
    ],
)
def test_the_share_sterilised_is_what_the_share_unsterilised_leaves(text):
    assert results(table(f"Year|Estimated dogs|{text}"), "sterilised") == [0.4]


def test_a_share_of_intact_females_keeps_its_sex_and_its_margin():
    reading = table("Year|Estimated dogs|Intact females % / 2022|9000|55 (50-60)")
    assert results(reading, "sterilised", "females_sterilised", "margin") == [(None, 0.45, 0.05)]
    assert says(reading, '100% less "Intact females %"')


def test_monthly_females_and_males_beside_dogs_per_km_are_asked_about():
    reading = table("Period|Dogs/km|Machos|Hembras / Jan 2015|15.1|73|43 / Feb 2015|43.2|20|71")
    gives = {str(reply.gives) for reply in reading.question.replies}
    assert gives >= {"2 survey results", "207 surgeries"}
