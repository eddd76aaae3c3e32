"""Check, Back-test and Explain, as the API gives them."""

from typing import TYPE_CHECKING

from engine.evidence import backtest, checks, explain
from engine.store.projection import Projection
from hostui.api.base import FilePart, Level, as_typed
from hostui.api.printouts import Graph, Table

if TYPE_CHECKING:
    import pandas as pd


class BackTest(Table):
    """The errors by method and years ahead. `str()` gives them as printed."""

    def __init__(self, result: backtest.BackTestResult) -> None:
        super().__init__(result.figures("table"))
        self._result = result

    def graph(self) -> Graph:
        """Draw the same errors, with a line for each method."""
        return Graph(self._result.figures("graph"))

    def projections(self) -> "pd.DataFrame":
        """List each method's total from each origin, beside the outcome."""
        import pandas as pd

        return pd.DataFrame(self._result.projections)


class Explanation:
    """What made one cell. `str()` gives it as the command prints it."""

    def __init__(self, file: Projection, explained: explain.ExplainResult) -> None:
        self._file = file
        self._explained = explained
        self.place = explained.subject.place
        self.value = explained.subject.value
        self.source = explained.subject.source
        self.options = explained.options
        self.equation = explained.equation

    def __str__(self) -> str:
        return "\n".join(self._explained.printed_lines())

    __repr__ = __str__

    @property
    def inputs(self) -> "list[Explanation]":
        """The cells in its equation, each explained in turn."""
        return [
            Explanation(self._file, explain.explain(self._file, term.variable, term.cell))
            for term in self._explained.inputs
        ]


class Evidence(FilePart):
    """The methods of `File` that say how far a projection can be trusted."""

    def check(self) -> "pd.DataFrame":
        """List what looks wrong in the inputs, worst first, with a row for each finding."""
        import pandas as pd

        findings = checks.check(self._file).worst
        records = [checks.record_of(self._file, finding) for finding in findings]
        return pd.DataFrame(records, columns=list(checks.RECORD_FIELDS))

    def backtest(
        self, horizon: int = backtest.USUAL_HORIZON, *, region: str | None = None
    ) -> BackTest:
        """Find how wrong each method would have been, projecting from each past year."""
        return BackTest(backtest.back_test(self._file, horizon, region))

    def explain(self, variable: str, **at: Level) -> Explanation:
        """Say what made a cell, as in `explain("ENROL", period=2030, sex="Female", grade=3)`."""
        declared, cell = explain.cell_named(self._file, variable, as_typed(at))
        return Explanation(self._file, explain.explain(self._file, declared, cell))
