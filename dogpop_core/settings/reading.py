"""How to read a file that can truly be read in two ways."""

from dogpop_core.settings.definition import OneOf

DATE_ORDER = OneOf(
    name="date_order",
    label="Order of dates",
    help="Decides whether 03/04/2024 is 3 April or 4 March, when nothing in the file does.",
    default="day first",
    options={"day first": "Day first: 31/12/2024", "month first": "Month first: 12/31/2024"},
)

CODE_PAGE = OneOf(
    name="code_page",
    label="Alphabet of older text files",
    help="Used only for a CSV or text file that was not saved as Unicode.",
    default="Windows-1252",
    options={
        "Windows-1252": "Western European",
        "Windows-1250": "Central European",
        "Windows-1251": "Cyrillic",
        "Windows-1253": "Greek",
        "Windows-1254": "Turkish",
        "Windows-1256": "Arabic and Urdu",
        "cp874": "Thai",
        "cp850": "Western European, MS-DOS",
        "Mac-Roman": "Western European, old Mac",
    },
)

TOPIC = "Reading files"
SETTINGS = (DATE_ORDER, CODE_PAGE)
