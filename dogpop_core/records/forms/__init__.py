"""Every form that the reader knows. Of two that give the same figures, the earlier is taken."""

from dogpop_core.records.forms import (
    households,
    mark_resight,
    sightings,
    street_counts,
    surgeries,
    totals,
    transects,
    vaccinations,
)

_MODULES = (
    surgeries, totals, vaccinations, sightings, street_counts, transects, mark_resight, households
)  # fmt: skip
FORMS = tuple(form for module in _MODULES for form in module.FORMS)
