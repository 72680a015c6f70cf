"""Where the rates that forecasts use came from, when it was not the register."""

from collections.abc import Iterator

from dogpop_core.analysis.assumptions import Basis, Origin
from dogpop_core.analysis.breeding import biased_months, breeding
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.survival import survival
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _, number, sentences, share


def pregnancy_rate_source(programme: Programme) -> Iterator[Text]:
    used = rates(programme).pregnancy_rate
    if used.basis is Basis.FEMALES_EXAMINED:
        return
    if used.origin is Origin.USER:
        source = _("The pregnancy rate is set in Settings.")
    elif used.origin is Origin.RECORDS:
        source = _("The pregnancy rate comes from the dog questionnaire.")
    elif breeding(programme) or biased_months(programme):
        source = _("The pregnancy rate is borrowed from Jaipur. The register cannot give it yet.")
    else:
        source = _("The pregnancy rate is borrowed from Jaipur. No pregnancy findings are on file.")
    rate = number(used.estimate, 2)
    yield sentences(source, _("Forecasts use {rate.value} litters a year {rate.range}.", rate=rate))


def survival_source(programme: Programme) -> Iterator[Text]:
    used, fitted = rates(programme).survival, survival(programme)
    if used.basis is Basis.RECAPTURES:
        return
    if used.origin is Origin.USER:
        source = _("Survival is set in Settings.")
    elif used.origin is Origin.RECORDS:
        source = _("Survival comes from the dog questionnaire.")
    elif fitted is None:
        source = _("Survival is borrowed from Jaipur. No usable recaptures are on file.")
    elif fitted.with_jaipur:
        source = _("Survival is borrowed from Jaipur. The recaptures so far can only adjust it.")
    else:
        source = _("Survival is borrowed from Jaipur. The recaptures so far are too few.")
    living = share(used.estimate)
    value = _("The model starts from {n.value} surviving each year {n.range}.", n=living)
    yield sentences(source, value)


def rate_notes(programme: Programme) -> list[Finding]:
    return [note(said) for said in (*pregnancy_rate_source(programme), *survival_source(programme))]


RATES = Topic(
    _("Rates for forecasts"),
    rate_notes,
    json=lambda programme: {},
    assumptions=lambda programme: rates(programme).assumptions,
)
