"""How to read a file that can truly be read in two ways."""

from dogpop_core.settings.definition import OneOf
from dogpop_core.text import _

TOPIC = _("Reading files")

DATE_ORDER = OneOf(
    name="date_order",
    label=_("Order of dates"),
    help=_("03/04/2024 can be 3 April or 4 March. This decides, if the file does not show it."),
    default="day first",
    options={"day first": _("Day first: 31/12/2024"), "month first": _("Month first: 12/31/2024")},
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
