"""Tables A and B: the caseload per acceptor, at a constant intake and a constant dropout rate."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.models.caseload.methods import caseload
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.declaration import Tool
from engine.running.options import Numbers, WholeNumber, numbers_in
from engine.running.run import Run
from engine.store.projection import Projection

OUTPUTS = ("FACTORA", "FACTORB")
ACROSS = 9  # Rates in 80 columns.
MOST_RATES = 200
TITLES = (
    "Table A: clients active at the end of period T, for each acceptor a period",
    "Table B: clients served in period T, for each acceptor a period",
)


def results(run: Run) -> dict[str, Array]:
    terms = run.levels("TERM")
    tables = caseload.factors(run.levels("RATE") / 100, terms[-1])
    return {name: table[terms - 1] for name, table in zip(OUTPUTS, tables, strict=True)}


def _print(_: Projection, answers: Mapping[str, Any], __: Progress) -> str:
    rates = np.array(numbers_in(answers["rates"]))
    if not 0 < len(rates) <= MOST_RATES:
        raise Refusal(f"Expected 1 to {MOST_RATES} rates, and got {len(rates)}. Change the list.")
    for rate in rates[(rates < 0) | (rates > 1)][:1]:
        raise Refusal(
            f"Expected dropout rates from 0% to 100%, and got {rate * 100:g}%. "
            "Write each as 27% or 0.27."
        )
    tables = caseload.factors(rates, answers["periods"])
    return "\n\n".join(
        _block(title, rates[at : at + ACROSS], table[:, at : at + ACROSS])
        for title, table in zip(TITLES, tables, strict=True)
        for at in range(0, len(rates), ACROSS)
    )


def _block(title: str, rates: Array, table: Array) -> str:
    heading = "   T" + "".join(f"{rate * 100:7.4g}%" for rate in rates)
    rows = (
        f"{term:4}" + "".join(f"{factor:8.{3 if factor < 100 else 2}f}" for factor in row)
        for term, row in enumerate(table, 1)
    )
    return "\n".join([title, heading, "-" * len(heading), *rows])


FACTORS = Tool(
    "factors",
    "Show tables A and B for any dropout rates",
    (
        Numbers(
            "rates",
            "For which dropout rates?",
            default="0.1,0.15,0.2,0.25,0.3,0.35,0.4,0.45,0.5",
            help="Each is the share who leave in one period, as in 12.5%,27%.",
        ),
        WholeNumber("periods", "For how many periods?", 1, 600, default=15),
    ),
    _print,
)
