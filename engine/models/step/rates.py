"""The transition rates as EDPROJ and COHORT use them."""

import numpy as np

from engine.methods.flows import Rates
from engine.running.run import Run


def read_rates(run: Run) -> Rates:
    """Promotion is what repetition and dropout leave. It is missing if that is below zero."""
    repetition, dropout = run.read("REPEATRT"), run.read("DROPRT")
    promotion = 1 - repetition - dropout
    return Rates(repetition, dropout, np.where(promotion > -1e-9, np.fmax(promotion, 0), np.nan))
