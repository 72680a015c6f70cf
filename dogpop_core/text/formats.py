"""Numbers, dates and lists by Babel, which is imported on first use. Digits are always 0 to 9."""

from collections.abc import Sequence
from datetime import date
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from dogpop_core.text.catalogues import locale_of

if TYPE_CHECKING:
    from babel import Locale

_STYLES = {"indian": "en_IN", "comma": "en", "point": "de", "space": "fr"}
SKELETONS = {"month": "yMMMM", "short month": "yMMM", "day of year": "MMMMd"}
PATTERNS = {"day": "long", "month name": "LLLL", "short month name": "LLL"}


@cache
def _locale(name: str) -> "Locale":
    from babel import Locale

    return Locale.parse(name)


def rounded(value: float, decimals: int) -> float:
    # The nudge rounds a half up, as people do, and adding zero turns -0 into 0.
    return round(value * (1 + 1e-14), decimals) + 0.0


@lru_cache(maxsize=4096)
def decimal(value: float, decimals: int, style: str) -> str:
    """Such as "12,50,000", or "0.90" with two decimals."""
    from babel.numbers import format_decimal

    locale = _locale(_STYLES[style])
    whole = locale.decimal_formats[None].pattern.partition(".")[0]
    pattern = f"{whole}.{'0' * decimals}" if decimals > 0 else whole
    return format_decimal(rounded(value, decimals), pattern, locale)


def separators(style: str) -> str:
    """The decimal mark, then the mark between thousands."""
    return {"point": ",.", "space": ", "}.get(style, ".,")


def digit_groups(style: str) -> tuple[int, int]:
    """How many digits stand in a number's last group, and in each group before it."""
    last, others = _locale(_STYLES[style]).decimal_formats[None].grouping
    return last, others


def currency_symbol(currency: str) -> str:
    from babel.numbers import get_currency_symbol

    symbol = get_currency_symbol(currency, _locale("en"))
    return symbol + "\N{NO-BREAK SPACE}" * symbol[-1].isalpha()


def currency_name(currency: str, language: str) -> str:
    from babel.numbers import get_currency_name

    return get_currency_name(currency, locale=_locale(locale_of(language)))


def language_name(language: str) -> str:
    """In that language itself."""
    name = _locale(language).display_name or language
    return name[0].upper() + name[1:]


def large_unit(digits: str, count: float, size: int, language: str) -> str | None:
    """Such as "1.9 करोड़", if the language has a word for this size. English lacks a crore."""
    locale = _locale(locale_of(language))
    forms = locale.compact_decimal_formats["long"]
    found = forms.get(locale.plural_form(count), {}).get(str(size)) or forms["other"].get(str(size))
    return found.pattern.replace("0", digits) if found and found.pattern.count("0") == 1 else None


def dated(when: date, form: str, language: str) -> str:
    """`form` is a key of SKELETONS or of PATTERNS."""
    from babel.dates import format_date

    locale = _locale(locale_of(language))
    pattern = locale.datetime_skeletons[SKELETONS[form]] if form in SKELETONS else PATTERNS[form]
    return format_date(when, pattern, locale)


def joined(items: Sequence[str], language: str) -> str:
    from babel.lists import format_list

    return format_list(items, locale=_locale(locale_of(language)))
