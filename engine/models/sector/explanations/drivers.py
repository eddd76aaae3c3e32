"""The equations that the modules share: a driver's path, and a plain quotient."""

import math
from collections.abc import Callable

from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import Term, is_close
from engine.running.hidden_entries import last_year_entered


def is_empty(term: Term) -> bool:
    return math.isnan(term.value)


def quotient(words: str, numerator: str, denominator: str) -> Equation:
    """Make the equation of one variable over another."""
    return lambda cell: cell.show(words, f"{cell.use(numerator)} / {cell.use(denominator)}")


def on_path(cell: ExplainedCell, is_known: Callable[[int], bool] = lambda _: False) -> bool:
    """Show a driver between its known values, or held after them. Tell whether it is so.

    A year's value is known if it was entered, or if `is_known` says so.
    """
    years = cell.all_levels("PERIOD")
    last = last_year_entered(cell.file, cell.name, years[-1])

    def nearest(candidates: range) -> int | None:
        for year in candidates:
            term = cell.peek(cell.name, PERIOD=year)
            if term.is_entered or (year in years and term.is_stored and is_known(year)):
                return year
        return None

    before = nearest(range(cell.year - 1, years[0] - 1, -1))
    after = nearest(range(cell.year + 1, last + 1))
    if before is None:
        return False
    start = cell.peek(cell.name, PERIOD=before)
    if after is None:
        if is_held := is_close(start.value, cell.value):
            cell.show("its last known value, held", str(cell.use(cell.name, PERIOD=before)))
        return is_held
    end = cell.peek(cell.name, PERIOD=after)
    gone, left, span = cell.year - before, after - cell.year, after - before
    if not is_close((start.value * left + end.value * gone) / span, cell.value):
        return False
    start, end = (cell.use(cell.name, PERIOD=year) for year in (before, after))
    numbers = f"{start} x {left} / {span} + {end} x {gone} / {span}"
    cell.show("a straight path from the last known value to the target", numbers)
    return True


def entered_driver(cell: ExplainedCell) -> None:
    """Explain a driver that has no history but its entries."""
    if not on_path(cell):
        cell.remark("This region has none of its own, and takes that of the first that has.")


def counted_driver(words: str, numerator: str, denominator: str, counted: str) -> Equation:
    """Make the equation of a ratio that follows from a count, in the years that have one."""

    def explain(cell: ExplainedCell) -> None:
        def has_count(year: int) -> bool:
            if cell.peek(counted, PERIOD=year).is_entered:
                return True
            return counted in ("TEACHERS", "STAFFCOUNT") and any(
                cell.peek("STAFFCOUNT", PERIOD=year, STAFF=category).is_entered
                for category in cell.all_levels("STAFF")
            )

        if has_count(cell.year):
            quotient(words, numerator, denominator)(cell)
        elif not on_path(cell, has_count):
            cell.remark("Nothing was entered for it here. It is another region's, or the default.")

    return explain
