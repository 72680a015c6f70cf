"""Opens one file. Run as a program, it does so under a memory cap, and may die without harm."""

import contextlib
import gc
import io
import pickle
import sys
import zipfile

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import excel, limits, text, web_page, xml_sheets
from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.sniff import Format, damaged


def read_book(name: str, data: bytes, form: Format, code_page: str, sparse: bool = False) -> Book:
    book = Book(name)
    match form:
        case Format.TEXT:
            text.read_text(book, text.decode(book, data, code_page))
        case Format.HTML:
            web_page.read_web_page(book, text.decode(book, data, code_page))
        case Format.WEB_ARCHIVE:
            web_page.read_web_page(book, text.decode(book, web_page.unpack(data), code_page))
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
            excel.read_whole(book, data)
        case Format.XLS:
            excel.read_xls(book, data)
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


def main() -> None:
    """Answer with the book or a refusal. No answer means that this way of reading gave out."""
    _cap_memory()
    gc.disable()  # Collecting among millions of new cells is slow, and the process is short-lived.
    name, data, form, code_page, sparse = pickle.load(sys.stdin.buffer)
    answer: Book | DogPopError
    try:
        answer = read_book(name, data, form, code_page, sparse)
    except MemoryError:
        sys.exit(1)
    except DogPopError as refusal:
        answer = refusal
    except BaseException:  # A panic in calamine is not an Exception.
        if form is Format.XLSX and not sparse:
            sys.exit(1)
        answer = damaged(name)
    pickler = pickle.Pickler(sys.stdout.buffer)
    pickler.fast = True  # A memo of a million texts would double the memory.
    pickler.dump(answer)


if __name__ == "__main__":
    main()
