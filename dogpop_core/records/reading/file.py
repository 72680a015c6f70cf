"""One file through every stage: opened, cut into tables, each weighed, and the results gathered."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache, partial

from dogpop_core.errors import DogPopError
from dogpop_core.records.cells.dates import Order, period_in
from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.limits import too_large
from dogpop_core.records.containers.opening import open_book
from dogpop_core.records.containers.sniff import empty, holds_boundaries
from dogpop_core.records.forms import FORMS
from dogpop_core.records.forms.day_columns import is_named_as_a_day
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.layout.finding import find_tables
from dogpop_core.records.layout.table import Heading
from dogpop_core.records.parsing.columns import Conventions
from dogpop_core.records.parsing.doubts import Option
from dogpop_core.records.reading.boundaries import areas_named, read_shapes
from dogpop_core.records.reading.flags import Flags
from dogpop_core.records.reading.gathering import gather, unread_layout
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.answers import BY_NAME, NO_KIND, PERIOD, Answers
from dogpop_core.records.schema.kinds import RECAPTURES, SURGERIES
from dogpop_core.records.schema.provenance import Precedent
from dogpop_core.records.schema.tables import Records
from dogpop_core.records.weighing.choice import Weighing
from dogpop_core.records.weighing.questions import LEAVE_OUT, Question, ask, question_about
from dogpop_core.settings import Settings
from dogpop_core.settings.reading import CODE_PAGE, DATE_ORDER, FINANCIAL_YEAR_START
from dogpop_core.text import Text, _, listed


def read_file(
    name: str,
    data: bytes,
    *,
    mapping: Flags | None = None,
    answered: Mapping[str, Answers] | None = None,
    remembered: Mapping[str, Answers] | None = None,
    precedents: Mapping[str, Precedent] | None = None,
    settings: Settings | None = None,
    today: date | None = None,
    areas: Iterable[str] = (),
) -> Reading:
    """Read every table in the file. One that cannot be opened is a DogPopError.

    `mapping` and `answered` are said of this file. `remembered` and `precedents` come from earlier
    ones. The last three go by the tables' fingerprints. `areas` are those that other records name,
    by which a boundary file's names are found.
    """

    def told_of(key: str, sheets: Sequence[str], headings: Sequence[str]) -> Answers:
        told = (mapping or Flags()).about(name, sheets).about(headings)
        return told.over((answered or {}).get(key, Answers()).about(headings))

    def known_of(key: str, sheets: Sequence[str], headings: Sequence[str]) -> Answers:
        earlier = (remembered or {}).get(key, Answers()).about(headings)
        return told_of(key, sheets, headings).over(earlier)

    settings, weighings = settings or Settings(), []
    opening = partial(open_book, name, data, settings[CODE_PAGE])
    try:
        book = opening()
        if holds_boundaries(data):
            return read_shapes(book, areas, known_of, precedents or {}, opening)
        order = Order(settings[DATE_ORDER])
        day, year_start = today or date.today(), settings[FINANCIAL_YEAR_START]
        conventions = Conventions(order, day, book.epoch_1904, year_start)
        for table in find_tables(book, _is_known):
            about = table.fingerprint, table.sheets, table.heading_texts
            told, answers = told_of(*about), known_of(*about)
            precedent = (precedents or {}).get(table.fingerprint)
            weighings.append(
                Weighing(table, answers, conventions, precedent, name, bool(told.kind))
            )
        if not weighings:
            raise empty(name)
        return _read(book, [_beside_registers(each, weighings) for each in weighings])
    except MemoryError:
        raise too_large(name, _("the memory that is free")) from None


def read_files(
    files: Iterable[tuple[str, bytes]],
    mapping: Flags,
    settings: Settings,
    remembered: Mapping[str, Answers] | None = None,
    precedents: Mapping[str, Precedent] | None = None,
    stored: Callable[[], Records] = Records,
) -> list[Reading]:
    """For a command, which has nobody to ask: one file that cannot be read refuses them all.

    Boundary files are read last, to be matched to the others and to what is `stored`.
    """
    read = partial(
        read_file, mapping=mapping, remembered=remembered, precedents=precedents, settings=settings
    )
    first = [file if holds_boundaries(file[1]) else read(*file) for file in files]
    sheets = [each.tables for each in first if isinstance(each, Reading)]
    areas = areas_named(stored().tables, *sheets) if len(sheets) < len(first) else ()
    readings = [each if isinstance(each, Reading) else read(*each, areas=areas) for each in first]
    mapping.check_used(
        [
            ([reading.file, *table.sheets], [column.heading for column in table.columns])
            for reading in readings
            for table in reading.layouts
        ]
    )
    for reading in readings:
        refusal = reading.terminal_refusal(alone=len(readings) == 1)
        if refusal and not reading.is_left_out:
            raise DogPopError(refusal)
    return readings


@lru_cache(maxsize=20_000)
def _is_known(text: str, lowest: str) -> bool:
    heading = Heading(text, lowest)
    return any(form.clues.for_heading(heading) for form in FORMS) or is_named_as_a_day(text)


def _beside_registers(weighing: Weighing, weighings: list[Weighing]) -> Weighing:
    """A short list of dogs that another table has sterilised earlier is of recaptures."""
    others = (other for other in weighings if len(other.table) > 2 * len(weighing.table))
    if not weighing.precedent and any(_comes_back(weighing, other) for other in others):
        return replace(weighing, precedent=Precedent(RECAPTURES.name))
    return weighing


def _comes_back(*weighings: Weighing) -> bool:
    trials = [each.best.trial for each in weighings if each.best]
    if len(trials) < 2 or any(t.form.kind is not SURGERIES or not t.kept for t in trials):
        return False
    later, first = (trial.good[["dog_id", "sex", "date"]].dropna() for trial in trials)
    both = later.merge(first.drop_duplicates("dog_id"), on=["dog_id", "sex"])
    return bool((both["date_x"] > both["date_y"]).sum() > 0.8 * trials[0].kept)


def _read(book: Book, weighings: list[Weighing]) -> Reading:
    wanted = [weighing for weighing in weighings if weighing.answers.kind != NO_KIND]
    # Beside a register, a sheet of "Ward, Dogs" is its summary and not a list of households.
    anchored = any(weighing.is_earned for weighing in wanted)
    chosen = [w for w in wanted if w.is_earned or not anchored or w.answers != Answers()]
    for weighing in chosen:
        objection = _objection(book.name, weighing)
        question = None if objection else _period(weighing) or question_about(weighing)
        if objection or (question and len(weighing.table)):
            layouts = tuple(map(unread_layout, weighings))
            return Reading(book.name, {}, layouts=layouts, question=question, objection=objection)
    return gather(book, weighings, [w for w in chosen if w.best])


def _objection(file: str, weighing: Weighing) -> Text | None:
    """Why the mapping cannot be followed in full."""
    best = weighing.best
    match = best.trial.match if best else weighing.nearest
    places = match.disobeyed
    if best and len(best.trial.columns.table) and not weighing.kind_in_doubt:
        mapped = (p for places in match.found.values() for p in places)
        columns = best.trial.columns
        places = places or [p for p in mapped if not columns.is_free(p) and p not in columns.used]
    if not places:
        return None
    headings = [weighing.table.headings[place].text for place in places]
    said = listed(
        [
            _("{heading} as {field}", heading=quoted(h), field=weighing.answers.target(h))
            for h in headings
        ]
    )
    kind = match.form.kind
    return _(
        "{file} cannot be read with {mapping}. Its other columns make it this kind of "
        "record: {kind}. That kind has these fields: {fields}. Change that mapping, or "
        "say which kind of record this is.",
        file=file,
        mapping=said,
        kind=kind.title,
        fields=listed(kind.names),
    )


def _period(weighing: Weighing) -> Question | None:
    """Dates with no month or year take those of the file's name only if the user says so."""
    best, answers = weighing.best, Answers(dates={PERIOD: BY_NAME})
    complete = best and not weighing.kind_in_doubt and not best.trial.columns.lacks_period
    if complete or PERIOD in weighing.answers.dates or not any(period_in(weighing.file)[:2]):
        return None
    dated = weighing.told(answers).best
    # A few dates that cannot be completed are only faulty rows.
    if dated is None or not dated.trial.kept:
        return None
    if best and dated.score <= best.score and dated.trial.kept <= 2 * best.trial.kept:
        return None
    text = _(
        "The dates in this table are not complete. Does the file's name give their month or year?"
    )
    return ask(weighing, text, [Option(_("Yes, for all files like this one"), answers), LEAVE_OUT])
