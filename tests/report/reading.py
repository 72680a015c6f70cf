"""Programmes to report on, and the report read back as its readers get it."""

import io
from datetime import date
from functools import cache

from pypdf import PdfReader

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.planning import scenarios
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.tables import Records
from dogpop_core.report import contents
from dogpop_core.report.pdf import pdf


def usual_plans(programme, plan=None):
    return scenarios.usual(scenarios.on_offer(programme, plan or carry_on(programme)))


@cache
def part_of_demo(*kinds, until=date.max):
    records = Records.of({kind: demo().records[kind] for kind in kinds})
    return Programme("Test", records.until(until), demo().settings)


@cache
def three_months_old():
    first = demo().records["surgeries"]["date"].min()
    records = part_of_demo("surgeries", until=date(first.year, 3, 31)).records
    # The number of people would give a borrowed size.
    return Programme("Test", records, demo().settings.updated({"town_people": ""}))


class Text(str):
    """Compared without its spaces, which a PDF does not keep faithfully."""

    def __contains__(self, part):
        return "".join(str(part).split()) in "".join(
            self.replace("\N{ZERO WIDTH SPACE}", "").split()
        )


def pages_of(data):
    return [Text(page.extract_text()) for page in PdfReader(io.BytesIO(data)).pages]


@cache
def report_pages(programme, plan=None):
    return pages_of(pdf(contents.report(programme, usual_plans(programme, plan))).data)


def whole(pages):
    return Text("\n".join(pages))
