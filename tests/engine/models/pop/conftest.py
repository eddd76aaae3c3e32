import numpy as np
import pytest

import hostui
from tests.support.figures import enter


@pytest.fixture
def country():
    """Makes a file for 2020 to 2023. Its first region has 1,000 infants of each sex, and ten fewer
    at each age; the second has twice as many, and so on."""
    files = []

    def make(*regions, last=2023):
        file = hostui.new(f"country{len(files)}", "pop")
        files.append(file)
        regions = regions or ("Land",)
        people = np.outer(range(1, len(regions) + 1), 1000 - 10 * np.arange(81))[:, None]
        levels = {"region": regions, "sex": ["Male", "Female"], "age": range(81)}
        enter(file, "POP", people, period=[2020], **levels)
        file.set_dimension("PERIOD", last=last)
        file.set("TFR", 4)
        file.set("LEXP", 60)
        return file

    yield make
    for file in files:
        file.close()
