"""Messages that are kept in the store as a code with arguments, and worded when they are shown."""

from dataclasses import dataclass, replace
from datetime import date
from numbers import Integral, Real
from typing import Any

from dogpop_core.text import formats
from dogpop_core.text.message import PLACEHOLDER, Message
from dogpop_core.text.phrases import Dated, Joined
from dogpop_core.text.quantities import WRITERS, Quantity
from dogpop_core.text.voice import Phrase, Text

_declared: dict[str, Message] = {}


@dataclass(frozen=True)
class Coded:
    """Declared once, at the top of a module, and called with its arguments.

    The code is stored, and so never changes. The English may, and old records then read anew.
    """

    code: str
    message: Message

    def __post_init__(self) -> None:
        if _declared.setdefault(self.code, self.message) != self.message:
            raise ValueError(f"Two messages have the code {self.code}")

    def __call__(self, **arguments: object) -> Message:
        return _checked(replace(self.message, arguments=tuple(arguments.items()), code=self.code))


def to_json(value: object) -> Any:
    """The English template is kept too, to stand in if the code is ever retired."""
    match value:
        case Message(text, arguments, plural, context, code):
            named = {name: to_json(argument) for name, argument in arguments}
            parts = {"code": code, "arguments": named, "plural": plural, "context": context}
            return {"text": text} | {key: part for key, part in parts.items() if part}
        case Quantity():
            return dict(vars(value))
        case Joined(items, as_list):
            return {"items": list(map(to_json, items)), "as_list": as_list}
        case Dated(when, form):
            return {"date": when.isoformat(), "form": form}
        case date():
            return {"date": date.isoformat(value), "form": "day"}
        case Real():
            return int(value) if isinstance(value, Integral) else float(value)
        case str():
            return value
    raise TypeError(f"A {type(value).__name__} cannot be stored in a message")


def from_json(data: object) -> Text:
    """A bare sentence, as older stores hold, stays as it is. Unsound data is a ValueError."""
    if not isinstance(found := _argument(data), Phrase | str):
        raise ValueError("A stored message is a number")
    return found


def _argument(data: object) -> Text | float:
    match data:
        case str() | int() | float():
            return data
        case {"text": str(text), **rest} if isinstance(given := rest.get("arguments", {}), dict):
            plural, context, code = (str(rest.get(k, "")) for k in ("plural", "context", "code"))
            arguments = tuple((name, _argument(each)) for name, each in given.items())
            if code in _declared and _fits(now := replace(_declared[code], arguments=arguments)):
                return replace(now, code=code)
            return _checked(Message(text, arguments, plural, context, code))
        case {"kind": str(kind), "amount": float(amount), "digits": int(digits), **rest} if (
            kind in WRITERS and abs(digits) < 20
        ):
            match rest:
                case {"limits": None, "part": "all" | "range" | "span" as part}:
                    return Quantity(kind, amount, digits, None, part)
                case {
                    "limits": [int() | float() | None as low, int() | float() | None as high],
                    "part": "all" | "range" | "span" as part,
                }:
                    return Quantity(kind, amount, digits, (low, high), part)
        case {"items": list(items), "as_list": bool(as_list)}:
            return Joined(tuple(map(_argument, items)), as_list)
        case {"date": str(day), "form": str(form)} if form in formats.SKELETONS | formats.PATTERNS:
            return Dated(date.fromisoformat(day), form)
    raise ValueError("A stored message is of no known form")


def _fits(message: Message) -> bool:
    given = dict(message.arguments)
    return (not message.plural or "count" in given) and all(
        name in given and (not part or isinstance(given[name], Quantity))
        for _space, name, part in PLACEHOLDER.findall(message.text + message.plural)
    )


def _checked(message: Message) -> Message:
    if not _fits(message):
        raise ValueError(f"An argument is missing from: {message.text}")
    return message
