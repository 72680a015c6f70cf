"""Programmes, their records and their people, in one SQLite file."""

from dogpop_core.store.access import Access, Standing
from dogpop_core.store.changes import Action, Change, local_user
from dogpop_core.store.database import default_folder
from dogpop_core.store.history import UndecidedError
from dogpop_core.store.programmes import DEMO
from dogpop_core.store.roles import NotAllowedError, Right, Role
from dogpop_core.store.store import Store, Upload

__all__ = [
    "DEMO", "Access", "Action", "Change", "NotAllowedError", "Right", "Role", "Standing", "Store",
    "UndecidedError", "Upload", "default_folder", "local_user",
]  # fmt: skip
