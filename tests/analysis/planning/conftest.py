import pytest

from tests.analysis.planning.town import town


@pytest.fixture
def programme():
    return town()
