"""The caution that stands in for a figure which unread rows could have moved."""

from collections.abc import Mapping

from dogpop_core.analysis.gaps import Loss, together
from dogpop_core.presentation.findings import Finding, Weight, caution
from dogpop_core.text import Text, _, area, listed, ngettext, sentences


def withheld(what: Text, loss: Loss) -> list[Finding]:
    """`what` is a whole sentence that names the figure. Nothing is said of a harmless loss."""
    if not loss:
        return []
    why = ngettext(
        "In {files}, {count} row could not be read in full. The other rows alone could mislead.",
        "In {files}, {count} rows could not be read in full. The other rows alone could mislead.",
        loss.rows,
        files=listed(loss.files, most=2),
    )
    remedy = _(
        "To bring this back, mend those rows and upload the file again. If a word was not known, "
        "say what it means as you upload."
    )
    brief = _("Some rows could not be read, so some figures are left out.")
    return [caution(Weight.MISSING, sentences(what, why), remedy, brief)]


def withheld_areas(lost: Mapping[str, Loss]) -> list[Finding]:
    what = _("Some figures for {areas} are left out.", areas=listed(map(area, lost), most=4))
    return withheld(what, together(lost.values()))
