"""The equations of EDPROJ."""

from functools import partial

from engine.evidence.explain.enrolment import high_end_of_range, low_end_of_range, sum_of_grades
from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import is_close
from engine.models.step.explanations.common_terms import (
    POPULATION_EQUATIONS,
    or_zero,
    use_entrance_age,
)
from engine.models.step.school_ages import ages_in


def _enrolment(cell: ExplainedCell) -> None:
    repeaters = _repeaters_from_last_year(cell)
    if cell.grade == cell.all_levels("GRADE")[0]:
        cell.show(
            "last year's pupils x their repetition rate + children of the entrance age x the "
            "entry rate",
            f"{repeaters} + {use_entrance_age(cell)} x {or_zero(cell.use('ENTRT'))}",
        )
    else:
        cell.show(
            "last year's pupils x their repetition rate + the grade below x its promotion rate",
            f"{repeaters} + {_promoted(cell, PERIOD=cell.year - 1, GRADE=cell.grade - 1)}",
        )


def _entrants(cell: ExplainedCell) -> None:
    if is_close(cell.value, cell.peek("ENTRT").value * cell.peek("ENTPOP").value):
        numbers = f"{use_entrance_age(cell)} x {cell.use('ENTRT')}"
        cell.show("children of the entrance age x the entry rate", numbers)
    else:
        lowest = cell.all_levels("GRADE")[0]
        numbers = f"{cell.use('ENROL', GRADE=lowest)} - {cell.use('REPEATERS', GRADE=lowest)}"
        cell.show("the lowest grade - its repeaters", numbers)


def _repeaters(cell: ExplainedCell) -> None:
    if is_close(cell.value, cell.peek("NREPEAT").value):
        cell.show("the repeaters that were reported", str(cell.use("NREPEAT")))
    else:
        cell.show("last year's pupils x their repetition rate", _repeaters_from_last_year(cell))


def _dropouts(cell: ExplainedCell) -> None:
    cell.show("pupils x their dropout rate", f"{cell.use('ENROL')} x {or_zero(cell.use('DROPRT'))}")


def _graduates(cell: ExplainedCell) -> None:
    last = cell.all_levels("GRADE")[-1]
    cell.show("the last grade x its promotion rate", _promoted(cell, GRADE=last))


def _gross_enrolment_ratio(cell: ExplainedCell) -> None:
    cell.show("pupils / children of school age", f"{cell.use('TOTENROL')} / {cell.use('SCHLPOP')}")


def _entrants_to_last_grade(cell: ExplainedCell) -> None:
    last = cell.all_levels("GRADE")[-1]
    numbers = f"{cell.use('ENROL', GRADE=last)} - {or_zero(cell.use('REPEATERS', GRADE=last))}"
    cell.show("the last grade - its repeaters", numbers)


def _population_of_last_grade(cell: ExplainedCell) -> None:
    age = ages_in(cell.file).start + len(cell.all_levels("GRADE")) - 1
    cell.show("the population of the last grade's official age", str(cell.use("POP", AGE=age)))


def _intake_ratio_to_last_grade(cell: ExplainedCell) -> None:
    cell.show(
        "new pupils in the last grade / children of its official age",
        f"{cell.use('LASTENT')} / {cell.use('LASTPOP')}",
    )


def _gender_parity(cell: ExplainedCell) -> None:
    boys, girls = (cell.use("GER", SEX=sex) for sex in cell.all_levels("SEX"))
    cell.show("girls' GER / boys' GER", f"{girls} / {boys}")


def _repeaters_from_last_year(cell: ExplainedCell) -> str:
    """Write last year's pupils x their repetition rate, in numbers."""
    pupils = cell.use("ENROL", PERIOD=cell.year - 1)
    rate = cell.use("REPEATRT", PERIOD=cell.year - 1)
    return f"{pupils} x {or_zero(rate)}"


def _promoted(cell: ExplainedCell, **levels: int) -> str:
    """Write a grade's pupils x their promotion rate, in numbers.

    EDPROJ takes what repetition and dropout leave, which is PROMRT once PROJRATE has run.
    """
    pupils = cell.use("ENROL", **levels)
    remainder = 1 - cell.peek("REPEATRT", **levels).value - cell.peek("DROPRT", **levels).value
    if is_close(remainder, cell.peek("PROMRT", **levels).value):
        return f"{pupils} x {cell.use('PROMRT', **levels)}"
    repetition = cell.use("REPEATRT", **levels)
    dropout = cell.use("DROPRT", **levels)
    return f"{pupils} x (100% - {or_zero(repetition)} - {or_zero(dropout)})"


BY_VARIABLE: dict[str, Equation] = {
    "ENROL": _enrolment,
    "TOTENROL": partial(sum_of_grades, enrolment="ENROL"),
    "TOTENROL_LO": partial(low_end_of_range, total="TOTENROL", margin="MARGIN"),
    "TOTENROL_HI": partial(high_end_of_range, total="TOTENROL", margin="MARGIN"),
    "ENTRANTS": _entrants,
    "REPEATERS": _repeaters,
    "DROPOUTS": _dropouts,
    "GRADUATES": _graduates,
    "GER": _gross_enrolment_ratio,
    "GPI": _gender_parity,
    "LASTENT": _entrants_to_last_grade,
    "LASTPOP": _population_of_last_grade,
    "GIRLG": _intake_ratio_to_last_grade,
    **POPULATION_EQUATIONS,
}
