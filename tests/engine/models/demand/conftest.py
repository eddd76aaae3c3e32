import pandas as pd
import pytest

import hostui


class Town:
    """A demand file for 2020-2025 and ages 0-3. Grades 1 and 2 are for ages 2 and 3."""

    def __init__(self, file):
        self.file = file
        file.set_dimension("PERIOD", first=2020, last=2025)
        file.set_dimension("AGE", last=3)
        file.set_dimension("GRADE", last=2)
        file.set("ENTAGE", 2)

    def enter(self, name, by_year, **at):
        for year, value in by_year.items():
            self.file.set(name, value, period=year, **at)

    def write(self, name, columns, *rows):
        self.file.write(name, pd.DataFrame(rows, columns=[*columns.split(), "value"]))

    def run(self, options=None):
        """The warnings, as one text."""
        return "\n".join(
            text for state in self.file.run(options=options) for text in state.warnings
        )

    def values(self, name, **at):
        frame = self.file.read(name)
        for column, level in at.items():
            frame = frame[frame[column] == level]
        return frame.value.tolist()


@pytest.fixture
def town():
    with hostui.new("town.host", "demand") as file:
        yield Town(file)


@pytest.fixture
def cali(sample_of):
    with hostui.open(sample_of("demand")) as file:
        yield file
