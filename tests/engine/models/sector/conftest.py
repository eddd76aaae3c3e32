import pytest

import hostui
from tests.support.sector import steady_system


@pytest.fixture
def plan():
    with steady_system() as file:
        yield file


@pytest.fixture
def sample(sample_of):
    with hostui.open(sample_of("sector")) as file:
        yield file
