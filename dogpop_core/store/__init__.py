"""Programmes, their imports and their settings, in one SQLite file."""

from dogpop_core.store.database import default_folder
from dogpop_core.store.history import Action, Change, UndecidedError, local_user
from dogpop_core.store.programmes import DEMO
from dogpop_core.store.store import Store, Upload

__all__ = [
    "DEMO",
    "Action",
    "Change",
    "Store",
    "UndecidedError",
    "Upload",
    "default_folder",
    "local_user",
]
