"""The warning that stands in for a figure which unread rows could have moved."""

from collections.abc import Mapping

from dogpop_core.analysis.findings import Finding, warning
from dogpop_core.analysis.gaps import Loss, together
from dogpop_core.analysis.wording import Words


def withheld(what: str, loss: Loss, words: Words) -> tuple[Finding, ...]:
    """`what` is a whole sentence that names the figure. Nothing is said of a harmless loss."""
    if not loss:
        return ()
    rows, files = words.count(loss.rows, "row"), words.listed(loss.files, most=2)
    return (
        warning(
            f"{what} In {files}, {rows} could not be read in full, and the rest could mislead. "
            "To bring this back, mend those rows and upload the file again. If a word was not "
            "known, say what it means as you upload."
        ),
    )


def withheld_areas(lost: Mapping[str, Loss], words: Words) -> tuple[Finding, ...]:
    areas = words.listed([words.area(name) for name in lost], most=4)
    return withheld(f"Some figures for {areas} are left out.", together(lost.values()), words)
