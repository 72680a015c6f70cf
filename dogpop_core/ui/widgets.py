"""The pieces that pages are laid out from. Each takes plain text and escapes it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape

import pandas as pd
import streamlit as st

from dogpop_core.analysis.findings import Assumption, Figure, Finding, Tone, assumptions_table
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Chart
from dogpop_core.charts.interactive import draw
from dogpop_core.store import Right
from dogpop_core.ui import downloads, page_path, session
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.plot import plot

_RANGE = re.compile(r" \(([^\s<>()]+ to [^\s<>()]+)\)</td>")
_FORMULA = re.compile(r"^(?=[=+\-@\t\r])")


def heading(title: str, opening: Callable[[], Programme]) -> None:
    """The page's title at once, and then whose records it shows and the date that counts as now."""
    slot, start = st.empty(), f'<div class="heading"><h1>{escape(title)}</h1>'
    slot.html(f"{start}</div>")
    programme = opening()
    parts = [programme.name]
    if programme.now:
        parts.append(f"records to {programme.words.day(programme.now)}")
    badge = '<span class="badge">Simulated data</span> ' if programme.simulated else ""
    slot.html(f"{start}<p>{badge}{escape(' · '.join(parts))}</p></div>")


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
            notes(*sentences)


def notes(*sentences: str) -> None:
    """Small print. It is quicker to draw than a caption, which is read as Markdown."""
    st.html("".join(f'<p class="note">{escape(sentence)}</p>' for sentence in sentences))


def questions(answers: Mapping[str, str]) -> None:
    pairs = (f"<dt>{escape(asked)}</dt><dd>{escape(said)}</dd>" for asked, said in answers.items())
    st.html(f'<dl class="questions">{"".join(pairs)}</dl>')


def figures(cards: Sequence[Figure], headline: Finding | None = None) -> None:
    """Headline figures side by side, each with its range and where it came from."""
    above = f'<p class="answer headline">{escape(headline.text)}</p>' if headline else ""
    st.html(f'{above}<div class="figures">{"".join(map(_card, cards))}</div>')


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
    # A title can hold an area's name, and a component refuses some characters in its key.
    key = f"chart-{hash(key or shown.title)}"
    with st.container(gap=None, key=key):
        plot(shown.title, draw(shown, programme.words, height), f"plot of {key}")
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


def tabs(parts: Mapping[str, Callable[[], None]], key: str, first: str | None = None) -> None:
    """Each part is drawn when its tab is first opened. It then stays, and keeps what was typed."""
    seen = st.session_state.setdefault(f"tabs seen in {key}", set())
    if key not in st.session_state:  # Streamlit forgets a widget when its page is left.
        seen.clear()
    drawn = st.tabs(list(parts), default=first, key=key, on_change="rerun")
    for tab, (name, draw_part) in zip(drawn, parts.items(), strict=True):
        if tab.open or name in seen:
            seen.add(name)
            with tab:
                draw_part()


def choice(label: str, options: Iterable[str], key: str) -> str:
    """A row of buttons of which one is always down. Its label is for screen readers."""
    names = list(options)
    return st.segmented_control(
        label,
        names,
        default=names[0],
        required=True,
        key=key,
        label_visibility="collapsed",
        persist_state="session",
    )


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
