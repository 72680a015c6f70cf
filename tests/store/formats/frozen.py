"""Each stored format, frozen: N/ has samples of it, and N.json lists what it may hold."""

import sqlite3
from contextlib import closing
from dataclasses import fields
from hashlib import sha256
from pathlib import Path

from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.provenance import Gap, Precedent, TableRead
from dogpop_core.store import Action
from dogpop_core.store.encoding import Provenance
from dogpop_core.store.formats import choices_of, fields_of

FORMATS = Path(__file__).parent
RELEASED = {1: "a37411c0fed1a7ff"}
"""Add a format here, with its `digest`, when it is released."""


def digest(version):
    files = [FORMATS / f"{version}.json", *sorted((FORMATS / str(version)).glob("*.sql"))]
    return sha256("".join(file.read_text("utf-8") for file in files).encode()).hexdigest()[:16]


def held_by(version):
    """By kind and field: its type, and any choices."""

    def described(kind, field):
        choices = ", ".join(sorted(choices_of(kind, field, version)))
        return f"{field.type}: {choices}" if choices else str(field.type)

    return {
        kind: {name: described(kind, field) for name, field in found.items()}
        for kind in KINDS
        if (found := fields_of(kind, version))
    }


def other_shapes():
    """The names that today's format stores as JSON."""
    shapes = (Answers, Provenance, TableRead, Gap, Precedent)
    return {shape.__name__: sorted(field.name for field in fields(shape)) for shape in shapes} | {
        "Effect": sorted(effect.name for effect in Effect),
        "Action": sorted(action.value for action in Action),
    }


def thawed(version, name, path, then=""):
    path.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(path)) as db:
        db.executescript((FORMATS / f"{version}/{name}.sql").read_text("utf-8") + then)
    return path
