"""What each role may do."""

from enum import Enum, StrEnum

from dogpop_core.errors import DogPopError
from dogpop_core.text import _

NOT_YOUR_ROW = _("This row is from someone else's upload. Ask them or a manager to change it.")


class NotAllowedError(DogPopError):
    """Worded alike whether or not the programme exists, so that names cannot be fished for."""


class Right(Enum):
    """Each value is what someone who lacks the right is told."""

    RESULTS = _("You may not see this programme. Ask a manager of the programme.")
    RECORDS = _("You may not see single records. Ask a manager of the programme.")
    UPLOAD = _("You may not upload records. Ask a manager of the programme.")
    MANAGE = _("You may not do this. Ask a manager of the programme.")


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

TITLES = {Role.VIEWER: _("Viewer"), Role.VET: _("Vet"), Role.MANAGER: _("Manager")}
NOUNS = {Role.VIEWER: _("viewer"), Role.VET: _("vet"), Role.MANAGER: _("manager")}
DESCRIPTIONS = {
    Role.VIEWER: _("Reads results and reports, and tries plans. Sees no single records."),
    Role.VET: _("Reads results and records. Uploads files, and can correct or undo their own."),
    Role.MANAGER: _("Does everything: any correction, settings, saved plans, links and people."),
}
