"""Check, Back-test and Explain, as the API gives them."""

from typing import TYPE_CHECKING

from engine.evidence import backtest, checks, explain
from engine.store.projection import Projection
from hostui.api.base import Level, Opened, texts
from hostui.api.printouts import Graph, Table

if TYPE_CHECKING:
    import pandas as pd

WIDTH = 79


class BackTest(Table):
    """The errors by method and years ahead. `str()` gives them as printed."""

    def __init__(self, result: backtest.BackTest) -> None:
        super().__init__(result.figures("table"))
        self._result = result

    def graph(self) -> Graph:
        return Graph(self._result.figures("graph"))

    def projections(self) -> "pd.DataFrame":
        """Each method's total from each origin, beside the outcome."""
        import pandas as pd

        return pd.DataFrame(self._result.projections)


class Explanation:
    """What made one cell. `str()` gives it as the command prints it."""

    def __init__(self, file: Projection, explained: explain.Explanation) -> None:
        self._file, self._explained = file, explained
        self.place, self.value = explained.subject.place, explained.subject.value
        self.source, self.options = explained.subject.source, explained.options
        self.equation = explained.equation

    def __str__(self) -> str:
        return "\n".join(self._explained.text(WIDTH))

    __repr__ = __str__

    @property
    def inputs(self) -> "list[Explanation]":
        """The cells in its equation, each explained in turn."""
        return [
            Explanation(self._file, explain.explain(self._file, term.variable, term.cell))
            for term in self._explained.inputs
        ]


class Evidence(Opened):
    def check(self) -> "pd.DataFrame":
        """What looks wrong in the inputs, worst first, with a row for each finding."""
        import pandas as pd

        records = [checks.record_of(self._file, each) for each in checks.check(self._file).worst]
        return pd.DataFrame(records, columns=list(checks.FIELDS))

    def backtest(
        self, horizon: int = backtest.USUAL_HORIZON, *, region: str | None = None
    ) -> BackTest:
        """How wrong each method would have been, projecting from each past year."""
        return BackTest(backtest.back_test(self._file, horizon, region))

    def explain(self, variable: str, **at: Level) -> Explanation:
        """One cell, as in `explain("ENROL", period=2030, sex="Female", grade=3)`."""
        cell = explain.cell_named(self._file, variable, texts(at))
        return Explanation(self._file, explain.explain(self._file, *cell))
