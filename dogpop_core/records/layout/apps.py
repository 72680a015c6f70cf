"""What KoboToolbox, ODK and Epicollect5 add to a table.

Each puts columns of its own around the form's questions. KoboToolbox and ODK put the names of
groups before a question, and give each choice of a question a column of ticks. KoboToolbox puts
a repeated group on a sheet of its own. Epicollect5 numbers its questions and cuts them short.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.records.language.ideas import completed
from dogpop_core.records.language.translation import english
from dogpop_core.records.layout.grid import Codes
from dogpop_core.records.layout.table import Heading, Skipped, Table

# From the nearest to the work itself to the furthest.
STAMPS = (
    "today", "start", "starttime", "created_at", "end", "endtime", "submissiondate",
    "_submission_time", "_submission__submission_time", "uploaded_at",
)  # fmt: skip
_SIGNS = re.compile(r"_uuid|_submission_time|_parent_index|(meta.)?instanceid|parent_key|ec5_\w+")
_METADATA = re.compile(
    r"_(?!id$).*|meta[-/].*|instance(id|name)|(parent_)?key|submitter(id|name)|attachments\w+"
    r"|edits|formversion|deviceid|subscriberid|simserial|phonenumber|username|audit(_url)?"
    r"|ec5_\w+|created_by|updated_at|title|(lat|long|accuracy|utm)_.*|start-geopoint.*"
    r"|.*-(latitude|longitude|altitude|accuracy)"
)
_REVIEWS = ("_validation_status", "_submission__validation_status", "reviewstate")
_REFUSED = re.compile(r"rejected|.*not.approved", re.IGNORECASE)
_EPICOLLECT_LETTERS = 20
_TICKED, _UNTICKED = {"1", "true"}, {"", "0", "false"}


def as_exported(tables: list[Table]) -> list[Table]:
    """The tables, with whatever an app added to each put into the reader's own terms."""
    tables = [_without_refused(_with_questions(table)) for table in _with_parents(tables)]
    return [_with_choices(table) for table in tables]


def _names(table: Table) -> list[str]:
    return [heading.text.lower() for heading in table.headings]


def _with_questions(table: Table) -> Table:
    """Mark the app's own columns, and find each question behind its groups and its number."""
    names = _names(table)
    if not any(map(_SIGNS.fullmatch, names)):
        return table
    headings = list(table.headings)
    for place, (heading, name) in enumerate(zip(table.headings, names, strict=True)):
        # ODK's own "Status" comes straight after its counts of attachments.
        odk = name == "status" and names[place - 1].startswith("attachments")
        if odk or name in (*STAMPS, *_REVIEWS) or _METADATA.fullmatch(name):
            headings[place] = replace(heading, metadata=True)
        elif re.match(r"\d+_", name) and len(name) >= _EPICOLLECT_LETTERS:
            start, _, cut = heading.text.rpartition("_")
            headings[place] = replace(heading, lowest=f"{start} {completed(cut)}")
        elif (question := re.split("[/-]", heading.text)[-1]) != heading.text and (
            "/" in name or " " not in name
        ):
            headings[place] = replace(heading, lowest=question)
    return replace(table, headings=tuple(headings))


def _without_refused(table: Table) -> Table:
    for place in (place for place, name in enumerate(_names(table)) if name in _REVIEWS):
        column = table.codes[:, place]
        refused = [code for code in np.unique(column) if _REFUSED.fullmatch(table.texts.all[code])]
        table = table.without(np.isin(column, refused), Skipped.REJECTED)
    return table


def _with_choices(table: Table) -> Table:
    """A column for each question that has only its ticks, such as "sex/male" and "sex/female"."""
    questions: dict[str, dict[int, str]] = {}
    for place, heading in enumerate(table.headings):
        question, _, choice = heading.text.rpartition("/")
        said = {text.lower() for text in table.samples[place]}
        if question and not heading.metadata and said <= _TICKED | _UNTICKED:
            questions.setdefault(question, {})[place] = choice.strip()
    for question, choices in questions.items():
        if len(choices) < 2:
            continue
        # "Sterilised/No" means nothing alone, where "Condition/Lactating" does.
        headings = [
            replace(heading, metadata=True)
            if english(choices.get(place, "")) in ("yes", "no", "not")
            else replace(heading, lowest=choices.get(place, heading.lowest))
            for place, heading in enumerate(table.headings)
        ]
        table = replace(table, headings=tuple(headings))
        if question not in (heading.text for heading in headings):
            lowest = re.split("[/-]", question)[-1]
            table = table.beside([Heading(question, lowest)], _chosen(table, choices))
    return table


def _chosen(table: Table, choices: dict[int, str]) -> Codes:
    patterns, rows = np.unique(table.codes[:, list(choices)], axis=0, return_inverse=True)
    answers = [
        " ".join(
            choice
            for choice, tick in zip(choices.values(), table.texts[ticks], strict=True)
            if tick.lower() in _TICKED
        )
        for ticks in patterns
    ]
    return table.texts.coded(answers)[rows.reshape(-1, 1)]


def _with_parents(tables: list[Table]) -> list[Table]:
    """Each row of a repeated group, beside the date and place of the submission that it is in."""
    parents = [t for t in tables if "_index" in _names(t) and "_parent_index" not in _names(t)]
    if len(parents) != 1:
        return tables
    [parent] = parents
    index = pd.Index(parent.codes[:, _names(parent).index("_index")])
    joined = []
    for table in tables:
        own = _names(table)
        if "_parent_index" in own and index.is_unique and len(index):
            rows = index.get_indexer(pd.Index(table.codes[:, own.index("_parent_index")]))
            places = [p for p, name in enumerate(_names(parent)) if name not in (*own, "_id")]
            headings = [parent.headings[place] for place in places]
            table = table.beside(headings, parent.codes[rows][:, places] * (rows >= 0)[:, None])
        joined.append(table)
    lends = any("_parent_index" in _names(table) for table in tables)
    return [replace(table, lends_columns=lends) if table is parent else table for table in joined]
