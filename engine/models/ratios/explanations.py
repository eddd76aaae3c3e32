"""The equations of RATIOS."""

from functools import partial
from typing import NamedTuple

from engine.arrays import Array
from engine.evidence.explain.enrolment import high_end_of_range, low_end_of_range, sum_of_grades
from engine.evidence.explain.explained_cell import Equations, ExplainedCell
from engine.evidence.explain.terms import is_close, number
from engine.models.ratios.history import KINDERGARTEN_AGE, SchoolHistory
from engine.models.ratios.methods import progression, schools
from engine.models.ratios.projection import RATIOS
from engine.running.batch import Batch
from labels.messages import say, sentences


class Transition(NamedTuple):
    """One year's move of a school's pupils into a grade."""

    year: int
    recency: int  # 0 for the latest of the years that are averaged, 1 for the one before.
    arrived: float
    feeder: float  # The pupils of the grade below, a year before.


def _enrolment(cell: ExplainedCell) -> None:
    """Show whichever rule gives the value: a ratio, a planned entry, or carrying the grade on."""
    below = {"PERIOD": cell.year - 1, "GRADE": cell.grade - 1}
    ratio_name = "YEARRATIO" if cell.peek("YEARRATIO").is_entered else "RATIO"
    if is_close(cell.value, cell.peek("ENROL", **below).value * cell.peek(ratio_name).value):
        numbers = f"{cell.use('ENROL', **below)} x {cell.use(ratio_name)}"
        cell.show("the grade below, last year x the ratio into this grade", numbers)
        return

    if cell.grade == cell.peek("LOWGRADE").value:
        entry = cell.peek("ENTRY")
        if entry.is_entered and is_close(entry.value, cell.value):
            cell.show("the entry grade that was entered", str(cell.use("ENTRY")))
            return
        lag = cell.options.get("ratios.birth_lag") or KINDERGARTEN_AGE + cell.grade
        birth_year = cell.year - lag
        births = cell.peek("BIRTHS", PERIOD=birth_year)
        if is_close(cell.value, births.value * cell.peek("BIRTHRT").value):
            words = say("births in {year} x the share who come to this school", year=birth_year)
            cell.show(words, f"{cell.use('BIRTHS', PERIOD=birth_year)} x {cell.use('BIRTHRT')}")
            return
    _carried_on(cell)


def _carried_on(cell: ExplainedCell) -> None:
    had_pupils = cell.peek("ENROL", PERIOD=cell.year - 1).value > 0
    if not had_pupils:
        cell.remark("The grade had no pupils last year to carry on or to move up.")
        return
    last_year = cell.use("ENROL", PERIOD=cell.year - 1)
    if cell.options["ratios.method"] == "auto":
        remark = (
            "An entry grade with no ENTRY or BIRTHS is carried on, smoothed and with its trend."
        )
    else:
        remark = "An entry grade with no ENTRY or BIRTHS is carried on."
    if _use_swing(cell):
        remark = sentences("A swing holds each grade, and a recovery multiplies it.", remark)
    numbers = f"{last_year} x {number(cell.value / last_year.value)}"
    cell.show("the same grade last year x its change", numbers, remark)


def _use_swing(cell: ExplainedCell) -> bool:
    """List the school's swing and recovery as inputs. Return whether it has either."""
    if cell.peek("SWING").is_stored:
        cell.use("SWING")
        cell.use_along("RECOVERY", "STAGE")
        return True
    if cell.use_along("RECOVERY", "STAGE"):
        cell.use("SWING")  # It is empty, which says that the recovery starts at once.
        return True
    return False


def _yearly_ratio(cell: ExplainedCell) -> None:
    below = cell.use("ENROL", PERIOD=cell.year - 1, GRADE=cell.grade - 1)
    cell.show("this grade / the grade below, last year", f"{cell.use('ENROL')} / {below}")


def _average_ratio(cell: ExplainedCell) -> None:
    method = cell.options["ratios.method"]
    history = SchoolHistory.of(Batch.of(cell.file).run_of(RATIOS))
    averaging = history.averaging(method)
    transitions = _transitions(cell, progression.transitions(history.has_data, averaging.most))
    if not transitions:
        _borrowed_ratio(cell)
        return
    if method == "last":
        transitions = transitions[:1]
    ratios = [str(cell.use("YEARRATIO", PERIOD=transition.year)) for transition in transitions]
    if method == "auto":
        _smoothed_ratio(cell, transitions)
    elif method == "pooled":
        arrived, feeder = _sums(transitions, decay=1)
        cell.show("all who arrived / all who were in the grade below", f"{arrived} / {feeder}")
    else:
        words = say("the {method} average of the yearly ratios, latest first", method=method)
        if averaging.weights is None:
            cell.show(words, _average_in_numbers(method, ratios))
        else:
            latest_first = averaging.weights[::-1]
            weights = latest_first[[transition.recency for transition in transitions]]
            cell.show(words, _weighted_mean_in_numbers(weights, ratios))


def _transitions(cell: ExplainedCell, year_positions: list[int]) -> list[Transition]:
    """List, latest first, those of the years in which this school has a ratio into this grade."""
    transitions = []
    for recency, position in enumerate(reversed(year_positions)):
        year = cell.all_levels("PERIOD")[position]
        if not cell.peek("YEARRATIO", PERIOD=year).is_stored:
            continue
        arrived = cell.peek("ENROL", PERIOD=year).value
        feeder = cell.peek("ENROL", PERIOD=year - 1, GRADE=cell.grade - 1).value
        if arrived >= 0 and feeder > 0:
            transitions.append(Transition(year, recency, arrived, feeder))
    return transitions


def _borrowed_ratio(cell: ExplainedCell) -> None:
    if cell.peek("POOLRATIO").is_stored:
        cell.show("that of all schools, for want of its own", str(cell.use("POOLRATIO")))
    else:
        cell.show("1, since no school has a ratio into this grade", "1")


def _smoothed_ratio(cell: ExplainedCell, transitions: list[Transition]) -> None:
    arrived, feeder = _sums(transitions, schools.RATIO_DECAY)
    worth = number(schools.POOL_WORTH)
    cell.show(
        say(
            "(all who arrived + {pupils} x the ratio of all schools) / (all who were in the grade "
            "below + {pupils})",
            pupils=worth,
        ),
        f"({arrived} + {worth} x {cell.use('POOLRATIO')}) / ({feeder} + {worth})",
        say("In both sums, each year counts {share} of the next.", share=schools.RATIO_DECAY),
    )


def _sums(transitions: list[Transition], decay: float) -> tuple[str, str]:
    """Add up those who arrived, and their feeders. Each year counts `decay` of the next."""
    arrived = sum(transition.arrived * decay**transition.recency for transition in transitions)
    feeder = sum(transition.feeder * decay**transition.recency for transition in transitions)
    return number(arrived, decimals=4), number(feeder, decimals=4)


def _average_in_numbers(method: str, ratios: list[str]) -> str:
    if method == "mean":
        return f"({' + '.join(ratios)}) / {len(ratios)}"
    if method == "geometric":
        return f"({' x '.join(ratios)}) ^ (1 / {len(ratios)})"
    if method == "median":
        return say("the middle of {ratios}", ratios=", ".join(ratios))
    (latest,) = ratios
    return latest


def _weighted_mean_in_numbers(weights: Array, ratios: list[str]) -> str:
    terms = zip(weights / weights.sum(), ratios, strict=True)
    return " + ".join(f"{number(share)} x {ratio}" for share, ratio in terms)


EQUATIONS: Equations = {
    "RATIOS": {
        "ENROL": _enrolment,
        "YEARRATIO": _yearly_ratio,
        "RATIO": _average_ratio,
        "TOTENROL": partial(sum_of_grades, enrolment="ENROL"),
        "TOTENROL_LO": partial(low_end_of_range, total="TOTENROL"),
        "TOTENROL_HI": partial(high_end_of_range, total="TOTENROL"),
    }
}
