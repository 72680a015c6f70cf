"""The one question to ask about a table, with its likely answers and what each would give."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.doubts import Option
from dogpop_core.records.schema.answers import NO_KIND, Answers
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.weighing.choice import Contender, Weighing
from dogpop_core.records.weighing.trial import NOTHING
from dogpop_core.text import Text, _, listed, sentences

_MOST_KINDS = 3
_MOST_FACTS = 2
_PLAIN_NAMES = {
    "date": _("the date"),
    "month": _("the month"),
    "sex": _("the sex"),
    "dogs": _("the number of dogs"),
    "dog_type": _("the description"),
}
_WHICH_KIND = _("What is each row?")
LEAVE_OUT = Option(_("None of these: leave this table out"), Answers(kind=NO_KIND))


@dataclass(frozen=True)
class Reply:
    """One answer that the user may give."""

    label: Text
    gives: Text
    answers: Answers


@dataclass(frozen=True)
class Question:
    fingerprint: str
    sheets: tuple[str, ...]
    text: Text
    replies: tuple[Reply, ...]


def question_about(weighing: Weighing) -> Question | None:
    """None if the table can be read as it is, or if there is no answer to offer."""
    best = weighing.best
    if best and not weighing.kind_in_doubt:
        doubt = next(iter(best.doubts), None)
        return ask(weighing, doubt.text, doubt.options) if doubt else None
    possible = weighing.alternatives()
    offered = _distinct(possible)
    if best is None and not any(contender.assumed.headings for contender in offered):
        return None
    likely = _distinct([contender for contender in possible if contender.is_likely])
    doubts = [d for c in (*weighing.contenders, *likely) for d in c.doubts if d.of_kind and d.text]
    said = list(dict.fromkeys(doubt.text for doubt in doubts))[:_MOST_FACTS]
    said = list(said or _unclear(weighing, offered))
    text = sentences(*said, _WHICH_KIND)
    # People in a hurry take the first answer, so it must be the likeliest.
    if otherwise := next((doubt.otherwise for doubt in doubts if doubt.otherwise), ""):
        first = Option(_("{row}: leave this table out", row=otherwise), LEAVE_OUT.answers)
        offered = _distinct([c for c in possible if c.is_likely or c is best])
        return ask(weighing, text, [first, *(o for c in offered for o in _options(c))])
    return ask(weighing, text, [*(o for c in offered for o in _options(c)), LEAVE_OUT])


def _unclear(weighing: Weighing, offered: list[Contender]) -> Iterator[Text]:
    """The likeliest kind may lack a known heading, or a column that it needs."""
    if offered and offered[0].assumed.headings:
        new = listed(list(map(quoted, offered[0].assumed.headings)))
        yield _("DogPop does not know these headings: {headings}.", headings=new)
        return
    yield _("The headings do not show what this table is.")
    nearest = weighing.nearest
    kind = nearest.form.kind
    near = nearest.form.usual and nearest.missing in (["date"], ["sex"])
    if near and all(each.trial.form.kind is not kind for each in offered):
        yield lacking(kind, nearest.missing)


def lacking(kind: Kind, fields: Iterable[str]) -> Text:
    return _(
        "The nearest kind of record is {kind}, which needs a column for {fields}.",
        kind=kind.title,
        fields=listed(fields),
    )


def ask(weighing: Weighing, text: Text, options: Iterable[Option]) -> Question:
    replies = (Reply(o.label, _gives(weighing, o.answers), o.answers) for o in options)
    useful = (r for r in replies if r.gives != NOTHING or r.answers.kind == NO_KIND)
    table = weighing.table
    return Question(table.fingerprint, tuple(table.sheets), text, tuple(useful))


def _gives(weighing: Weighing, answers: Answers) -> Text:
    best = None if answers.kind == NO_KIND else weighing.told(answers).best
    return best.trial.figures if best else NOTHING


def _distinct(contenders: list[Contender]) -> list[Contender]:
    """The likeliest few kinds, each once unless it could take other columns."""
    kept: list[Contender] = []
    for contender in contenders:
        kinds = {each.trial.form.kind for each in kept} | {contender.trial.form.kind}
        repeats = any(
            each.assumed.headings.keys() == contender.assumed.headings.keys()
            and (
                each.trial.form.kind is contender.trial.form.kind
                or each.trial.gives_the_same(contender.trial)
            )
            for each in kept
        )
        if len(kinds) <= _MOST_KINDS and not repeats:
            kept.append(contender)
    return kept


def _options(contender: Contender) -> Iterator[Option]:
    form, assumed = contender.trial.form, contender.assumed
    chosen = replace(assumed, kind=form.kind.name)
    own = next((d.options for d in contender.doubts if d.of_kind and d.options), None)
    for option in own or [Option(form.row, Answers())]:
        taken = [
            _("{what} under {heading}", what=_PLAIN_NAMES[name], heading=quoted(heading))
            for heading, name in assumed.headings.items()
            if heading not in option.answers.headings and not own
        ]
        label = _("{row}, with {columns}", row=option.label, columns=listed(taken))
        yield Option(label if taken else option.label, option.answers.over(chosen))
