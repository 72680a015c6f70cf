from datetime import date

import pandas as pd

from dogpop_core.records.schema.tables import Records

RECORDS = Records.of(
    {
        "surgeries": pd.DataFrame({"date": ["2024-01-10", "2024-02-20"], "sex": "male"}),
        "monthly_totals": pd.DataFrame({"month": ["2024-02-01"], "spayed": [3]}),
        "households": pd.DataFrame({"dogs": [1]}),
    }
)


def test_a_monthly_total_lasts_until_the_end_of_its_month():
    assert RECORDS.last_date == date(2024, 2, 29)


def test_until_leaves_out_later_rows_and_unfinished_months_but_not_undated_rows():
    earlier = RECORDS.until(date(2024, 2, 15))
    assert [kind.name for kind in earlier.kinds] == ["surgeries", "households"]
    assert earlier.last_date == date(2024, 1, 10)


def test_a_kind_with_no_rows_still_has_its_columns():
    assert list(Records()["recaptures"])[:3] == ["date", "dog_id", "reason"]
    assert Records().last_date is None
