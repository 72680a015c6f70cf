"""Each language is one word list, and the reader itself knows only English."""

import re
from pathlib import Path

import pytest

import dogpop_core.records
from dogpop_core.records.language import ideas
from dogpop_core.records.language.translation import WORDS, english
from tests.records.files import read, rows_of


@pytest.mark.parametrize(
    "text",
    [
        "Fecha de cirugía;Especie;Sexo;Edad;Preñada;Barrio;Destino\n"
        "14 de marzo de 2024;Canino;H;1 año y 6 meses;Sí;Centro;Liberada\n"
        "15-mar-2024;Canino;Macho;8 meses;No;Centro;No liberado\n15/03/2024;Felino;H;2;No;Centro;",
        "Data da castração;Espécie;Sexo;Idade;Gestante;Bairro;Destino\n"
        "14/mar/2024;Cão;Fêmea;2 anos;S;Centro;Solta\n"
        "15 de março de 2024;Cão;M;Jovem;Não;Centro;Adotado\n15/03/2024;Gata;F;2;N;Centro;",
        "दिनांक,प्रजाति,लिंग,उम्र,गर्भवती (हाँ/नहीं),वार्ड,स्थिति\n"
        "14 मार्च 2024,कुत्ता,मादा,2 वर्ष,हाँ,Centro,छोड़ा गया\n"
        "15/03/2024,कुत्ता,नर,8 माह,नहीं,Centro,छोड़ा नहीं गया\n15/03/2024,बिल्ली,नर,2,,Centro,",
    ],
    ids=["spanish", "portuguese", "hindi"],
)
def test_one_register_in_each_language(text):
    fields = ("date", "sex", "age_class", "pregnant", "area", "outcome")
    assert rows_of(read(text), "surgeries", *fields) == [
        ("2024-03-14", "female", "adult", True, "Centro", "released"),
        ("2024-03-15", "male", "juvenile", None, "Centro", "removed"),
    ]


def test_a_spanish_no_is_not_a_number():
    reading = read("Fecha,Ruta,No esterilizados,Esterilizados\n14/03/2024,1,15,5")
    assert rows_of(reading, "street_counts", "notched", "unnotched") == [(5, 15)]


def test_short_months_count_across_the_page_but_not_in_an_english_title():
    reading = read("Año 2024\n,Ene,Feb,Abr,Ago\nHembras,1,2,3,4\nMachos,1,2,3,4")
    assert [month[5:7] for month in rows_of(reading, "monthly_totals", "month")] == [
        "01",
        "02",
        "04",
        "08",
    ]
    assert read("Data set 2024\nDate,Sex\n14,F").refusal


def test_no_word_list_takes_over_an_english_word():
    own = ideas._IDEAS | ideas._BACKGROUND_IDEAS
    assert [
        word
        for word in WORDS.keys() & own.keys()
        if ideas.ideas(english(word)) != {own[word]} - {""}
    ] == []


def test_no_language_but_english_is_written_into_the_reader():
    sources = Path(dogpop_core.records.__file__).parent.rglob("*.py")
    assert [
        path.name for path in sources if re.search("[\u0904-\u0939ñã]", path.read_text("utf-8"))
    ] == []
