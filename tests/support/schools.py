"""Small files of the ratios model."""

from pathlib import Path

import pandas as pd

import hostui

# Kindergarten to the second grade in 2021-2023: the example of enrollcast's reference manual.
EXAMPLE = [(100, 90, 80), (110, 95, 88), (120, 99, 91)]


def district(schools, first=2021, lowest=0, until=2026):
    """Each school has a row of grades for each year. None is an empty cell, () an empty year."""
    rows = [
        (year, name, grade, pupils)
        for name, years in schools.items()
        for year, grades in enumerate(years, first)
        for grade, pupils in enumerate(grades, lowest)
        if pupils is not None
    ]
    file = hostui.new(f"district{len(list(Path().iterdir()))}.host", "ratios")
    file.write("ENROL", pd.DataFrame(rows, columns=["year", "school", "grade", "value"]))
    file.set_dimension("PERIOD", last=until)
    return file


def run(file, **options):
    """The run's warnings as one text."""
    (state,) = file.run(options={f"ratios.{name}": value for name, value in options.items()})
    return "\n".join(state.warnings)


def values(file, name, **at):
    frame = file.read(name)
    for column, level in at.items():
        frame = frame[frame[column] == level]
    return frame["value"].tolist()
