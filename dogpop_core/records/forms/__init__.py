"""Every form that the reader knows. Of two that give the same figures, the earlier is taken."""

from dogpop_core.records.forms import (
    areas,
    households,
    incidents,
    mark_resight,
    sightings,
    street_counts,
    surgeries,
    survey_results,
    totals,
    transects,
    vaccinations,
)

_MODULES = (
    surgeries, totals, vaccinations, sightings, street_counts, transects, mark_resight, households,
    survey_results, areas, incidents,
)  # fmt: skip
FORMS = tuple(form for module in _MODULES for form in module.FORMS)
