from dataclasses import replace

from dogpop_core.presentation import summary
from dogpop_core.presentation.json_types import jsonable
from dogpop_core.records.schema.provenance import TableRead
from tests.programmes import programme_of


def test_the_json_says_how_each_table_was_read():
    programme = programme_of(households={"dogs": [1, 0]})
    read = TableRead("homes.csv", None, "households", 2, {"Perros": "dogs"})
    told = replace(programme, records=replace(programme.records, files=(read,)))
    assert jsonable(summary.as_json(told))["files"] == [
        {
            "file": "homes.csv",
            "sheet": None,
            "kind": "households",
            "rows": 2,
            "columns": {"Perros": "dogs"},
        }
    ]
