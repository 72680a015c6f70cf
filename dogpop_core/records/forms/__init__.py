"""Every form that the reader knows. Where two fit a table equally well, the earlier one wins."""

from dogpop_core.records.forms import households, mark_resight, street, surgeries, totals

FORMS = (*surgeries.FORMS, *totals.FORMS, *street.FORMS, *mark_resight.FORMS, *households.FORMS)
