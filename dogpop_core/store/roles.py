"""What each role may do."""

from enum import Enum, StrEnum


class Right(Enum):
    """Each value completes the sentence "You may not …"."""

    RESULTS = "see this programme"
    RECORDS = "see single records"
    UPLOAD = "upload records"
    MANAGE = "do this, which is for a manager"


class Role(StrEnum):
    VIEWER = "viewer"
    VET = "vet"
    MANAGER = "manager"


RIGHTS = {
    Role.VIEWER: frozenset({Right.RESULTS}),
    Role.VET: frozenset({Right.RESULTS, Right.RECORDS, Right.UPLOAD}),
    Role.MANAGER: frozenset(Right),
}
DEMO_RIGHTS = frozenset({Right.RESULTS, Right.RECORDS})

DESCRIPTIONS = {
    Role.VIEWER: "Reads results and reports, and tries plans. Sees no single records.",
    Role.VET: "Reads results and records, uploads files and undoes their own uploads.",
    Role.MANAGER: "Does everything: corrections, settings, saved plans, links and people.",
}
