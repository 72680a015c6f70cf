"""What the report's first page says of who asks, and of whom."""

import io
import math
from base64 import b64decode, b64encode
from dataclasses import dataclass

from dogpop_core.errors import DogPopError
from dogpop_core.settings.definition import Line, Setting
from dogpop_core.text import _

TOPIC = _("The proposal")

_LARGEST_FILE, _MOST_PIXELS, _KEPT_SIZE = 5_000_000, 40_000_000, (600, 240)
_PREFIX = "data:image/png;base64,"


@dataclass(frozen=True, kw_only=True, eq=False)
class Picture(Setting[bytes | None]):
    """A small PNG. Its text is a data URL, so that it goes into backups with the other settings."""

    def parse(self, text: str) -> bytes:
        try:
            return self.from_file(b64decode(text.removeprefix(_PREFIX), validate=True))
        except ValueError:
            raise self._unusable() from None

    def write(self, value: bytes | None) -> str:
        return _PREFIX + b64encode(value).decode() if value else ""

    def shown(self, text: str | None) -> str | None:
        return text and f"PNG, {math.ceil(0.75 * len(text) / 1000)} kB"

    def from_file(self, data: bytes) -> bytes:
        """Only the pixels are kept."""
        from PIL import Image, ImageOps

        try:
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as picture:
                if len(data) > _LARGEST_FILE or picture.width * picture.height > _MOST_PIXELS:
                    raise self._unusable()
                small = ImageOps.exif_transpose(picture).convert("RGBA")
        except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
            raise self._unusable() from None
        small.thumbnail(_KEPT_SIZE)
        small.info.clear()
        small.save(kept := io.BytesIO(), "PNG")
        return kept.getvalue()

    def _unusable(self) -> DogPopError:
        said = _("{label} must be a PNG or JPEG picture of at most 5 MB.", label=self.label)
        return DogPopError(said)


PROGRAMME_NAME = Line(
    name="programme_name",
    label=_("Name to print"),
    help=_("It heads the report. By default it is the programme's name in DogPop."),
)
ADDRESSEE = Line(
    name="addressee",
    label=_("Addressed to"),
    help=_("Such as: The Municipal Commissioner."),
)
SIGNATORY = Line(
    name="signatory",
    label=_("Line to sign"),
    help=_("It stands under a space for a signature. Such as: Approved by."),
)
LOGO = Picture(name="logo", label=_("Logo"), help=_("A PNG or JPEG picture."), default=None)
