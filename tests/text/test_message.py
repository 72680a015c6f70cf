import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pytest
from jinja2 import Environment

from dogpop_core.errors import DogPopError
from dogpop_core.models.estimate import Estimate
from dogpop_core.text import Voice, _, catalogues, listed, ngettext, number, pgettext, speaking
from tests.pseudo import in_pseudo, untranslated

HINDI = """
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=2; plural=(n > 1);\\n"

msgid "{count} dog in {areas} on {day}"
msgid_plural "{count} dogs in {areas} on {day}"
msgstr[0] "{day} को {areas} में {count} कुत्ता"
msgstr[1] "{day} को {areas} में {count} कुत्ते"

msgctxt "of work"
msgid "Return"
msgstr "विवरणी"
"""


def dogs(count):
    one_day, areas = date(2024, 3, 5), listed(["A", "B"])
    return ngettext(
        "{count} dog in {areas} on {day}",
        "{count} dogs in {areas} on {day}",
        count,
        areas=areas,
        day=one_day,
    )


@pytest.fixture
def hindi(tmp_path, monkeypatch):
    (tmp_path / "hi.po").write_text(HINDI, "utf-8")
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    catalogues._catalogue.cache_clear()
    yield Voice("hi")
    catalogues._catalogue.cache_clear()
    catalogues.locale_of.cache_clear()


@pytest.mark.parametrize(
    ("count", "start"),
    [(1, "1 dog in"), (0.6, "1 dog in"), (0, "0 dogs"), (number(1, 1), "1.0 dogs")],
)
def test_the_plural_follows_the_number_as_it_is_shown(count, start):
    assert str(dogs(count)).startswith(start)


def test_a_language_needs_only_its_catalogue(hindi):
    assert hindi.word(dogs(125_000)) == "5 मार्च 2024 को A और B में 1,25,000 कुत्ते"
    assert hindi.word(dogs(0)).endswith("0 कुत्ता")
    assert [hindi.word(m) for m in (pgettext("of work", "Return"), _("Return"))] == [
        "विवरणी", "Return"
    ]  # fmt: skip


def test_two_threads_word_one_message_in_two_languages_at_once(hindi):
    message, both_inside = dogs(2), Barrier(2)

    def worded(voice):
        with speaking(voice):
            both_inside.wait(10)
            said = str(message)
            both_inside.wait(10)
        return said

    with ThreadPoolExecutor(2) as threads:
        plain, translated = threads.map(worded, [Voice(), hindi])
    assert (plain, translated[-5:]) == ("2 dogs in A and B on 5 March 2024", "कुत्ते"[-5:])


def test_a_range_can_follow_its_noun_and_an_exact_value_leaves_no_gap():
    said = [
        str(_("About {rate.value} litters {rate.range}.", rate=number(estimate, 1)))
        for estimate in (Estimate(0.5, 0.4, 0.7), Estimate(0.5, 0.5, 0.5))
    ]
    assert said == ["About 0.5 litters (0.4 to 0.7).", "About 0.5 litters."]


def test_a_users_own_text_is_neither_filled_in_nor_translated():
    message = _("No area is called {name}.", name="{name} Hill")
    assert str(message) == "No area is called {name} Hill."
    with in_pseudo():
        assert untranslated([message, dogs(2)]) == ["Hill", "name"]
        assert untranslated([message], "{name} Hill") == []


def test_a_refusal_is_a_sentence_in_the_language_of_whoever_reads_it():
    refusal = pickle.loads(pickle.dumps(DogPopError(_("Over {most} rows.", most=250_000))))
    assert str(refusal) == "Over 2,50,000 rows."
    with in_pseudo():
        assert untranslated([refusal]) == []


def test_a_template_words_and_escapes_a_message():
    template = Environment(autoescape=True).from_string('{{ _("Join {name}", name=name) }}')
    assert template.render(_=_, name="<b>") == "Join &lt;b&gt;"


def test_the_terminals_language_is_that_of_the_environment(monkeypatch):
    monkeypatch.setenv("DOGPOP_LANGUAGE", catalogues.PSEUDO)
    assert untranslated([dogs(2)]) == []


def test_the_command_starts_without_babel_or_numpy():
    code = "import sys, dogpop_core.cli; sys.exit(bool({'babel', 'numpy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
