"""What lies between the pages and the store: identity, downloads and failures."""

import re

import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, NotAllowedError, Right, Role
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.teams import Teams
from dogpop_core.ui import APP_FOLDER, ROUTER, downloads, session
from tests import clinic
from tests.clinic import FAULTY_CELL, TATTOO, TOWN


@pytest.fixture
def sitting(data_folder, monkeypatch):
    """Put someone at the browser, with the clinic's programme chosen."""
    tokens = clinic.clinic(data_folder)
    monkeypatch.setattr(session, "chosen", lambda: TOWN)

    def sit(who):
        access = Access(data_folder, token=tokens[who])
        monkeypatch.setattr(session, "store", lambda: access)
        return access

    return sit


def test_no_page_or_widget_has_its_own_way_to_the_store():
    ways = re.compile(r"\b(Store|Access|Accounts|Teams|Links|open_programme|transaction)\(")
    files = [*(APP_FOLDER / "pages").glob("*.py"), *ROUTER.parent.rglob("*.py")]
    having = {f.name for f in files if f.parent.name != "web" and ways.search(f.read_text("utf-8"))}
    assert having == {"session.py"}


def test_no_file_is_offered_for_download_unguarded():
    files = [*(APP_FOLDER / "pages").glob("*.py"), *ROUTER.parent.rglob("*.py")]
    texts = {file.name: file.read_text("utf-8") for file in files}
    unguarded = {
        name
        for name, text in texts.items()
        if len(re.findall(r"(\.download_button|\.image|downloads\.button)\(", text))
        > len(re.findall(r"downloads\.(guarded|picture)\(", text))
    }
    assert unguarded - {"downloads.py"} == set()


def test_results_that_a_manager_has_opened_are_not_handed_to_anyone_else(sitting):
    sitting("manager")
    whole = session.current_programme().records
    assert TATTOO in whole["recaptures"].to_csv()
    assert FAULTY_CELL in repr(whole.problems)
    sitting("viewer")
    hidden = session.current_programme().records
    assert "TAT" not in hidden["recaptures"].to_csv() + hidden["surgeries"].to_csv()
    assert FAULTY_CELL not in repr(hidden.problems)
    for who, right in [("viewer", Right.RECORDS), ("outsider", Right.RESULTS)]:
        sitting(who)
        with pytest.raises(NotAllowedError):
            session.current_programme(right)


def test_a_download_button_drawn_before_a_change_of_role_gives_nothing(sitting, data_folder):
    vet = sitting("vet")
    press = downloads.guarded(lambda: b"some rows", Right.RECORDS)
    assert downloads.allowed(press(), vet)
    Teams(data_folder).set_role(TOWN, "vet", Role.VIEWER, by="manager")
    assert not downloads.allowed(b"some rows", vet)
    with pytest.raises(NotAllowedError):
        press()


def failing(cell):
    from dogpop_core.ui.failure import report_failure

    try:
        int(cell)
    except ValueError as error:
        report_failure(error)


def test_a_fault_is_logged_without_the_record_and_the_user_gets_its_reference(logged):
    shown = AppTest.from_function(failing, args=(TATTOO,)).run(timeout=60).error[0].value
    (reference,) = re.findall(r"look for (\w+) in its log", shown)
    assert re.search(rf"Failure {reference}\n.*in failing.*ValueError", logged(), re.DOTALL)
    assert TATTOO not in logged() + shown


def test_a_damaged_store_is_logged_and_named(logged, data_folder):
    (data_folder / FILE_NAME).write_text("not a database" * 99)
    with pytest.raises(DogPopError, match="Restore it from a backup"):
        session.standing()
    assert "is damaged" in logged()
