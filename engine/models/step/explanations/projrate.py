"""The equations of PROJRATE: a rate is as its method gives it, or what the other two leave."""

import numpy as np

from engine.arrays import known
from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import is_close
from engine.methods.grades.rate_history import RateHistory
from engine.models.step.explanations.common_terms import show_remainder
from engine.models.step.explanations.projrate_methods import RateSeries, by_method, to_target
from engine.models.step.historic_rates import read_history
from engine.models.step.projrate import PROJRATE
from engine.models.step.rates import PROJECTED_RATES
from engine.running.batch import Batch


def _repetition_or_dropout(cell: ExplainedCell) -> None:
    """Show the method, unless the rate had to give way to the other two."""
    if _show_method(cell):
        return
    cell.inputs.clear()
    other = "DROPRT" if cell.name == "REPEATRT" else "REPEATRT"
    show_remainder(cell, cell.use(other), cell.use("PROMRT"))
    cell.remark(_why_not_the_method(cell))


def _why_not_the_method(cell: ExplainedCell) -> str:
    history = _history(cell)
    _, *series = _positions(cell)
    is_free = cell.name == "DROPRT" and not cell.peek("PROMRT").is_entered
    if is_free and history.comparable.is_top[*series]:
        return "The grade above has no pupils, so nobody is promoted."
    if is_free and history.feeds_in_part[*series]:
        return (
            "The next grade takes in children from outside school. Promotion is set so that its "
            "new pupils keep their share of the children of their age."
        )
    return "It is what the other two leave, since the three make 100%."


def _history(cell: ExplainedCell) -> RateHistory:
    history = read_history(Batch.of(cell.file).run_of(PROJRATE))
    return history.for_method(cell.options["projrate.method"])


def _positions(cell: ExplainedCell) -> list[int]:
    return [cell.all_levels(dimension).index(level) for dimension, level in cell.levels.items()]


def _promotion(cell: ExplainedCell) -> None:
    show_remainder(cell, cell.use("REPEATRT"), cell.use("DROPRT"))


def _entry(cell: ExplainedCell) -> None:
    _show_method(cell)


def _show_method(cell: ExplainedCell) -> bool:
    """Show what the method makes of the cell's own series. Return whether that is its value."""
    rate = next(rate for rate in PROJECTED_RATES if rate.name == cell.name)
    history = _history(cell)
    year, region, *sex_and_grade = _positions(cell)
    if history.years.of_rate(rate.flow)[year, region]:
        return False
    rates = np.moveaxis(history.rates[rate.flow], 0, -1)[region, *sex_and_grade]
    series = RateSeries(rate.flow, history.year_numbers[known(rates)], rates[known(rates)])
    if not series.rates.size:
        return _show_last_entered(cell)

    method = cell.options["projrate.method"]
    if method == "target":
        target_year = cell.options["projrate.target_year"]
        worked = to_target(series, cell.year, cell.use(rate.target), target_year)
    else:
        worked = by_method(method, series, cell.year)
    for used_year in np.flip(series.years)[: worked.years_used]:
        cell.use(cell.name, PERIOD=int(used_year))
    cell.show(worked.words, worked.numbers, worked.remark)
    is_borrowed = history.comparable.is_borrowed.get(rate.flow)
    if is_borrowed is not None and is_borrowed[region, *sex_and_grade]:
        if not is_close(worked.value, cell.value):
            cell.inputs.clear()
            return _show_last_entered(cell)
        cell.remark("A grade has just opened, so the rates are those of the grade below.")
    for change in history.boundary_changes:
        if change.regions[region] and change.is_exchange:
            cell.remark("Pupils moved between regions, so some earlier rates are left out.")
        elif change.regions[region]:
            cell.remark("Before a split or a merger, the rates are those of the regions together.")
    if (method, rate.flow) == ("auto", "entry") and history.population_steps.bridged[
        :, region
    ].any():
        cell.remark("POP jumps, so the past rates are put as if it were counted as in later years.")
    return is_close(worked.value, cell.value)


def _show_last_entered(cell: ExplainedCell) -> bool:
    """Show the rate that is held where there is no history. Return whether it is the value."""
    for year in reversed(range(cell.all_levels("PERIOD")[0], cell.year)):
        if cell.peek(cell.name, PERIOD=year).is_entered:
            held = cell.use(cell.name, PERIOD=year)
            cell.show("the last rate that was entered, for want of a history", str(held))
            return is_close(held.value, cell.value)
    return False


BY_VARIABLE: dict[str, Equation] = {
    "REPEATRT": _repetition_or_dropout,
    "DROPRT": _repetition_or_dropout,
    "PROMRT": _promotion,
    "ENTRT": _entry,
}
