"""Which fonts set a text. typst would print a letter that no font has as an empty box."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import typst
from fontTools.ttLib import TTFont

from dogpop_core.presentation.findings import Finding, Weight, caution
from dogpop_core.text import _, listed

_MOST_NAMED = 3
_NEVER_DRAWN = ("Cc", "Cf", "Zl", "Zp")


@dataclass(frozen=True)
class Fonts:
    families: dict[str, Path]
    """Noto Sans, then whatever the text needs besides."""
    unprintable: tuple[str, ...]
    """The words with a letter that none of them has."""

    def for_typst(self) -> typst.Fonts:
        folders = sorted({str(path.parent) for path in self.families.values()})
        return typst.Fonts(False, False, folders)

    @property
    def findings(self) -> list[Finding]:
        if not self.unprintable:
            return []
        named = listed(
            (f'"{word}" ({self._lacking(word)})' for word in self.unprintable), _MOST_NAMED
        )
        said = _(
            "No font on this computer can print {words}. The PDF shows boxes there. The workbook "
            "is not affected.",
            words=named,
        )
        remedy = _(
            "Install a font for that script, and start DogPop again. On Debian, try "
            "fonts-noto-core or fonts-noto-cjk."
        )
        return [caution(Weight.ROUGH, said, remedy)]

    def _lacking(self, word: str) -> str:
        """The first such letter by its Unicode name, which can be printed."""
        letter = min(_needed(word).difference(*map(_letters, self.families.values())))
        return unicodedata.name(letter, f"U+{ord(letter):04X}").lower()


def fonts_for(texts: Iterable[str]) -> Fonts:
    """The computer's own fonts are a last resort, so that a report is the same everywhere."""
    words = dict.fromkeys(word for text in texts for word in text.split())
    missing, families = _needed("".join(words)), dict[str, Path]()
    for source in (_packaged, _installed):
        for family, path in source().items() if missing or not families else ():
            if not families or missing & _letters(path):
                families.setdefault(family, path)
                missing -= _letters(families[family])
            if not missing:
                break
    return Fonts(families, tuple(word for word in words if missing.intersection(word)))


def _needed(text: str) -> set[str]:
    return {
        letter
        for letter in set(text)
        if unicodedata.category(letter) not in _NEVER_DRAWN
        and "VARIATION SELECTOR" not in unicodedata.name(letter, "")
    }


@cache
def _packaged() -> dict[str, Path]:
    return _regular(typst.Fonts(False, False, [str(files("manimgx_fonts"))]))


@cache
def _installed() -> dict[str, Path]:
    return _regular(typst.Fonts(True, False))


def _regular(found: typst.Fonts) -> dict[str, Path]:
    """Each family's plainest face. Noto Sans is first, then its relatives, then the others."""
    faces = sorted(
        found.fonts(),
        key=lambda face: (
            not face.family.startswith("Noto Sans"),
            face.family,
            face.style != "normal",
            abs(face.weight - 400),
        ),
    )
    families: dict[str, Path] = {}
    for face in faces:
        # A font of coloured pictures has no outlines for a chart to draw.
        if face.path and "Color" not in face.family:
            families.setdefault(face.family, Path(face.path))
    return families


@cache
def _letters(font: Path) -> frozenset[str]:
    with TTFont(font, fontNumber=0, lazy=True) as opened:
        return frozenset(map(chr, opened.getBestCmap() or ()))
