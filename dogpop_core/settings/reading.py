"""How to read a file that can truly be read in two ways."""

from dogpop_core.settings.definition import Number, OneOf
from dogpop_core.text import _

TOPIC = _("Reading files")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class _Month(Number[int]):
    """A month by its number or its English name."""

    def parse(self, text: str) -> int:
        if (name := text.strip().casefold()[:3]) in _MONTHS:
            return _MONTHS.index(name) + 1
        if (number := super().parse(text)) != int(number):
            raise self._refusal(text, _("Write a whole number from 1 to 12."))
        return int(number)


DATE_ORDER = OneOf(
    name="date_order",
    label=_("Order of dates"),
    help=_("03/04/2024 can be 3 April or 4 March. This decides, if the file does not show it."),
    default="day first",
    options={"day first": _("Day first: 31/12/2024"), "month first": _("Month first: 12/31/2024")},
)

FINANCIAL_YEAR_START = _Month(
    name="financial_year_start",
    label=_("First month of the financial year"),
    help=_("With 4, both 2019-20 and FY20 are read as April 2019 to March 2020."),
    default=4,
    low=1,
    high=12,
    unit=_("January is 1"),
    source=_("India's financial year"),
)

CODE_PAGE = OneOf(
    name="code_page",
    label=_("Alphabet of older text files"),
    help=_("Used only for a CSV or text file that was not saved as Unicode."),
    default="Windows-1252",
    options={
        "Windows-1252": _("Western European"),
        "Windows-1250": _("Central European"),
        "Windows-1251": _("Cyrillic"),
        "Windows-1253": _("Greek"),
        "Windows-1254": _("Turkish"),
        "Windows-1256": _("Arabic and Urdu"),
        "cp874": _("Thai"),
        "cp850": _("Western European, MS-DOS"),
        "Mac-Roman": _("Western European, old Mac"),
    },
)
