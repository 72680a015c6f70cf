"""A picture of the report's first page, to show before it is downloaded."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial

from dogpop_core.analysis.on_file import on_file as coverage
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.report.contents import first_page
from dogpop_core.report.files import files_in_words
from dogpop_core.report.fonts import fonts_for
from dogpop_core.report.pdf import Printed, picture


def preview(programme: Programme, plans: Mapping[str, Plan]) -> Printed:
    """Its findings name whatever could not be printed, on any page."""
    on_file = coverage(programme)
    files = [said for _, said in files_in_words(programme.records.files, programme.words)]
    names = [programme.name, *plans, *files, *(on_file.areas if on_file else ())]
    return Printed(_remembered(programme)(*next(iter(plans.items()))), fonts_for(names).findings)


@once
def _remembered(programme: Programme) -> Callable[[str, Plan], bytes]:
    return lru_cache(maxsize=4)(partial(_first_page, programme))


def _first_page(programme: Programme, name: str, plan: Plan) -> bytes:
    return picture(first_page(programme, {name: plan})).data
