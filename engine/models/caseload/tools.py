"""What the `caseload` model does on request."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.arrays import Array, first_marked
from engine.models.caseload.methods import caseload
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.declaration import Tool
from engine.running.options import Numbers, WholeNumber, numbers_in
from engine.store.projection import Projection
from labels.messages import say

MOST_RATES = 200
RATES_ACROSS = 9  # As many as fit in 80 columns.
TITLE_A = "Table A: clients active at the end of period T, for each acceptor a period"
TITLE_B = "Table B: clients served in period T, for each acceptor a period"


def _show_factors(_file: Projection, answers: Mapping[str, Any], _progress: Progress) -> str:
    """Lay out tables A and B, each cut into blocks that fit the screen."""
    rates = _dropout_rates(answers["rates"])
    active, served = caseload.factors(rates, answers["periods"])
    blocks = []
    for title, table in ((TITLE_A, active), (TITLE_B, served)):
        for start in range(0, len(rates), RATES_ACROSS):
            columns = slice(start, start + RATES_ACROSS)
            blocks.append(_block(title, rates[columns], table[:, columns]))
    return "\n\n".join(blocks)


def _dropout_rates(text: str) -> Array:
    """Read and check a list of dropout rates."""
    rates = np.array(numbers_in(text))
    if not 0 < len(rates) <= MOST_RATES:
        raise Refusal(
            say(
                "Expected 1 to {most} rates, and got {count}. Change the list.",
                most=MOST_RATES,
                count=len(rates),
            )
        )
    if (position := first_marked((rates < 0) | (rates > 1))) is not None:
        raise Refusal(
            say(
                "Expected dropout rates from 0% to 100%, and got {percent:g}%. Write each as 27% "
                "or 0.27.",
                percent=rates[position] * 100,
            )
        )
    return rates


def _block(title: str, rates: Array, table: Array) -> str:
    """Lay out a table with a row for each period, and a column for each rate."""
    heading = "   T" + "".join(f"{rate * 100:7.4g}%" for rate in rates)
    rows = [
        f"{period:4}" + "".join(map(_factor_text, factors))
        for period, factors in enumerate(table, 1)
    ]
    return "\n".join([title, heading, "-" * len(heading), *rows])


def _factor_text(factor: float) -> str:
    return f"{factor:8.3f}" if factor < 100 else f"{factor:8.2f}"


TOOLS = (
    Tool(
        name="factors",
        purpose="Show tables A and B for any dropout rates",
        options=(
            Numbers(
                "rates",
                "For which dropout rates?",
                default="0.1,0.15,0.2,0.25,0.3,0.35,0.4,0.45,0.5",
                help="Each is the share who leave in one period, as in 12.5%,27%.",
            ),
            WholeNumber("periods", "For how many periods?", lowest=1, highest=600, default=15),
        ),
        perform=_show_factors,
    ),
)
