from datetime import date

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.surgeons import by_surgeon
from dogpop_core.presentation import kennels, staff
from dogpop_core.presentation.returns import work_return
from dogpop_core.records.schema.kinds import SURGERIES
from dogpop_core.records.writing import export
from dogpop_core.simulate.clinic import clinic
from tests.programmes import programme_of, simulation
from tests.records.files import read, table

MARCH = date(2024, 3, 1), date(2024, 3, 31)
HEADINGS = "Caught on|Surgery date|Released on|Sex|Surgeon|Complication|Date of death|Outcome"


def returned(*rows, period=MARCH, headings=HEADINGS, **more):
    tables = table(" / ".join([headings, *rows])).tables
    return work_return(programme_of(**tables, **more), *period)


def said(paid):
    return " ".join(finding.text for finding in kennels.findings(paid, paid.clinic))


def test_every_day_agrees_with_the_simulators_own_kennel_book():
    books = simulation(seed=3, adults=1500, years=2, clinic_deaths=0.03, adopted=0.03).books
    kept = clinic(books["surgeries"], seed=3)
    file = read(export.csv(SURGERIES, kept.register))
    assert not file.problems
    programme, tally = programme_of(**file.tables), kept.tally
    assert tally[["died", "left"]].sum().min() > 5
    for month in kept.register["date"].dt.to_period("M").unique()[1:]:
        days = tally[month.start_time : month.end_time]
        paid = work_return(programme, days.index[0].date(), days.index[-1].date())
        assert paid.clinic.by_day.to_numpy().tolist() == days.to_numpy().tolist()
        opening, caught, *gone, closing = paid.clinic.balance
        assert opening == tally["kennels"][days.index[0] - pd.Timedelta(days=1)]
        assert opening + caught - sum(gone) == closing == days["kennels"].iloc[-1]
        assert paid.total[["spays", "castrations"]].tolist() == days.sum().tolist()[1:3]
    whole = work_return(programme).clinic
    assert len(whole.waiting) == tally["kennels"].iloc[-1] > 0
    surgeries = {name: load.surgeries for name, load in by_surgeon(whole.stays).items()}
    assert surgeries == kept.register["surgeon"].value_counts().to_dict()
    assert len(whole.away) == kept.register["release_area"].dropna().ne("same place").sum() > 0


def test_a_month_opens_with_the_dogs_of_the_month_before():
    paid = returned(
        "2024-02-27|2024-02-28|2024-03-02|F|A|||",
        "2024-02-29|2024-03-01|2024-03-05|M|A|||",
        "2024-03-09|2024-03-10||F|A||2024-03-11|",
        "2024-03-09|2024-03-10|2024-03-02|F|A|||",
        "2024-03-11|2024-03-12||F|A|||",
        "2024-03-28|2024-03-29|2024-04-02|F|A|||",
    )
    assert paid.clinic.balance.to_dict() == {
        "opening": 2, "caught": 4, "released": 2, "died": 1, "left": 1, "closing": 2,
    }  # fmt: skip
    assert paid.clinic.days_held.tolist() == [5, 5]
    assert paid.clinic.waiting["days"].tolist() == [20, 3]
    assert "1 dog has no day of release after more than 14 days" in said(paid)


def test_a_forgotten_release_does_not_keep_a_dog_in_the_kennels_for_ever():
    rows = ["2024-01-09|2024-01-10||F||||"]
    rows += [f"2024-0{m}-25|2024-0{m}-26|2024-0{m}-28|M||||" for m in (1, 2, 3)]
    assert returned(*rows).clinic.balance[["opening", "left", "closing"]].tolist() == [1, 1, 0]


def test_what_a_register_does_not_give_is_unknown():
    paid = returned("2024-03-10|F", "2024-03-30|M", headings="Date|Sex")
    days = paid.clinic.by_day
    assert days[["caught", "released", "died", "left", "kennels"]].isna().all(axis=None)
    assert days[["spays", "castrations"]].sum().tolist() == [1, 1]
    assert {str(card.value) for card in kennels.cards(paid.clinic)} == {"unknown"}
    assert (paid.clinic.balance, staff.surgeon_rows(paid, paid.clinic)) == (None, [])


def test_days_after_the_records_stop_are_unknown():
    paid = returned("2024-03-04|2024-03-05|2024-03-09|F||||", "2024-03-07|2024-03-08||F||||")
    assert paid.clinic.by_day["2024-03-10":].isna().all(axis=None)
    assert (paid.clinic.last, paid.clinic.balance["closing"]) == (date(2024, 3, 9), 1)


def test_another_clinics_plain_register_leaves_the_kennels_alone_and_is_pointed_out():
    own = table(f"{HEADINGS} / 2024-03-27|2024-03-28|2024-03-30|F||||").tables["surgeries"]
    other = pd.DataFrame({"date": pd.to_datetime(["2024-03-28"] * 3), "sex": "male", "file": "b"})
    paid = work_return(programme_of(surgeries=pd.concat([own, other])), *MARCH)
    assert paid.clinic.balance[["caught", "released", "closing"]].tolist() == [1, 1, 0]
    assert "The kennel figures omit 3 dogs" in said(paid)


def test_surgeons_stand_by_name_with_an_interval_for_each_rate():
    row = "|2024-03-10||F|{}|{}||{}".format
    rows = [row("Dr. B", "", "")] * 8 + [row("dr b", "hernia", ""), row("B", "yes", "died")]
    totals = [{"month": "2024-03-01", "area": "Hill", "spayed": 5}]
    paid = returned(*rows, row("Dr. C", "", ""), row("Dr. A", "", ""), row("", "", ""))
    lines = [list(each.values()) for each in staff.surgeon_rows(paid, paid.clinic)]
    assert [(str(line[0]), *line[1:3], line[4]) for line in lines] == [
        ("Dr. A", 1, 0, 0), ("Dr. B", 10, 2, 1), ("Dr. C", 1, 0, 0), ("Not recorded", 1, 0, 0),
        ("Total", 13, 2, 1),
    ]  # fmt: skip
    # Wilson's interval for 2 of 10.
    assert lines[1][3].limits == pytest.approx((0.0567, 0.5098), abs=1e-4)
    mixed = returned("2024-03-10|F|A|Lake", headings="Date|Sex|Surgeon|Area", monthly_totals=totals)
    *_, unnamed, total = (list(each.values()) for each in staff.surgeon_rows(mixed, mixed.clinic))
    assert (unnamed[1], total[1], np.isnan(total[2])) == (5, 6, True)
