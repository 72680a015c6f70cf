"""Every catalogue is sound, and says the same figures as the English."""

import io
import re
from functools import cache

import pytest
from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po

from dogpop_core.text import Voice, _, catalogues, extraction, money, speaking, translation_note
from dogpop_core.text.message import PLACEHOLDER

TRANSLATED = catalogues.languages()[1:]
FIXED = re.compile(r"\d+|--[a-z-]+")
HEADER = """# A note.
msgid ""
msgstr ""
"Language: hi\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=2; plural=(n != 1);\\n"
"X-Machine-Translation: yes\\n"
"""
NOTE = '\nmsgid "This is a machine translation. If in doubt, check the English."\nmsgstr "मशीनी"\n'


@cache
def catalogue(language):
    return read_po(io.StringIO((catalogues.FOLDER / f"{language}.po").read_text("utf-8")))


def forms(texts):
    return [texts] if isinstance(texts, str) else list(texts)


def arguments(text):
    return {found[1:] for found in PLACEHOLDER.findall(text)}


def faults(message):
    """A plural form may leave out only what one of the English forms leaves out."""
    originals = forms(message.id)
    named = list(map(arguments, originals))
    for said in filter(None, forms(message.string)):
        if not set.intersection(*named) <= arguments(said) <= set.union(*named):
            yield "other arguments"
        if re.search("[{}]", PLACEHOLDER.sub("", said)):
            yield "a brace that is no argument"
        if set(FIXED.findall(said)) != set(FIXED.findall(originals[-1])):
            yield "other figures or flags"


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_translation_has_the_arguments_figures_and_flags_of_its_original(language):
    messages = [message for message in catalogue(language) if message.id]
    assert len(messages) > 2000
    assert [(message.id, fault) for message in messages for fault in faults(message)] == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_message_in_the_source_has_a_translation(language):
    """If this fails, run `make messages` and translate the empty entries."""

    def translated(wanted):
        found = catalogue(language).get(wanted.id, wanted.context)
        return found and found.id == wanted.id and all(forms(found.string)) and not found.fuzzy

    wanted = [message for message in extraction.extracted() if message.id]
    assert {"Overview", "Password"} <= {message.id for message in wanted}
    assert [message.id for message in wanted if not translated(message)] == []


@pytest.mark.parametrize(
    ("original", "said"),
    [
        ("{dogs} dogs", "कुत्ते"),
        ("{dogs} dogs", "{dog} कुत्ते"),
        ("{n.value} dogs {n.range}", "{n.value} कुत्ते"),
        ("Dogs", "{कुत्ते"),
        ("95% range", "90% दायरा"),
        ("95% range", "९५% दायरा"),
        ("Give --add.", "--जोड़ें दें।"),
        (("{count} dog", "{count} dogs"), ("{count} कुत्ता", "कुत्ते")),
    ],
)
def test_a_faulty_translation_is_found(original, said):
    assert list(faults(Catalog().add(original, said)))


def test_an_update_keeps_the_header_and_translations_and_drops_what_is_gone():
    old = f'{HEADER}\n# Checked.\nmsgid "Kept"\nmsgstr "रखा"\n\nmsgid "More dogs"\nmsgstr "ज़्यादा"\n'
    template = Catalog()
    for text in ("Kept", "No more dogs", "95% range", ("{count} dog", "{count} dogs")):
        template.add(text, locations=[("pages/plan.py", 12)])
    new = extraction.updated(old, template)
    assert new.startswith(HEADER)
    assert '# Checked.\n#: pages/plan.py\nmsgid "Kept"\nmsgstr "रखा"\n' in new
    assert 'msgid "No more dogs"\nmsgstr ""\n' in new
    assert 'msgstr[1] ""' in new
    assert not re.search("ज़्यादा|python-format", new)
    assert extraction.updated(new, template) == new


@pytest.mark.parametrize(("flag", "said"), [("yes", "मशीनी"), ("no", "")])
def test_a_reviewed_catalogue_drops_the_note(flag, said, tmp_path, monkeypatch, request):
    (tmp_path / "hi.po").write_text(HEADER.replace("yes", flag) + NOTE, "utf-8")
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    catalogues._catalogue.cache_clear()
    request.addfinalizer(catalogues._catalogue.cache_clear)
    with speaking(Voice("hi")):
        assert str(translation_note()) == said
    assert translation_note() == ""


@pytest.mark.parametrize(
    ("amount", "style", "said"),
    [
        (19_412_345, "indian", "₹1.94 करोड़"),
        (1_250_000, "indian", "₹12.5 लाख"),
        (19_412_345, "comma", "₹19.4 मिलियन"),
        (2_500_000_000, "comma", "₹2.5 अरब"),
    ],
)
def test_large_sums_are_spoken_in_hindi_with_the_digits_0_to_9(amount, style, said):
    assert Voice("hi", style).word(money(amount, 3)).split() == said.split()


def test_a_full_stop_in_hindi_cannot_be_read_as_a_digit_or_a_letter():
    said = [Voice("hi").word(_("Default: {value}.", value=value)) for value in (7, "INR", "हाँ")]
    assert said == [f"डिफ़ॉल्ट: {end}" for end in ("7\xa0।", "INR\xa0।", "हाँ।")]
