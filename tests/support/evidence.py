"""What the tests of checks, back-tests, explanations and ranges share."""

import math
import re

import numpy as np
import pytest

from engine.notation.arithmetic import calculate
from tests.support.schools import values

STEP_METHODS = ["auto", "last", "mean", "smooth", "linear", "logistic"]
BOUNDED = ("TOTENROL_LO", "TOTENROL", "TOTENROL_HI")
GENERAL = "rests on general figures"


def from_origin(file, origin):
    made = file.backtest().projections()
    return made[made["origin"] == origin].set_index(["method", "period"])["projected"]


def only_finding(file):
    (finding,) = file.check().to_dict("records")
    return finding


def scaled(file, name, factor, where="period > 0"):
    frame = file.read(name, entered=True)
    frame.loc[frame.eval(where), "value"] *= factor
    file.write(name, frame.round())


def worked_out(explanation):
    """What a calculator makes of the line of numbers."""
    numbers = explanation.equation[1].partition("= ")[2].replace(" x ", " * ")
    numbers = numbers.replace("exp", f"{math.e} ^ ")
    terms = [numbers] if "(" in numbers else re.split(r" (?=[-+] )", numbers)
    return sum(map(calculate, terms))


def assert_adds_up(file, name, **at):
    explanation = file.explain(name, **at)
    assert worked_out(explanation) == pytest.approx(explanation.value, rel=1e-4, abs=2e-6), (
        explanation
    )
    return explanation


def in_year(file, year, **at):
    return [np.array(values(file, name, period=year, **at)) for name in BOUNDED]


def width(file, year, **at):
    low, _, high = in_year(file, year, **at)
    return np.log(high / low).item() / 2
