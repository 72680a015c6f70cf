"""Small labels that many of the reader's messages are put together with."""

from dogpop_core.text import Text, _


def separated(*labels: Text | None) -> Text:
    """Such as "412 surgeries, March 2024, 3 areas". What is empty is left out."""
    first, *rest = [label for label in labels if label] or [""]
    return _("{first}, {rest}", first=first, rest=separated(*rest)) if rest else first
