"""Fitting in the background."""

from queue import SimpleQueue
from threading import Event

import pytest

from dogpop_core.analysis.programme import once
from dogpop_core.presentation.overview import overview
from dogpop_core.store import Store
from dogpop_core.ui import ahead, session
from tests.programmes import programme_of
from tests.ui.test_records_page import MARCH, press, uploaded


@pytest.fixture(autouse=True)
def _nothing_waiting(monkeypatch):
    monkeypatch.setattr(ahead, "_waiting", SimpleQueue())


def after_the_rest():
    done = Event()
    ahead.begin_fitting(lambda: done.set() or Event().wait())  # The worker then rests for good.
    assert done.wait(60)


def test_a_confirmed_upload_is_fitted_before_anyone_asks(data_folder, monkeypatch):
    Store(data_folder).create_programme("Town")
    press(uploaded(MARCH), "Confirm")
    ahead.start(programme_of)
    after_the_rest()
    monkeypatch.setattr("dogpop_core.presentation.overview.Overview", pytest.fail)
    monkeypatch.setattr(session, "chosen", lambda: "Town")
    assert "2" in [str(card.value) for card in overview(session.current_programme()).cards]


def test_a_deleted_programme_or_a_fault_does_not_stop_later_fits(data_folder, logged):
    session.begin_fitting("Gone")
    ahead.start(lambda: 1 / 0)
    after_the_rest()
    assert logged().count("Fitting ahead failed") == 1


def test_a_result_does_not_wait_for_another_that_is_being_worked_out():
    programme, begun, answered = programme_of(), Event(), Event()
    slow = once(lambda _: begun.set() or answered.wait(60))
    ahead.start(lambda: slow(programme) and programme)
    begun.wait(60)
    once(lambda _: answered.set())(programme)
    after_the_rest()
    assert slow(programme)
