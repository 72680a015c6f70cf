"""Prices with dates, who sees the surgeons, and the page on bites."""

from datetime import date

import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.analysis.returns import months_of_work
from dogpop_core.records.schema.kinds import SURGERIES
from dogpop_core.store import Access, Store
from dogpop_core.ui import ROUTER, page_path, session
from tests import clinic
from tests.clinic import TOWN, upload

APRIL = "Date,Sex,Surgeon\n2024-04-02,M,Surgeon Q\n"


@pytest.fixture
def opened(data_folder, monkeypatch):
    Store(data_folder).create_programme(TOWN)

    def open_page(page, *files, role="manager", **state):
        uploads = [upload(f"{n}.csv", text) for n, text in enumerate(files)]
        Store(data_folder).import_files(TOWN, uploads, by="a test")
        token = clinic.person(data_folder, role, clinic.Role(role))
        monkeypatch.setattr(session, "access", lambda _: Access(data_folder, token=token))
        app = AppTest.from_file(ROUTER, default_timeout=120)
        for key, value in state.items():
            app.session_state[key] = value
        return app.switch_page(str(page_path(page))).run()

    return open_page


def shown(app):
    assert not app.exception
    return " ".join(each.proto.body for each in app.get("html"))


def press(app, label):
    return next(button for button in app.button if button.label.startswith(label)).click().run()


def test_a_manager_adds_a_contracts_prices_and_takes_them_away(opened, data_folder):
    app = opened("settings", **{"settings tabs": "Prices with dates"})
    assert "at least one price" in press(app, "Add these").error[0].value
    app.date_input[0].set_value(date(2025, 4, 1))
    app.number_input[0].set_value(1600)
    assert "From 1 April 2025" in shown(press(app, "Add these"))
    assert Store(data_folder).settings(TOWN) == {"spay_cost_from": "2025-04-01: 1600"}
    press(app, "Remove the prices")
    assert Store(data_folder).settings(TOWN) == {}


@pytest.mark.parametrize("role", ["viewer", "vet"])
def test_only_vets_and_managers_see_the_surgeons(opened, role):
    state = {"report tabs": "Return of work done", "evidence: By surgeon": True}
    page = shown(opened("report", APRIL, role=role, **state))
    assert "Days held" in page
    assert ("Surgeon Q" in page) == (role == "vet")


def test_bites_show_with_their_rate_and_claim_no_cause(opened):
    files = "Ward,People\n1,20000\n2,30000", "Year,Ward,Dog bites\n2023,1,40\n2023,2,60"
    page = shown(opened("bites_and_rabies", *files, role="viewer"))
    assert "For 2023, the records show 100 dog bites" in page
    assert "200 per 100,000 people" in page
    assert "does not show what the programme did" in page


def test_after_an_upload_of_several_months_each_has_its_return(opened):
    days = ["2024-02-10", *["2024-03-10"] * 5, "2024-04-01"]
    sheet = "Date,Sex\n" + "".join(f"{day},F\n" for day in days)
    months = months_of_work([(SURGERIES, upload("a", sheet).reading.tables["surgeries"])])
    app = opened("records", sheet, **{f"records: months handed in to {TOWN}": months})
    assert "For March 2024, the records show 5 surgeries" in shown(app)
    month = next(box for box in app.selectbox if box.label == "Month")
    assert "For February 2024, the records show 1 surgery" in shown(month.select(months[2]).run())
