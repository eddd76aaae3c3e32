"""The rates of the model: their variables, and their values as EDPROJ and COHORT use them."""

from typing import NamedTuple

import numpy as np

from engine.methods.flows import Rates
from engine.methods.grades.rate_projection import Flow
from engine.running.run import Run

ROUNDING = 1e-9  # Rates that differ by less are the same.
FIRST_PRIMARY_GRADE = 1  # Kindergarten is 0.


class RateVariables(NamedTuple):
    """The names of the variables that belong to one projected rate."""

    flow: Flow
    name: str
    target: str
    t_statistic: str
    durbin_watson: str


PROJECTED_RATES = (
    RateVariables("repetition", "REPEATRT", "TARREP", t_statistic="TREP", durbin_watson="DWREP"),
    RateVariables("dropout", "DROPRT", "TARDROP", t_statistic="TDROP", durbin_watson="DWDROP"),
    RateVariables("entry", "ENTRT", "TARENT", t_statistic="TENT", durbin_watson="DWENT"),
)


def read_rates(run: Run) -> Rates:
    """Read repetition and dropout. Promotion is what they leave, or missing if that is below 0."""
    repetition = run.read("REPEATRT")
    dropout = run.read("DROPRT")
    remainder = 1 - repetition - dropout
    promotion = np.where(remainder > -ROUNDING, np.fmax(remainder, 0), np.nan)
    return Rates(repetition, dropout, promotion)
