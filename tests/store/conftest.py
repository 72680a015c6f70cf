import pytest

from dogpop_core.store import Store


@pytest.fixture
def store(data_folder):
    """A store with one empty programme, called Town."""
    store = Store(data_folder)
    store.create_programme("Town")
    return store
