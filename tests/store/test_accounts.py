from datetime import timedelta

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, Role, accounts, teams
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.teams import Teams
from tests.clinic import PASSWORD, person


def roles(store, token):
    return Access(store.folder, token=token).standing().roles


@pytest.fixture
def manager(store):
    return Access(store.folder, token=person(store.folder, "manager", Role.MANAGER, "Town"))


def test_only_the_right_password_signs_in_and_the_store_holds_neither_it_nor_the_token(store):
    people = Accounts(store.folder)
    people.add("José", "café au lait, s'il", manages_all=True)
    assert people.sign_in("José", PASSWORD) is people.sign_in("nobody", PASSWORD) is None
    token = people.sign_in(" JOSÉ ", "cafe\N{COMBINING ACUTE ACCENT} au lait, s'il")
    assert roles(store, token) == {"Town": Role.MANAGER}
    stored = (store.folder / FILE_NAME).read_bytes()
    assert b"$argon2id$" in stored
    assert b"au lait" not in stored
    assert token.encode() not in stored


@pytest.mark.parametrize(
    "password", ["short", "x" * 201, "aaaaaaaaaaaa", "1234567890", "Password123", "locum-locum1"]
)
def test_a_password_that_is_easy_to_guess_is_refused(store, password):
    with pytest.raises(DogPopError, match="password"):
        Accounts(store.folder).add("locum", password)


def test_a_session_ends_when_it_is_old(store, monkeypatch):
    monkeypatch.setattr(accounts, "SESSION_LENGTH", timedelta(seconds=-1))
    assert roles(store, person(store.folder, "vet", Role.VET, "Town")) == {}


def test_there_is_one_first_manager_and_only_the_latest_link_makes_one(store):
    team = Teams(store.folder)
    stale, token = team.invite_first_manager(), team.invite_first_manager()
    with pytest.raises(DogPopError, match="has been used"):
        team.join_as_new(stale, "stranger", PASSWORD)
    assert roles(store, team.join_as_new(token, "first", PASSWORD)) == {"Town": Role.MANAGER}
    assert team.invite_first_manager() is None


def test_the_printed_link_dies_once_a_first_manager_is_made_another_way(store):
    token = Teams(store.folder).invite_first_manager()
    person(store.folder, "first", manages_all=True)
    with pytest.raises(DogPopError, match="has been used"):
        Teams(store.folder).invitation(token)


def test_an_invitation_cannot_take_over_an_account_and_works_once(store, manager):
    team, token = Teams(store.folder), manager.invite("Town", "vet", Role.VET)
    with pytest.raises(DogPopError, match="already signs in"):
        team.join_as_new(token, "MANAGER", PASSWORD)
    with pytest.raises(DogPopError, match="already belong"):
        team.join(token, manager.standing().person)
    assert roles(store, team.join_as_new(token, "vet", PASSWORD)) == {"Town": Role.VET}
    with pytest.raises(DogPopError, match="has been used"):
        team.join_as_new(token, "another", PASSWORD)


@pytest.mark.parametrize("how", ["withdrawn", "old", "its maker is demoted"])
def test_an_invitation_lapses(store, manager, monkeypatch, how):
    if how == "old":
        monkeypatch.setattr(teams, "INVITATION_LENGTH", timedelta(seconds=-1))
    team, token = Teams(store.folder), manager.invite("Town", "friend", Role.MANAGER)
    if how == "withdrawn":
        manager.withdraw("Town", *manager.invitations("Town"))
    elif how != "old":
        team.set_role("Town", "manager", Role.VET, by="first")
    with pytest.raises(DogPopError, match="withdrawn"):
        team.invitation(token)


def test_one_account_holds_a_role_in_each_programme_and_goes_with_its_last(store, manager):
    store.create_programme("City")
    team, token = Teams(store.folder), person(store.folder, "vet", Role.VIEWER, "City")
    vet = Accounts(store.folder).called("vet")
    team.join(manager.invite("Town", "vet", Role.VET), vet)
    assert roles(store, token) == {"City": Role.VIEWER, "Town": Role.VET}
    manager.set_role("Town", vet, None)
    assert roles(store, token) == {"City": Role.VIEWER}
    team.set_role("City", "vet", None, by="first")
    assert Accounts(store.folder).sign_in("vet", PASSWORD) is None
