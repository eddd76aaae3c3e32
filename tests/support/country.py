"""Invented countries for the step model, as arrays by year and grade."""

from pathlib import Path

import numpy as np
import pandas as pd

import hostui

FIRST, GRADES = 2000, 4


def simulated(years, seed=0, wobble=0.01, entry=0.9, size=100_000):
    """Enrolment, repeaters, and the population of entrance age for ten more years."""
    chance = np.random.default_rng(seed)
    children = size * 1.01 ** np.arange(years + 10)
    pupils, enrolment, repeaters = np.zeros(GRADES), [], []
    for year in range(-30, years):
        again = pupils * (0.1 + wobble * chance.uniform(-1, 1, GRADES))
        moved = pupils * (0.85 + wobble * chance.uniform(-1, 1, GRADES))
        new = size * 1.01**year * (entry + wobble * chance.normal())
        pupils = again + np.array([new, *moved[:-1]])
        enrolment.append(pupils)
        repeaters.append(again)
    return np.array(enrolment[30:]), np.array(repeaters[30:]), children


def country(**regions):
    file = hostui.new(f"country{len(list(Path().iterdir()))}.host")
    for number, name in enumerate(("ENROL", "NREPEAT", "POP")):
        level, lowest = ("age", 6) if name == "POP" else ("grade", 1)
        rows = [
            (FIRST + year, region, lowest + at, value)
            for region, arrays in regions.items()
            for (year, at), value in np.ndenumerate(np.c_[arrays[number]])
        ]
        file.write(name, pd.DataFrame(rows, columns=["year", "region", level, "value"]))
    file.set("ENDAGE", 5 + GRADES)
    return file


def until(arrays, year):
    """As they were known in that year, but for the population."""
    enrolment, repeaters, children = arrays
    return enrolment[: year - FIRST + 1], repeaters[: year - FIRST + 1], children
