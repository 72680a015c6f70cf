"""The names that do not match the list of areas, and a manager's way to pair them."""

import streamlit as st

from dogpop_core.analysis.areas.places import Places, places
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.merge import Choice
from dogpop_core.records.schema.areas import other_names, place_key
from dogpop_core.records.schema.kinds import AREAS
from dogpop_core.store import Right
from dogpop_core.text import Text, _, listed, ngettext
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import escaped, worded_options
from dogpop_core.ui.records.changes import change_button, show_done

_MOST_NAMED, _MOST_OTHER_NAMES = 12, 2


def show_unmatched(programme: Programme) -> None:
    """Draws nothing if every name in the records has its area."""
    show_done()
    found = places(programme)
    unmatched = found.unmatched
    if not (
        loose := [*sorted(unmatched.unlisted, key=lambda a: -found.rows[a]), *_only_drawn(found)]
    ):
        return
    title = ngettext("{count} name does not match", "{count} names do not match", len(loose))
    with st.expander(escaped(title), key="names that do not match"):
        for said, names in (
            (_("In the records, but not on the list of areas or the map:"), unmatched.unlisted),
            (_("On the list or the map, but in no record:"), unmatched.unnamed),
        ):
            if names:
                st.markdown(f"**{escaped(said)}** {escaped(listed(names, _MOST_NAMED))}")
        widgets.notes(_("Until two names are paired, they count as two areas."))
        if session.may(Right.MANAGE) and not programme.simulated:
            _pair(programme, found, loose)
        else:
            widgets.notes(_("A manager can pair them."))


def _only_drawn(found: Places) -> list[str]:
    """The map's names for areas that the list and the records may know by others."""
    drawn = found.table["boundary"].notna()
    if not any(found.table["listed"][area] and not drawn[area] for area in found.rows):
        return []
    return [a for a in found.unmatched.unnamed if drawn[a] and not place_key(a)[0].isdigit()]


def _pair(programme: Programme, found: Places, loose: list[str]) -> None:
    sized = {
        area: ngettext("{area} ({count} row)", "{area} ({count} rows)", rows, area=area)
        if (rows := found.rows.get(area))
        else area
        for area in loose
    }
    first, second = st.columns(2)
    name = first.selectbox(escaped(_("This name")), loose, 0, worded_options(sized))
    table = found.table[found.table["listed"]]
    if name in table.index:
        table = table[table["boundary"].isna()]
    # An area that no record names is the likelier partner.
    areas = sorted(table.index, key=lambda area: area in found.rows)
    likely = found.unmatched.likely.get(name)
    area = second.selectbox(
        escaped(_("Is the same place as")),
        areas,
        areas.index(likely) if likely in areas else None,
        worded_options({each: _with_other_names(found, each) for each in areas}),
        key=f"partner of {name}",
        placeholder=str(_("Choose an area")),
    )
    if area and area == likely:
        widgets.notes(_("This is only a guess from the names. Check it before you pair them."))

    def pair(_choice: Choice | None) -> Text:
        _store_pair(programme, name, found.on_the_list(str(area))[0])
        return _(
            '"{name}" is now another name of "{area}". History can undo it.', name=name, area=area
        )

    change_button(_("Pair them"), "pair names", pair, disabled=not area)


def _with_other_names(found: Places, area: str) -> str:
    """Nobody can tell from its number alone whether a ward is the place."""
    others = found.also_called(area)[:_MOST_OTHER_NAMES]
    return f"{area} ({', '.join(others)})" if others else area


def _store_pair(programme: Programme, name: str, area: str) -> None:
    """A name that several areas shared matched none of them, so the others give it up."""
    rows = programme.records[AREAS.name]
    for n, (own, cell) in enumerate(zip(rows["area"], rows["other_names"], strict=True)):
        before = other_names(cell)
        after = [other for other in before if place_key(other) != place_key(name)]
        if own == area:
            after = before if after != before else [*before, name.replace(";", ",")]
        if after != before:
            cells = {"other_names": "; ".join(after)}
            session.store().correct_row(programme.name, AREAS.name, rows.iloc[[n]], cells)
