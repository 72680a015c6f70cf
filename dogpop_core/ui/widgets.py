"""The pieces that pages are laid out from. Each takes plain text and escapes it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape
from typing import TypeVarTuple

import pandas as pd
import streamlit as st

from dogpop_core.analysis.findings import Assumption, Figure, Finding, Tone, assumptions_table
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Chart
from dogpop_core.charts.interactive import draw
from dogpop_core.store import Right
from dogpop_core.ui import downloads, page_path, session
from dogpop_core.ui.escaping import escaped

Ts = TypeVarTuple("Ts")

_RANGE = re.compile(r" \(([^\s<>()]+ to [^\s<>()]+)\)</td>")
_FORMULA = re.compile(r"^(?=[=+\-@\t\r])")


def heading(title: str, programme: Programme) -> None:
    """The page's title, with whose records it shows and the date that counts as now."""
    parts = [programme.name]
    if programme.now:
        parts.append(f"records to {programme.words.day(programme.now)}")
    badge = ":orange-badge[Simulated data] " if programme.simulated else ""
    with st.container(horizontal=True, vertical_alignment="bottom", key="heading"):
        st.title(title, anchor=False, width="content")
        st.markdown(badge + escaped(" · ".join(parts)), width="content")


def text(sentence: str) -> None:
    st.markdown(escaped(sentence))


def findings(found: Iterable[Finding], *tones: Tone) -> None:
    """Answers, then warnings, then notes; or only those of the given tones."""
    found = list(found)
    for tone in tones or (Tone.ANSWER, Tone.WARNING, Tone.NOTE):
        sentences = [finding.text for finding in found if finding.tone is tone]
        if tone is Tone.ANSWER and sentences:
            st.html(f'<p class="answer">{escape(" ".join(sentences))}</p>')
        elif tone is Tone.WARNING and sentences:
            st.warning("\n\n".join(map(escaped, sentences)))
        elif sentences:
            st.html("".join(f'<p class="note">{escape(sentence)}</p>' for sentence in sentences))


def questions(answers: Mapping[str, str]) -> None:
    pairs = (f"<dt>{escape(asked)}</dt><dd>{escape(said)}</dd>" for asked, said in answers.items())
    st.html(f'<dl class="questions">{"".join(pairs)}</dl>')


def figures(cards: Sequence[Figure]) -> None:
    """Headline figures side by side, each with its range and where it came from."""
    st.html(f'<div class="figures">{"".join(map(_card, cards))}</div>')


def _card(card: Figure) -> str:
    origin = card.origin and f'<div class="origin {card.origin}">{card.origin.label}</div>'
    return (
        f'<div class="figure" title="{escape(card.help)}">'
        f'<div class="label">{escape(card.label)}</div>'
        f'<div class="value">{escape(card.value)}</div>'
        f'<div class="detail">{escape(card.detail)}</div>{origin or ""}</div>'
    )


def chart(shown: Chart, programme: Programme, height: int = 340, key: str | None = None) -> None:
    """A chart under its title, with its data to download. Two of one title each need a `key`."""
    key = key or shown.title
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{escaped(shown.title)}**", width="stretch")
            st.download_button(
                "Data",
                downloads.guarded(lambda: _as_csv(shown.table())),
                file_name=re.sub(r"\W+", "-", shown.title.casefold()).strip("-") + ".csv",
                mime="text/csv",
                key=f"data of {key}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
        st.plotly_chart(
            draw(shown, programme.words, height),
            height=height,
            theme=None,
            key=f"chart of {key}",
            config={"displayModeBar": False},
            alt=shown.title,
        )


def _as_csv(data: pd.DataFrame) -> bytes:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    safe = data.map(lambda cell: _FORMULA.sub("'", cell) if isinstance(cell, str) else cell)
    return safe.to_csv(index=False).encode("utf-8-sig")


def table(rows: pd.DataFrame) -> None:
    """A short table of text that is already worded. Use st.dataframe for long ones."""
    html = rows.to_html(index=False, border=0, na_rep="", justify="left")
    html = _RANGE.sub(r" <small>\1</small></td>", html)
    st.html(f'<div class="table" tabindex="0">{html}</div>')


def assumptions(used: Iterable[Assumption], programme: Programme) -> None:
    table(assumptions_table(used, programme.words))


@contextmanager
def evidence(label: str) -> Iterator[bool]:
    """An expander that says whether it is open, so that its charts are drawn only then."""
    expander = st.expander(label, key=f"evidence: {label}", on_change="rerun")
    with expander:
        yield bool(expander.open)


def is_open(label: str) -> bool:
    return bool(st.session_state.get(f"evidence: {label}"))


def folds(parts: Mapping[str, Callable[[*Ts], None]], *arguments: *Ts) -> None:
    """An expander for each part, which is worked out only while it is open."""
    for label, draw_part in parts.items():
        with evidence(label) as opened:
            if opened:
                draw_part(*arguments)


def link(page: str, label: str) -> None:
    st.page_link(page_path(page), label=label, icon=":material/arrow_forward:")


def empty_page(would_show: str, needs: str) -> None:
    """Say what this part of a page would show, and which file would fill it."""
    with st.container(border=True):
        findings([Finding(would_show)])
        text(needs)
        uploads = session.may(Right.UPLOAD)
        link(
            "records",
            "Upload a file, or get a blank template" if uploads else "See what is on file",
        )
