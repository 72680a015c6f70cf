"""The one kind of error that users are meant to read."""


class DogPopError(Exception):
    """A refusal whose message names the place and the cause, and is shown as it stands.

    It is given one Message, which `str(error)` words for whoever asks.
    """
