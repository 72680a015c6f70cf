"""A picture of the report's first page, to show before it is downloaded."""

from collections.abc import Callable, Mapping
from functools import lru_cache

from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.report.contents import first_page
from dogpop_core.report.files import files_in_words
from dogpop_core.report.fonts import fonts_for
from dogpop_core.report.pdf import Printed, picture
from dogpop_core.text import Voice, voice


def preview(programme: Programme, plans: Mapping[str, Plan]) -> Printed:
    """Its findings name whatever could not be printed, on any page."""
    found = on_file(programme)
    files = [str(said) for _, said in files_in_words(programme.records.files)]
    names = [programme.name, *map(str, plans), *files, *(found.areas if found else ())]
    page = _remembered(programme)(*next(iter(plans.items())), voice())
    return Printed(page, fonts_for(names).findings)


@once
def _remembered(programme: Programme) -> Callable[[str, Plan, Voice], bytes]:
    @lru_cache(maxsize=4)
    def drawn(name: str, plan: Plan, _voice: Voice) -> bytes:
        return picture(first_page(programme, {name: plan})).data

    return drawn
