from itertools import product

import pytest


@pytest.fixture
def apply_remedy():
    """Give a function that does what a warning's key does, and returns the new warnings."""

    def apply(file, warning):
        for name, value, at in warning.remedy.entries:
            for levels in product(*at.values()):
                labels = {
                    key.lower(): file._file.dimensions[key].label(level)
                    for key, level in zip(at, levels, strict=True)
                }
                file.set(name, chr(value) if name == "INCLUDE" else value, **labels)
        return file.run(options=warning.remedy.options)[0].warnings

    return apply
