import pandas as pd
import pytest

import hostui
from tests.support.figures import enter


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
        """The model's own warnings, as one text. The town's few figures are too rough for Check."""
        warnings = [text for state in self.file.run(options=options) for text in state.warnings]
        return "\n".join(text for text in warnings if "looks mistyped" not in text)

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


@pytest.fixture
def steady():
    """1,000 births a year until 2020, no deaths, and 900 pupils in each of five grades."""
    with hostui.new("steady.host", "demand") as file:
        file.set_dimension("PERIOD", first=2000, last=2020)
        file.set_dimension("AGE", last=12)
        file.set_dimension("GRADE", last=5)
        enter(file, "BIRTHS", 1000, period=range(2000, 2021))
        enter(file, "PUBENROL", 900, period=range(2015, 2021), grade=range(1, 6))
        file.set_dimension("PERIOD", last=2035)
        file.set("DEATHRT", 0)
        file.set("OUTSHARE", 0)
        yield file


def warnings_in(file, options=None):
    return [warning for state in file.run(options=options) for warning in state.warnings]


def warning_with(file, words, options=None):
    """Run, and give the one warning that has these words."""
    (warning,) = [each for each in warnings_in(file, options) if words in each]
    return warning


def demand_of(file):
    """All the public demand in each year from 2020 on."""
    return file.read("DEMAND").query("period >= 2020").groupby("period").value.sum().tolist()
