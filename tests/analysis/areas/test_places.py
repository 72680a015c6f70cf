import json

import pandas as pd
import pytest

from dogpop_core.analysis.areas.places import Unmatched, places
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.areas import place_key
from dogpop_core.records.schema.tables import Records


def city(named, listed=(), **others):
    tables = {"surgeries": pd.DataFrame({"area": list(named)}), "areas": pd.DataFrame(listed)}
    tables |= {kind: pd.DataFrame({"area": names}) for kind, names in others.items()}
    return places(Programme("Town", Records.of(tables)))


def square(side, **more):
    ring = [[80, 22], [80 + side, 22], [80 + side, 22 + side], [80, 22 + side], [80, 22]]
    return json.dumps({"type": "Polygon", "coordinates": [ring], **more})


def test_the_ways_of_writing_a_ward_number_are_one_key():
    ways = "Ward 07|7|7.0|W-7|w7|Ward No. 7|WardNo7|W.No.7|Ward #7|7th Ward|No. 7|Ward 7.00"
    ways += "|वार्ड 7|वार्ड नं. ७|वार्ड संख्या 07|৭ নং ওয়ার্ড|Ward_7"
    assert {way: place_key(way) for way in ways.split("|")} == dict.fromkeys(ways.split("|"), "7")


def test_other_areas_keep_keys_of_their_own():
    names = "7|Route 7|Zone 7|70|7.5|7A|7-1|Zone 2 Ward 7|Zone 27|Ward|W|Wardha|Ha|Edward|West 7"
    assert len(set(map(place_key, names.split("|")))) == names.count("|") + 1
    assert place_key("Route No. 07") == place_key("Route 7")


def test_every_record_names_an_area_once_in_natural_order_and_its_own_spelling():
    found = city(
        ["Ward 10", "ward 2", "Ward 2", "2.0", "2.0", ""],
        [{"area": "2", "people": 900}, {"area": "3.0", "zone": "North"}],
        street_counts=["W-10", "Route 2"],
        vaccinations=["Ward 10"],
    )
    assert list(found.table.index) == ["Ward 2", "Ward 3", "Ward 10", "Route 2"]
    assert list(found.table["listed"]) == [True, True, False, False]
    assert found.table.loc["Ward 2", "people"] == 900
    names = pd.Series(["02", "", "W-10", "Route 2", "Elsewhere", None], index=range(5, 11))
    assert found.of(names).to_dict() == dict(
        enumerate(["Ward 2", "", "Ward 10", "Route 2", "Elsewhere", ""], 5)
    )


def test_other_names_match_unless_two_wards_share_them():
    found = city(
        ["Ward 1", "Gandhi nagar", "Ward 1 (Gandhi Nagar)", "Market", "Fort", "Ward 3"],
        [
            {"area": "1", "other_names": "Gandhi Nagar; Market; 3"},
            {"area": "2", "other_names": "Fort; Market"},
            {"area": "3"},
        ],
    )
    assert found.rows == {"Ward 1": 3, "Market": 1, "Fort": 1, "Ward 3": 1}
    assert found.unmatched.unlisted == ("Market",)
    assert found.on_the_list("Fort") == ("2", ("Fort", "Market"))


def test_rows_of_the_list_for_one_ward_are_joined():
    listed = [
        {"area": "Ward 1", "other_names": "Fort", "people": 500},
        {"area": "1", "zone": "North"},
        {"area": "Fort", "boundary": square(0.01)},
    ]
    [ward] = city([], listed).table.itertuples()
    assert (ward.Index, ward.zone, ward.people) == ("Ward 1", "North", 500)
    assert ward.km2 == pytest.approx(1.1433, rel=1e-3)


def test_a_size_comes_from_the_boundary_only_if_it_is_placed_and_none_is_given():
    listed = [
        {"area": "1", "boundary": square(0.01), "km2": 5},
        {"area": "2", "boundary": square(0.01, unplaced=True)},
        {"area": "3", "boundary": "no shape"},
    ]
    assert city([], listed).table["km2"].fillna(0).tolist() == [5, 0, 0]


def test_what_did_not_match_comes_with_likely_pairs():
    found = city(
        ["Gandi Nagar", "Route 2", "Ward 13", "Ward 1", "Airport"],
        [{"area": name} for name in ("Gandhi Nagar", "Ward 1", "Ward 2", "Ward 12")],
    )
    assert found.unmatched == Unmatched(
        ("Ward 13", "Airport", "Gandi Nagar", "Route 2"),
        ("Ward 2", "Ward 12", "Gandhi Nagar"),
        {"Gandi Nagar": "Gandhi Nagar", "Route 2": "Ward 2"},
    )


def test_with_no_list_or_no_records_nothing_is_unmatched():
    assert city(["Ward 1"]).unmatched == city([], [{"area": "1"}]).unmatched == Unmatched()
    assert city([]).table.empty
    assert city([]).of(pd.Series([], dtype="str")).empty
