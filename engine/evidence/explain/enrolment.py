"""Equations that any model of enrolment by grade may use. It gives the names of its variables."""

from engine.evidence.explain.explained_cell import ExplainedCell
from engine.evidence.explain.terms import percent


def sum_of_grades(cell: ExplainedCell, *, enrolment: str) -> None:
    cell.show_sum("the sum of the grades", cell.use_along(enrolment, "GRADE"))


def low_end_of_range(cell: ExplainedCell, *, total: str, margin: str | None = None) -> None:
    _end_of_range(cell, "the total / (100% + the margin)", "/", total, margin)


def high_end_of_range(cell: ExplainedCell, *, total: str, margin: str | None = None) -> None:
    _end_of_range(cell, "the total x (100% + the margin)", "x", total, margin)


def _end_of_range(
    cell: ExplainedCell, words: str, sign: str, total_name: str, margin_name: str | None
) -> None:
    """Show one end of the 80% range. Not every model keeps the margin in a variable."""
    total = cell.use(total_name)
    if total.value == 0 or cell.value == 0:
        return
    margin = max(cell.value / total.value, total.value / cell.value) - 1
    cell.show(words, f"{total} {sign} (100% + {percent(margin)})")
    margin_was_entered = False
    if margin_name is not None and cell.peek(margin_name).is_stored:
        margin_was_entered = cell.use(margin_name).is_entered
    if not margin_was_entered:
        cell.remark("Eight in ten past errors, so far ahead and at this size, were within it.")
