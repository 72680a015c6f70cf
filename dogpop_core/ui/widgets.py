"""The pieces that pages are laid out from. Each words its text and escapes it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from html import escape
from typing import TypeVar

import pandas as pd
import streamlit as st

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Chart
from dogpop_core.charts.interactive import draw
from dogpop_core.presentation.assumptions import assumptions_table
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Tone, weightiest
from dogpop_core.presentation.tables import worded
from dogpop_core.store import Right
from dogpop_core.text import Text, _, english, ngettext
from dogpop_core.ui import downloads, page_path, session
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.plot import fetch_library, plot

T = TypeVar("T", bound=Text)

_RANGE = re.compile(r" \(([^ <>()]*\d[^ <>()]* [^ \d<>()]+ [^ <>()]*\d[^ <>()]*)\)</td>")
_LONGEST_PARAGRAPH = 420
_FORMULA = re.compile(r"^(?=[=+\-@\t\r])")


def _html(text: Text) -> str:
    return escape(str(text))


def heading(title: Text, opening: Callable[[], Programme]) -> None:
    """The page's title at once, and then whose records it shows and the date that counts as now."""
    slot, start = st.empty(), f'<div class="heading"><h1>{_html(title)}</h1>'
    slot.html(f"{start}</div>")
    programme = opening()
    whose: Text = programme.name
    if programme.now:
        whose = _("{name} · records to {day}", name=programme.name, day=programme.now)
    simulated = _html(_("Simulated data"))
    badge = f'<span class="badge">{simulated}</span> ' if programme.simulated else ""
    slot.html(f"{start}<p>{badge}{_html(whose)}</p></div>")


def fitting() -> AbstractContextManager[object]:
    """The wait before a page's first chart."""
    fetch_library()
    return st.spinner(escaped(_("Fitting the model to the records…")))


def text(sentence: Text) -> None:
    st.markdown(escaped(sentence))


def findings(found: Iterable[Finding], *tones: Tone) -> None:
    """Answers, then cautions, then notes; or only those of the given tones."""
    found = list(found)
    for tone in tones or Tone:
        if not (said := [finding for finding in found if finding.tone is tone]):
            continue
        if tone is Tone.ANSWER:
            texts = [each.text for each in said]
            texts = texts if sum(map(len, texts)) > _LONGEST_PARAGRAPH else [" ".join(texts)]
            st.html("".join(f'<p class="answer">{_html(text)}</p>' for text in texts))
        elif tone is Tone.CAUTION:
            _cautions(*weightiest(said))
        else:
            notes(*(each.text for each in said))


def _cautions(shown: list[Finding], folded: list[Finding]) -> None:
    def paragraphs(cautions: list[Finding]) -> str:
        return "\n\n".join(
            escaped(each.message) + (f" **{escaped(each.remedy)}**" if each.remedy else "")
            for each in cautions
        )

    st.warning(paragraphs(shown))
    if folded:
        label = ngettext("{count} more caution", "{count} more cautions", len(folded))
        st.expander(escaped(label)).markdown(paragraphs(folded))


def notes(*sentences: Text) -> None:
    """Small print. It is quicker to draw than a caption, which is read as Markdown."""
    if sentences:
        st.html("".join(f'<p class="note">{_html(sentence)}</p>' for sentence in sentences))


def questions(answers: Mapping[T, Text]) -> None:
    pairs = (f"<dt>{_html(asked)}</dt><dd>{_html(said)}</dd>" for asked, said in answers.items())
    st.html(f'<dl class="questions">{"".join(pairs)}</dl>')


def cards(shown: Iterable[Card], headline: Finding | None = None) -> None:
    """Headline figures side by side, each with its range and where it came from."""
    above = f'<p class="answer headline">{_html(headline.text)}</p>' if headline else ""
    st.html(f'{above}<div class="figures">{"".join(map(_card, shown))}</div>')


def _card(card: Card) -> str:
    origin = '<div class="origin {origin}">{source}</div>' if card.origin else ""
    return (
        '<div class="figure" title="{help}"><div class="label">{label}</div>'
        '<div class="value">{value}</div><div class="detail">{detail}</div>'
        '<div class="footnote">{footnote}</div>' + origin + "</div>"
    ).format_map({name: escape(said) for name, said in card.worded().items()})


def chart(
    shown: Chart,
    height: int = 340,
    key: str | None = None,
    on_pick: Callable[[str], None] | None = None,
) -> None:
    """A chart under its title, with its data to download. Two of one title each need a `key`."""
    # A title can hold an area's name, and a component refuses some characters in its key.
    name = english(shown.title)
    key = f"chart-{hash(key or name)}"
    with st.container(gap=None, key=key):
        plot(str(shown.title), draw(shown, height), f"plot of {key}", on_pick)
        st.download_button(
            escaped(_("Data")),
            downloads.guarded(lambda: _as_csv(shown.table())),
            file_name=re.sub(r"\W+", "-", name.casefold()).strip("-") + ".csv",
            mime="text/csv",
            key=f"data of {key}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )


def side_by_side(*possible: Chart | None) -> None:
    """The charts that exist, all tall enough for the longest list of names among them."""
    shown = [each for each in possible if each]
    rows = max((len(s.x) for each in shown if each.sideways for s in each.series), default=0)
    for column, each in zip(st.columns(len(shown) or 1), shown, strict=False):
        with column:
            chart(each, height=max(310, 70 + 19 * rows))


def _as_csv(data: pd.DataFrame) -> bytes:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    safe = data.map(lambda cell: _FORMULA.sub("'", cell) if isinstance(cell, str) else cell)
    return safe.to_csv(index=False).encode("utf-8-sig")


def table(rows: pd.DataFrame) -> None:
    """A short table of messages and their arguments. Use st.dataframe for long ones."""
    html = worded(rows).to_html(index=False, border=0, justify="left")
    html = _RANGE.sub(r" <small>\1</small></td>", html)
    st.html(f'<div class="table" tabindex="0">{html}</div>')


def assumptions(used: Iterable[Assumption]) -> None:
    table(assumptions_table(used))


@contextmanager
def evidence(label: Text) -> Iterator[bool]:
    """An expander that says whether it is open, so that its charts are drawn only then."""
    expander = st.expander(escaped(label), key=f"evidence: {english(label)}", on_change="rerun")
    with expander:
        yield bool(expander.open)


def tabs(parts: Mapping[T, Callable[[], None]], key: str, first: T | None = None) -> None:
    """Each part is drawn when its tab is first opened. It then stays, and keeps what was typed."""
    seen = st.session_state.setdefault(f"tabs seen in {key}", set())
    if key not in st.session_state:  # Streamlit forgets a widget when its page is left.
        seen.clear()
    drawn = st.tabs(
        list(map(str, parts)), default=str(first) if first else None, key=key, on_change="rerun"
    )
    for tab, (name, draw_part) in zip(drawn, parts.items(), strict=True):
        if tab.open or name in seen:
            seen.add(name)
            with tab:
                draw_part()


def choice(label: Text, options: Iterable[T], key: str) -> T:
    """A row of buttons of which one is always down. The session holds the choice in English."""
    by_key = {english(option): option for option in options}
    labels = {name: str(option) for name, option in by_key.items()}
    chosen = st.segmented_control(
        escaped(label),
        list(by_key),
        default=next(iter(by_key)),
        format_func=labels.__getitem__,
        required=True,
        wrap=True,
        key=key,
        label_visibility="collapsed",
        persist_state="session",
    )
    return by_key[chosen]


def link(page: str, label: Text) -> None:
    st.page_link(page_path(page), label=escaped(label), icon=":material/arrow_forward:")


def empty_page(would_show: Text, needs: Text) -> None:
    """Say what this part of a page would show, and which file would fill it."""
    with st.container(border=True):
        findings([Finding(would_show)])
        text(needs)
        if session.may(Right.UPLOAD):
            link("records", _("Upload a file, or get a blank template"))
        else:
            link("records", _("See what is on file"))
