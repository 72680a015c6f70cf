"""Opens one file. Run as a program, it does so under a memory cap, and may die without harm."""

import contextlib
import gc
import importlib
import io
import pickle
import sys
import traceback
import zipfile
from collections.abc import Sequence

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import excel, limits, text, web_page, xml_sheets
from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.boundary_files import read_boundaries
from dogpop_core.records.containers.decoding import decode
from dogpop_core.records.containers.failures import Exit
from dogpop_core.records.containers.sniff import BOUNDARIES, Format

_LIBRARIES = {Format.XLSX: "python_calamine", Format.XLSB: "python_calamine", Format.XLS: "xlrd"}
_LIBRARIES |= dict.fromkeys(BOUNDARIES, "shapely")


def read_book(
    name: str,
    data: bytes,
    form: Format,
    code_page: str,
    sparse: bool = False,
    joined: Sequence[Sequence[int]] = (),
) -> Book:
    book = Book(name)
    match form:
        case Format.TEXT:
            text.read_text(book, decode(book, data, code_page))
        case Format.HTML:
            web_page.read_web_page(book, decode(book, data, code_page))
        case Format.WEB_ARCHIVE:
            web_page.read_web_page(book, decode(book, web_page.unpack(data), code_page))
        case Format.EXCEL_XML:
            xml_sheets.read_excel_xml(book, io.BytesIO(data.lstrip()))
        case Format.FLAT_ODS:
            xml_sheets.read_ods(book, io.BytesIO(data))
        case Format.ODS:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                xml_sheets.read_ods(book, archive.open("content.xml"))
        case Format.XLSX:
            excel.read_xlsx(book, data, sparse=sparse)
        case Format.XLSB:
            excel.read_xlsb(book, data)
        case Format.XLS:
            excel.read_xls(book, data)
        case _:
            read_boundaries(book, data, form, code_page, joined)
    book.close()
    if (lines := text.unsplit_lines(book)) is not None:
        book = Book(name, notes=book.notes)
        text.read_text(book, lines)
        book.close()
    return book


def _cap_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # This fails where a lower cap is already in force, and on macOS.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (limits.MAX_MEMORY_BYTES,) * 2)


def _answer() -> int:
    name, data, form, code_page, sparse, joined = pickle.load(sys.stdin.buffer)
    try:
        # Loaded apart from the reading, so that a broken library is not blamed on the file.
        if form in _LIBRARIES:
            importlib.import_module("openpyxl" if sparse else _LIBRARIES[form])
    except Exception:
        traceback.print_exc()
        return Exit.LIBRARY
    answer: Book | DogPopError
    try:
        answer = read_book(name, data, form, code_page, sparse, joined)
    except DogPopError as refusal:
        answer = refusal
    pickler = pickle.Pickler(sys.stdout.buffer)
    pickler.fast = True  # A memo of a million texts would double the memory.
    pickler.dump(answer)
    return 0


def main() -> int:
    """Answer with the book or a refusal, or else give the cause as an exit code."""
    _cap_memory()
    gc.disable()  # Collecting among millions of new cells is slow, and the process is short-lived.
    try:
        return _answer()
    except MemoryError:
        return Exit.OUT_OF_MEMORY
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        # This goes to the log, so the message is left out: it may quote a cell.
        frames = "".join(traceback.format_tb(error.__traceback__))
        sys.stderr.write(f"Traceback:\n{frames}{type(error).__name__}\n")
        if isinstance(error, ImportError):
            return Exit.LIBRARY
        # The XML parser reports a lack of memory as a fault in the text.
        return Exit.OUT_OF_MEMORY if str(error).startswith("out of memory") else Exit.DAMAGED


if __name__ == "__main__":
    sys.exit(main())
