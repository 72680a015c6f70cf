"""Typing in figures on the Records page."""

from dogpop_core.store import Store
from tests.ui.test_records_page import labelled, press, records_page, said


def test_a_wrong_cell_loses_nothing_and_saved_figures_can_be_undone(data_folder):
    store = Store(data_folder)
    store.create_programme("Town")
    app = records_page("Type in")

    def cell(label):
        return labelled(app.text_input, label)

    def save():
        app.session_state["records of Town"] = "Type in"
        press(app, "Save the figures")

    cell("Period 1").set_value("2019-20")
    cell("Surgeries in period 1").set_value("2,640")
    cell("When").set_value("2022")
    cell("Street dogs").set_value("lots")
    save()
    assert "Survey 1, Street dogs" in said(app)
    assert not store.records("Town").kinds
    assert cell("Surgeries in period 1").value == "2,640"

    cell("Street dogs").set_value("45,000")
    save()
    assert "2 rows added" in said(app)
    assert store.records("Town")["monthly_totals"]["unsexed"].tolist() == [2640]
    assert store.records("Town")["survey_results"]["dogs"].tolist() == [45000]
    for change in store.history("Town"):
        store.undo("Town", change.id, by="manager")
    assert not store.records("Town").kinds
