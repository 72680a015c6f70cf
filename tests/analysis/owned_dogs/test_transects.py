from datetime import date

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.owned_dogs.transects import (
    OwnerlessObstacle,
    PriorChange,
    SettingsOutOfOrder,
    prior_sensitivity,
    transects,
)
from dogpop_core.settings.owned_dogs import COLLARED_CONFINED, COLLARED_CONFINED_HIGH
from dogpop_core.simulate import fieldwork
from tests.programmes import programme_of

TRUTH = fieldwork.Collaring(0.25)
OWNED = {"owned_collared": TRUTH.collared, "owned_uncollared": TRUTH.uncollared}
PASSES = fieldwork.transects(np.random.default_rng(1), TRUTH, date(2024, 8, 1))


def walked(rows=PASSES, **settings):
    return transects(programme_of(settings, transects=rows))


def test_without_the_owned_dogs_there_is_only_the_collared_share():
    section = walked().as_json()
    assert section["collared_share"].value == pytest.approx(
        section["collared"] / (section["collared"] + section["uncollared"])
    )
    assert section["ownerless_per_owned"] is None
    assert walked().obstacle is OwnerlessObstacle.OWNED_UNKNOWN


def test_with_them_the_ownerless_dogs_are_found_the_same_each_time():
    found = walked(**OWNED)
    assert found.ownerless.per_owned.holds(0.25)
    assert found.as_json() == walked(**OWNED).as_json()


def test_an_area_with_two_sightings_is_not_called_the_worst_covered():
    rows = {"area": ["Hill", "Lake", "Port"], "collared": [40, 0, 10], "uncollared": [10, 2, 40]}
    assert list(walked(rows).by_area) == ["Port", "Lake", "Hill"]


def test_a_row_for_each_dog_is_not_taken_for_a_pass():
    collars = [1] * 200 + [0] * 180
    dogs = pd.DataFrame({"collared": collars, "uncollared": np.subtract(1, collars)})
    dogs["date"] = [date(2024, 8, 1), date(2024, 8, 2)] * 190
    assert walked(dogs, **OWNED).counts.passes == 2


def test_only_the_latest_campaigns_transects_are_set_against_its_collars():
    earlier = PASSES.assign(date=date(2023, 8, 1), collared=5)
    found = walked(pd.concat([earlier, PASSES]), **OWNED)
    assert found.collared == PASSES["collared"].sum() + 20
    assert found.ownerless.per_owned == walked(**OWNED).ownerless.per_owned


def test_knowing_confinement_is_what_narrows_the_range():
    shares = prior_sensitivity(programme_of(OWNED, transects=PASSES))
    usual, known = shares[PriorChange.NONE], shares[PriorChange.CONFINEMENT_KNOWN]
    assert known.high - known.low < 0.4 * (usual.high - usual.low)
    assert shares[PriorChange.NO_COLLARS_LOST].value > usual.value


@pytest.mark.parametrize(
    ("rows", "settings", "why"),
    [
        (PASSES.assign(collared=0), {}, OwnerlessObstacle.NO_COLLARS),
        (PASSES.assign(collared=0, uncollared=0), {}, OwnerlessObstacle.NO_COLLARS),
        (PASSES.assign(uncollared=0), {}, OwnerlessObstacle.FEW_UNCOLLARED),
        (PASSES.assign(uncollared=900_000), {}, OwnerlessObstacle.MANY_UNCOLLARED),
        (
            PASSES,
            {"collared_confined": 0.8},
            SettingsOutOfOrder(COLLARED_CONFINED, COLLARED_CONFINED_HIGH),
        ),
    ],
)
def test_counts_or_settings_that_give_no_figure_have_a_reason(rows, settings, why):
    found = walked(rows, **OWNED, **settings)
    assert (found.ownerless, found.obstacle) == (None, why)
