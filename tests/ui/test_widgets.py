from streamlit.testing.v1 import AppTest

from dogpop_core.text.catalogues import PSEUDO
from tests.pseudo import texts_on, untranslated
from tests.ui.test_pages import FOLDS, opened, shown


def four_cautions():
    from dogpop_core.presentation.findings import Weight, caution
    from dogpop_core.ui import widgets

    weights = Weight.ROUGH, Weight.MISSING, Weight.MISLEADING, Weight.MISSING
    widgets.findings(caution(weight, f"Doubt {n}", f"Do {n}") for n, weight in enumerate(weights))


def test_the_two_weightiest_cautions_show_with_what_to_do_and_the_rest_are_folded():
    app = AppTest.from_function(four_cautions, default_timeout=60).run()
    assert [each.value for each in app.warning] == ["Doubt 2 **Do 2**\n\nDoubt 1 **Do 1**"]
    (fold,) = app.expander
    assert fold.label == "2 more cautions"
    assert fold.markdown[0].value == "Doubt 3 **Do 3**\n\nDoubt 0 **Do 0**"


def a_callback():
    import streamlit as st

    from dogpop_core.text import _
    from dogpop_core.ui import session

    session.choose_language()
    st.button("Go", on_click=lambda: st.session_state.update(said=str(_("Saved"))))


def test_a_callback_speaks_its_viewers_language():
    app = AppTest.from_function(a_callback, default_timeout=60)
    app.query_params["language"] = PSEUDO
    assert app.run().button[0].click().run().session_state["said"] == "Šáʋéď"


def test_two_viewers_of_one_programme_each_keep_their_own_language():
    first = opened("breeding", "demo", FOLDS["breeding"], language=PSEUDO)
    second = opened("breeding", "demo", FOLDS["breeding"])
    assert "litters a year" in shown(second)
    assert {"Profile", "Litters", "Examined"} <= set(untranslated(texts_on(second.main)))
    assert untranslated(texts_on(first.run().main), "demo") == []
