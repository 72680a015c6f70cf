"""Each role against everything that the dashboard can ask of the store."""

import shutil
from datetime import date

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.settings.city import ADULTS
from dogpop_core.store import DEMO, Access, NotAllowedError, Right, Role, Store
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.copies import programme_file
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.teams import Teams
from tests import clinic
from tests.clinic import ELSEWHERE, TOWN
from tests.store.registers import dog, upload_of

VIEWERS, VETS, MANAGERS = {"viewer", "vet", "manager"}, {"vet", "manager"}, {"manager"}
ANY_MANAGER = {"manager", "outsider"}
FILES = [upload_of([dog(40, area="Norht")])]


def first_row(folder):
    return Store(folder).records(TOWN)["surgeries"].head(1)


def vets_row(folder):
    return Store(folder).records(TOWN)["recaptures"]


CALLS = {
    "require": (VIEWERS, lambda a, _: a.require(TOWN, Right.RESULTS)),
    "plans": (VIEWERS, lambda a, _: a.plans(TOWN)),
    "history": (VETS, lambda a, _: a.history(TOWN)),
    "problems": (VETS, lambda a, _: a.problems(TOWN, 1)),
    "answers": (VETS, lambda a, _: a.answers(TOWN)),
    "files": (VETS, lambda a, _: a.files(TOWN, 1)),
    "precedents": (VETS, lambda a, _: a.precedents(TOWN)),
    "preview": (VETS, lambda a, _: a.preview(TOWN, FILES)),
    "import_files": (VETS, lambda a, _: a.import_files(TOWN, FILES)),
    "undo": (VETS, lambda a, _: a.undo(TOWN, 2)),
    "undo another's": (MANAGERS, lambda a, _: a.undo(TOWN, 1)),
    "original": (VETS, lambda a, _: a.original(TOWN, 2)),
    "original of another": (MANAGERS, lambda a, _: a.original(TOWN, 1)),
    "original of a namesake": (MANAGERS, lambda a, _: a.original(TOWN, 3)),
    "purge_original": (MANAGERS, lambda a, _: a.purge_original(TOWN, 2)),
    "preview_reread": (MANAGERS, lambda a, _: a.preview_reread(TOWN, 2)),
    "reread": (
        MANAGERS,
        lambda a, f: a.reread(TOWN, Access(f, local=True).preview_reread(TOWN, 2)),
    ),
    "may_correct": (VETS, lambda a, f: a.may_correct(TOWN, "surgeries", first_row(f))),
    "correct_row": (VETS, lambda a, f: a.correct_row(TOWN, "recaptures", vets_row(f), None)),
    "correct another's": (
        MANAGERS,
        lambda a, f: a.correct_row(TOWN, "surgeries", first_row(f), None),
    ),
    "merge_areas": (MANAGERS, lambda a, _: a.merge_areas(TOWN, "Norht", "North", None)),
    "mark_no_work": (MANAGERS, lambda a, _: a.mark_no_work(TOWN, [(date(2023, 1, 1), "")])),
    "save_settings": (MANAGERS, lambda a, _: a.save_settings(TOWN, {})),
    "save_plan": (MANAGERS, lambda a, _: a.save_plan(TOWN, "Mine", {})),
    "delete_plan": (MANAGERS, lambda a, _: a.delete_plan(TOWN, "Push")),
    "links": (MANAGERS, lambda a, _: a.links(TOWN)),
    "share": (MANAGERS, lambda a, _: a.share(TOWN, "Push")),
    "revoke": (MANAGERS, lambda a, _: a.revoke(TOWN, "Push")),
    "events": (MANAGERS, lambda a, _: a.events(TOWN)),
    "members": (MANAGERS, lambda a, _: a.members(TOWN)),
    "set_role": (MANAGERS, lambda a, f: a.set_role(TOWN, Accounts(f).called("vet"), Role.MANAGER)),
    "invitations": (MANAGERS, lambda a, _: a.invitations(TOWN)),
    "invite": (MANAGERS, lambda a, _: a.invite(TOWN, "guest", Role.VET)),
    "withdraw": (MANAGERS, lambda a, f: a.withdraw(TOWN, Teams(f).invitations(TOWN)[0])),
    "programme_file": (MANAGERS, lambda a, _: a.programme_file(TOWN)),
    "copies_holding": (MANAGERS, lambda a, _: a.copies_holding(TOWN)),
    "kept_copies": (set(), lambda a, _: a.kept_copies()),
    "remove_copy": (set(), lambda a, _: a.remove_copy("dogpop-format-1.sqlite")),
    "delete_programme": (MANAGERS, lambda a, _: a.delete_programme(TOWN)),
    "create_programme": (ANY_MANAGER, lambda a, _: a.create_programme("New")),
    "add_programme": (
        ANY_MANAGER,
        lambda a, f: a.add_programme("a", programme_file(f, ELSEWHERE), "New"),
    ),
}


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clinic")
    tokens = clinic.clinic(folder)
    Store(folder).import_files(TOWN, FILES, by="vet")
    Access(folder, token=tokens["manager"]).invite(TOWN, "guest", Role.VIEWER)
    return folder, tokens | {"forger": "0" * 48}


@pytest.fixture
def people(prepared, data_folder):
    shutil.copytree(prepared[0], data_folder)
    return {who: Access(data_folder, token=token) for who, token in prepared[1].items()}


def test_no_way_into_the_store_is_left_untried():
    public = {name for name in vars(Access) if not name.startswith("_")}
    assert public - CALLS.keys() == {"standing", "sign_out", "shared_plan"}


@pytest.mark.parametrize("call", CALLS)
def test_each_call_is_for_its_roles_and_leaves_no_trace_of_anyone_else(people, data_folder, call):
    allowed, make = CALLS[call]
    path = data_folder / FILE_NAME
    before = path.read_bytes()
    for who, access in people.items():
        if who in allowed:
            make(access, data_folder)
            path.write_bytes(before)
            continue
        with pytest.raises(NotAllowedError):
            make(access, data_folder)
        assert path.read_bytes() == before


def test_a_vet_mends_and_undoes_their_own_rows_and_no_other_vets(people, data_folder):
    vet, other = people["vet"], Access(data_folder, token=clinic.person(data_folder, "b", Role.VET))
    for reason in ("euthanasia", "missed notch"):  # A corrected row is still theirs.
        row = vets_row(data_folder)
        assert [a.may_correct(TOWN, "recaptures", row) for a in (vet, other)] == [True, False]
        with pytest.raises(NotAllowedError, match="someone else's upload"):
            other.correct_row(TOWN, "recaptures", row, {"reason": reason})
        vet.correct_row(TOWN, "recaptures", row, {"reason": reason})
    latest = vet.history(TOWN)[0]
    assert (latest.by, "to missed notch" in str(latest.summary)) == ("vet", True)
    with pytest.raises(NotAllowedError):
        other.undo(TOWN, latest.id)
    vet.undo(TOWN, latest.id)
    assert vets_row(data_folder)["reason"].tolist() == ["euthanasia"]
    people["manager"].correct_row(TOWN, "recaptures", vets_row(data_folder), None)
    with pytest.raises(NotAllowedError):
        vet.undo(TOWN, vet.history(TOWN)[0].id)


def test_nobody_learns_of_a_programme_that_is_not_theirs(people):
    assert people["visitor"].standing().roles == people["forger"].standing().revisions == {}
    assert list(people["vet"].standing().revisions) == [TOWN]
    refusals = set()
    for name in (ELSEWHERE, "Nowhere"):
        with pytest.raises(NotAllowedError) as refusal:
            people["manager"].plans(name)
        refusals.add(str(refusal.value))
    assert len(refusals) == 1


def test_anyone_reads_the_demo_and_nobody_changes_it(people, data_folder):
    people["visitor"].require(DEMO, Right.RECORDS)
    with pytest.raises(NotAllowedError):
        Access(data_folder, local=True).import_files(DEMO, FILES)


def test_a_new_role_or_signing_out_holds_from_the_next_call(people, data_folder):
    people["manager"].set_role(TOWN, Accounts(data_folder).called("vet"), Role.VIEWER)
    with pytest.raises(NotAllowedError):
        people["vet"].undo(TOWN, 2)
    people["vet"].sign_out()
    with pytest.raises(NotAllowedError, match="not signed in"):
        people["vet"].plans(TOWN)


def test_a_manager_cannot_touch_themselves_outsiders_or_the_first_manager(people, data_folder):
    clinic.person(data_folder, "first", manages_all=True)
    for name in ("manager", "outsider", "first"):
        with pytest.raises(DogPopError):
            people["manager"].set_role(TOWN, Accounts(data_folder).called(name), None)


def test_a_new_account_with_an_old_name_does_not_inherit_its_uploads(people, data_folder):
    Accounts(data_folder).remove("vet")
    namesake = Access(data_folder, token=clinic.person(data_folder, "vet", Role.VET))
    with pytest.raises(NotAllowedError):
        namesake.original(TOWN, 2)


def test_whoever_starts_a_programme_manages_it_as_does_the_first_manager(people, data_folder):
    first = Access(data_folder, token=clinic.person(data_folder, "first", manages_all=True))
    people["outsider"].create_programme("New")
    assert {person.name: role for person, role in first.members("New").items()} == {
        "first": Role.MANAGER,
        "outsider": Role.MANAGER,
    }


@pytest.mark.parametrize("end", ["revoke", "delete_plan"])
def test_a_link_dies_for_good_when_it_is_revoked_or_its_plan_deleted(people, end):
    manager, visitor = people["manager"], people["visitor"]
    manager.share(TOWN, "Push")
    token = manager.links(TOWN)["Push"]
    assert visitor.shared_plan(token).texts["spays"] == "90"
    getattr(manager, end)(TOWN, "Push")
    manager.save_plan(TOWN, "Push", {})
    manager.share(TOWN, "Push")
    for wrong in (token, "", "' OR 1 --", "\udcff"):
        with pytest.raises(NotAllowedError):
            visitor.shared_plan(wrong)


def test_who_changed_settings_plans_and_people_is_kept(people):
    manager, adults = people["manager"], ADULTS.label
    manager.save_settings(TOWN, {"adults": "5000"})
    manager.save_settings(TOWN, {})
    assert [(event.by, str(event.summary)) for event in manager.events(TOWN)[:5]] == [
        ("manager", f'Cleared "{adults}", which was 5000'),
        ("manager", f'Changed "{adults}" from 4000 to 5000'),
        ("manager", "Invited guest as a viewer"),
        ("manager", 'Saved the plan "Push"'),
        ("manager", f'Set "{adults}" to 4000'),
    ]
