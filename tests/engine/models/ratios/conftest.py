import pytest


@pytest.fixture
def apply_remedy():
    """Give a function that does what a warning's key does, and returns the new warnings."""
    return lambda file, warning: file.remedy(warning)[0].warnings
