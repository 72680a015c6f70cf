"""The bytes of a text file become letters, as Unicode or in the programme's code page."""

import codecs
import re
import unicodedata
from functools import cache
from itertools import islice, pairwise

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers.book import Book
from dogpop_core.text import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A cell, from just before its first byte outside ASCII. A web page may be all on one line.
_CELL = re.compile(rb'[A-Za-z]{0,2}[\x80-\xff][^\r\n\t,;|"<>]*')
_SAMPLE_CELLS = 1000
_LONGEST_CELL = 200
_BEYOND_CHANCE_BYTES = 5
# Two bytes that are UTF-8 by accident give a character below this, and mostly an obscure one.
_END_OF_TWO_BYTES = "\u0800"
_IN_COMMON_USE = ("iso8859-3", "iso8859-4", "iso8859-16", *(f"cp{n}" for n in range(1250, 1259)))


def decode(book: Book, data: bytes, code_page: str) -> str:
    """A byte-order mark, then UTF-8, then the code page: detectors misjudge short files."""
    if wide := _wide_encoding(data):
        text = data.decode(wide, "replace")
    elif _is_utf_8(data, code_page):
        text = data.decode()
    else:
        text = _legacy(data, code_page)
        book.notes.append(
            _(
                "The file is not in Unicode, so its letters were read as {code_page}. If "
                'names look wrong, save it as "CSV UTF-8". Or choose its alphabet in '
                "Settings.",
                code_page=code_page,
            )
        )
    sample = text[:4096].rstrip("\0")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", sample)) > 2 + len(sample) / 50:
        raise DogPopError(
            _(
                "{file} is not a spreadsheet or a text file, or it is damaged. Upload it as "
                "xlsx, xls, ods or CSV.",
                file=book.name,
            )
        )
    return text.replace("\ufeff", "").rstrip("\0\x1a")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(len(data[:2000]) / 10, 10 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _valid(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _is_utf_8(data: bytes, code_page: str) -> bool:
    """Valid UTF-8 is believed, unless it reads oddly and the code page reads faultlessly."""
    if not _valid(data):
        return False
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return True
    doubted = False
    for cell in islice(_CELL.finditer(data), _SAMPLE_CELLS):
        lean = _lean(cell[0], code_page)
        if lean > 0 or _oddness(cell[0].decode(code_page, "replace")):
            return True
        doubted |= lean < 0
    return not doubted


def _legacy(data: bytes, code_page: str) -> str:
    """All in the code page, unless some cells show that UTF-8 was pasted in."""
    marked, data = codecs.BOM_UTF8 in data, data.replace(codecs.BOM_UTF8, b"")
    cells = {cell[0] for cell in _CELL.finditer(data)}
    leans = {cell: _lean(cell, code_page) for cell in cells if _valid(cell)}
    # Among many cells, a few of one or two characters will lean that way by chance.
    texts = ((cell.decode(), lean) for cell, lean in leans.items())
    pasted = [text for text, lean in texts if len(text) > 2 and lean > 2 * _oddness(text)]
    if not pasted and not marked:
        return data.decode(code_page, "replace")
    familiar = _characters(code_page).union(*pasted)
    unicode = {
        cell
        for cell, lean in leans.items()
        if lean > 0 or (lean == 0 and familiar.issuperset(cell.decode()))
    }
    return _CELL.sub(
        lambda cell: (
            cell[0] if cell[0] in unicode else cell[0].decode(code_page, "replace").encode()
        ),
        data,
    ).decode()


def _lean(cell: bytes, code_page: str) -> int:
    """Above 0 where a cell reads better as UTF-8, and below where it does in the code page."""
    text = cell.decode()
    odd = _oddness(text)
    if not odd and len("".join(filter(str.isalpha, text)).encode()) >= _BEYOND_CHANCE_BYTES:
        return 1
    return _oddness(cell.decode(code_page, "replace")) - odd


def _oddness(text: str) -> int:
    """How many things in a text are seldom seen in writing."""
    text = text[:_LONGEST_CELL]
    return sum(map(_obscure, text)) + sum(map(_odd_pair, pairwise(f" {text}")))


@cache
def _characters(*code_pages: str) -> frozenset[str]:
    return frozenset("".join(bytes(range(256)).decode(page, "ignore") for page in code_pages))


@cache
def _obscure(character: str) -> bool:
    if unicodedata.name(character, "").startswith(("LATIN", "MODIFIER LETTER")):
        return False  # African and Turkic languages use many that no code page has.
    if character < _END_OF_TWO_BYTES:
        return character not in _characters(*_IN_COMMON_USE)
    return character == "\ufffd" or unicodedata.category(character) in ("Cn", "Co")


def _script(character: str) -> str | None:
    """The alphabet of a letter or a mark."""
    if unicodedata.category(character)[0] not in "LM" or character in "ªºµ":
        return None
    script = unicodedata.name(character, "").partition(" ")[0]
    return "LATIN" if script in ("COMBINING", "MODIFIER") else script


def _odd_pair(pair: tuple[str, str]) -> bool:
    """A change of alphabet, a capital inside a word, a stray accent, or a sign among letters."""
    left, right = pair
    if left.isascii() and right.isascii():
        return False
    before, after = _script(left), _script(right)
    if before and after:
        return before != after or (left.islower() and right.isupper())
    if after and not right.isalpha():
        return True
    return not left.isascii() and not right.isascii() and left != right
