import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.schema.answers import Answers
from dogpop_core.store import Store, Upload, default_folder
from tests.store.registers import dog, file_of, revision_of, upload_of


def test_looking_at_a_store_that_does_not_exist_creates_nothing(data_folder):
    assert default_folder() == data_folder
    assert Store(data_folder).programmes() == []
    with pytest.raises(DogPopError, match='no programme called "Town"'):
        Store(data_folder).records("Town")
    assert not data_folder.exists()


def test_names_that_differ_in_case_or_spacing_are_one_programme(store):
    assert store.create_programme("  São   José'; -- ") == "São José'; --"
    with pytest.raises(DogPopError, match="already"):
        store.create_programme("TOWN ")
    assert store.programmes() == ["São José'; --", "Town"]
    assert store.has_programme("town")


@pytest.mark.parametrize("name", ["", "  ", "Demo", "x" * 81, "a\0b", "\udcff"])
def test_a_name_that_is_blank_reserved_or_unprintable_is_refused(store, name):
    with pytest.raises(DogPopError, match="name"):
        store.create_programme(name)


def test_settings_plans_and_mappings_are_there_after_a_restart(store):
    answers = Answers({"Bicho": "sex"}, {"Bicho": {"cadela": "female"}}, "surgeries")
    store.save_settings("Town", {"adults": "1", "currency": "USD"})
    store.save_settings("Town", {"adults": "20000"})
    for title, spays in [("Push", "300"), ("Stop", "0"), ("Gone", "1"), ("Push", "400")]:
        store.save_plan("Town", title, {"spays": spays})
    store.delete_plan("Town", "Gone")
    store.import_files("Town", [Upload(file_of([dog(1)]), b"", answers={"f1": answers})], by="vet")

    again = Store(store.folder)
    assert again.settings("Town") == {"adults": "20000"}
    assert list(again.plans("Town").items()) == [
        ("Push", {"spays": "400"}),
        ("Stop", {"spays": "0"}),
    ]
    assert again.answers("Town") == {"f1": answers}


def test_programmes_share_nothing(store):
    store.import_files("City", [upload_of([dog(1)])], by="vet", create=True)
    store.save_settings("City", {"adults": "5"})
    (change,) = store.history("City")
    assert (store.records("Town").kinds, store.settings("Town")) == ([], {})
    with pytest.raises(DogPopError, match="no change"):
        store.original("Town", change.id)
    with pytest.raises(DogPopError, match="no change"):
        store.undo("Town", change.id, by="vet")


def test_the_revision_is_new_after_each_change_and_never_comes_back(store):
    seen = [revision_of(store, "Town")]
    for change in (
        lambda: store.import_files("Town", [upload_of([dog(1)])], by="vet"),
        lambda: store.undo("Town", store.history("Town")[0].id, by="vet"),
        lambda: store.save_settings("Town", {"adults": "5"}),
        lambda: (store.delete_programme("Town"), store.create_programme("Town")),
    ):
        change()
        seen.append(revision_of(store, "Town"))
    assert len(set(seen)) == 5
    assert (store.history("Town"), store.settings("Town")) == ([], {})
    store.save_plan("Town", "Push", {})
    assert revision_of(store, "Town") == seen[-1]
