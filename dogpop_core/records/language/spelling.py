"""Text reduced to what it says, whatever its case, accents, digits and spacing."""

import re
import unicodedata

# Python's \w leaves out the vowel signs of Indian scripts.
LETTER = r"(?:[^\W\d_]|[\u0900-\u0963\u0981-\u0dff])"
WORD = re.compile(rf"{LETTER}+|\d+")

TAG = re.compile(r"(?!0+$)[\w/-]*\d", re.ASCII)
"""A serial number or a tag such as K-0412, which needs no closer look."""

_UNSAID = re.compile("[\u0300-\u036f\u093c\u200c\u200d]")
_MARK = "[⁰¹²³⁴-⁹₀-₉①-⑳]++"
_FOOTNOTE = re.compile(rf"(?<=\d) ?{_MARK}(?![⁄/])|(?<![\w⁄/]){_MARK} ?(?=\d)")
"""A small digit beside a figure. Made plain, it would turn 12¹ into 121."""
_ALIKE = str.maketrans("ँ–—−‐⁄’‘“”", "ं----/''\"\"")


def plain(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKD", _FOOTNOTE.sub("", text))
        text = _UNSAID.sub("", text).translate(_ALIKE)
    return latin_digits(text).casefold().strip()


def latin_digits(text: str) -> str:
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def heading_key(heading: str) -> str:
    """The same for every spelling of one heading. Stores hold these, so a footnote stays in."""
    return "".join(WORD.findall(plain(unicodedata.normalize("NFKD", heading)))) or heading


def quoted(text: str) -> str:
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'
