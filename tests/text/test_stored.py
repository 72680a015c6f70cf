import json

import numpy as np
import pandas as pd
import pytest

from dogpop_core.models.estimate import Estimate
from dogpop_core.text import _, about, listed, month, ngettext
from dogpop_core.text.stored import Coded, from_json, to_json
from tests.pseudo import in_pseudo, untranslated

LOST = Coded("test-lost", ngettext("{count} row of {what}", "{count} rows of {what}", 0))


def kept(message):
    return json.loads(json.dumps(to_json(message)))


def test_a_stored_message_keeps_every_kind_of_argument_and_has_no_language():
    day = pd.Timestamp("2024-03-05")
    what = listed([_("dogs"), "Hill", day, month(day), about(Estimate(423, 299.7, None))])
    back = from_json(kept(LOST(count=np.int64(1200), what=what)))
    assert (back.code, str(back)) == (
        "test-lost",
        "1,200 rows of dogs, Hill, 5 March 2024, March 2024 and 420 (at least 300, with no upper "
        "limit)",
    )
    with in_pseudo():
        assert untranslated([back]) == ["Hill"]


def test_a_message_stored_in_older_english_reads_in_todays():
    older = kept(LOST(count=1, what="Hill")) | {"text": "Lost: {count}", "plural": ""}
    assert str(from_json(older)) == "1 row of Hill"


@pytest.mark.parametrize("code", ["test-retired", "test-lost"])
def test_a_code_that_is_retired_or_needs_more_arguments_reads_as_it_was_stored(code):
    stored = {"code": code, "text": "Lost: {count}", "arguments": {"count": 3}}
    assert str(from_json(stored)) == "Lost: 3"


def test_a_sentence_from_an_older_store_still_shows():
    assert from_json("This is not a {date}.") == "This is not a {date}."


@pytest.mark.parametrize(
    "data",
    [
        3,
        None,
        {"text": "{missing}"},
        {"text": "{n.range}", "arguments": {"n": 3}},
        {"kind": "number", "amount": 1.0, "digits": 10**9, "limits": None, "part": "all"},
        {"date": "2024-03-05", "form": "yyyy"},
    ],
)
def test_damage_is_found_as_it_is_read_and_not_as_it_is_shown(data):
    with pytest.raises(ValueError, match=r"stored message|missing"):
        from_json(data)


def test_a_code_is_for_one_message_and_takes_all_its_arguments():
    with pytest.raises(ValueError, match="Two messages"):
        Coded("test-lost", _("Another"))
    with pytest.raises(ValueError, match="missing"):
        LOST(count=1)
