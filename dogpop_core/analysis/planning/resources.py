"""What must be hired and built to do a plan's work."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from dogpop_core.models.estimate import Floats
from dogpop_core.models.projection import DAYS_IN_A_MONTH
from dogpop_core.settings import Settings
from dogpop_core.settings import budget as setting

RATES = (
    setting.WORKING_DAYS, setting.SURGEON_SURGERIES, setting.TEAM_CATCH, setting.TEAM_DOSES,
    setting.VAN_DOGS, setting.DAYS_HELD,
)  # fmt: skip


@dataclass(frozen=True)
class Resources:
    surgeons: int
    catching_teams: int
    vans: int
    kennel_places: int
    vaccination_teams: int


def resources(planned: Mapping[str, Floats], settings: Settings) -> Resources:
    """For the busiest of these months. A dog that goes to a shelter is operated on first."""
    days, held = settings[setting.WORKING_DAYS], settings[setting.DAYS_HELD]
    dogs = (planned["spays"] + planned["castrations"] + planned["removals"]).max() / days
    # Kennels are fullest at the end of a week's working days.
    (weeks, rest), in_a_week = divmod(held, 7), round(7 * days / DAYS_IN_A_MONTH) or 1
    needs = (
        dogs / settings[setting.SURGEON_SURGERIES],
        dogs / settings[setting.TEAM_CATCH],
        dogs / settings[setting.VAN_DOGS],
        dogs * (weeks * in_a_week + min(rest, in_a_week)),
        planned["vaccinations"].max() / days / settings[setting.TEAM_DOSES],
    )
    return Resources(*(math.ceil(round(each, 6)) for each in needs))
