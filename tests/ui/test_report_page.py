from dataclasses import replace
from datetime import date

import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.report import fonts
from dogpop_core.ui import ROUTER, page_path, session
from tests.programmes import programme_of

DOGS = [
    {"date": day, "sex": "female", "area": "<b>Lake</b>"}
    for day in ("2024-01-10", "2024-01-20", "2024-03-10")
]


@pytest.fixture
def opened(monkeypatch):
    def open_page(programme, tab="Report"):
        if programme.name not in session.standing().roles:
            session.store().create_programme(programme.name)
        monkeypatch.setattr(session, "current_programme", lambda: programme)
        app = AppTest.from_file(ROUTER, default_timeout=120)
        app.session_state["report tabs"] = tab
        return app.switch_page(str(page_path("report"))).run()

    return open_page


def shown(app):
    assert not app.exception
    return " ".join([each.proto.body for each in app.get("html")] + [w.value for w in app.warning])


def choice(app, label):
    return next(box for box in app.selectbox if box.label == label)


def test_the_return_follows_the_chosen_period(opened):
    app = opened(programme_of(surgeries=DOGS), "Return of work done")
    assert "March 2024, the records show 1 surgery" in shown(app)
    assert "&lt;b&gt;Lake" in shown(app)
    assert "show 3 surgeries" in shown(choice(app, "Period").select("everything").run())
    choice(app, "Period").select("other").run()
    assert "show 2 surgeries" in shown(app.date_input[0].set_value(date(2024, 1, 15)).run())
    assert "ends before it starts" in shown(app.date_input[1].set_value(date(2024, 1, 1)).run())


def test_another_plan_can_be_put_forward_against_carrying_on_and_stopping(opened):
    app = opened(programme_of({"adults": 500}, surgeries=DOGS))
    choice(app, "The plan to put forward").select("Double").run()
    assert app.multiselect[0].value == ["Carry on", "Stop"]
    assert "spays" in app.query_params


def test_the_page_warns_of_a_name_that_cannot_be_printed(opened, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", dict)
    assert "ᱥᱟᱱ" in shown(opened(replace(programme_of(surgeries=DOGS), name="ᱥᱟᱱ")))


def test_an_empty_programme_is_told_what_the_page_would_give(opened):
    assert "This page will give you a PDF" in shown(opened(programme_of()))
