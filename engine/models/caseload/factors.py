"""Tables A and B: the caseload per acceptor, at a constant intake and a constant dropout rate."""

from engine.arrays import Array
from engine.models.caseload.methods import caseload
from engine.running.run import Run

OUTPUTS = ("FACTORA", "FACTORB")


def results(run: Run) -> dict[str, Array]:
    """Work out both tables at the levels of TERM, and of RATE, which are percentages."""
    terms = run.levels("TERM")
    active, served = caseload.factors(run.levels("RATE") / 100, terms[-1])
    return {"FACTORA": active[terms - 1], "FACTORB": served[terms - 1]}
