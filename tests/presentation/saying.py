"""Findings in English, once it is clear that they could be said in another language."""

from dogpop_core.presentation.population import size_findings
from dogpop_core.presentation.street_counts import STREET_COUNTS
from tests.pseudo import in_pseudo, untranslated


def said(findings, *users_own):
    findings = list(findings)
    with in_pseudo():
        assert untranslated([each.text for each in findings], "book.xlsx", *users_own) == []
    return " ".join(each.text for each in findings)


def of_size(programme):
    return said(size_findings(programme))


def of_counts(programme):
    areas = programme.records["street_counts"]["area"]
    return said(STREET_COUNTS.findings(programme), *areas)
