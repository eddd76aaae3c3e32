"""The equations of ESTIMATE."""

from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import Term, number
from engine.methods import timeline
from engine.methods.grades import boundaries
from engine.methods.grades.historic_years import only_in
from engine.models.step.explanations.common_terms import (
    POPULATION_EQUATIONS,
    or_zero,
    show_remainder,
    use_entrance_age,
)
from engine.store.contents import ENTERED, LINKED

UIS_REMARK = "k is repetition plus promotion, of the sex with the most. It ends negative dropout."


def _repetition(cell: ExplainedCell) -> None:
    if regions := _regions_together(cell):
        _show_together(cell, "those who repeat / this year's pupils", regions)
        return
    if _is_by_ages(cell):
        _show_from_ages(cell, "those who repeat, as the ages show / this year's pupils")
        return
    repeaters = cell.use("NREPEAT", PERIOD=cell.year + 1)
    numbers = f"{or_zero(repeaters)} / {cell.use('ENROL')}"
    if (divisor := _uis_divisor(cell)) == 1:
        cell.show("next year's repeaters / this year's pupils", numbers)
    else:
        words = "next year's repeaters / this year's pupils / k"
        cell.show(words, f"{numbers} / {number(divisor)}", UIS_REMARK)


def _promotion(cell: ExplainedCell) -> None:
    if regions := _regions_together(cell):
        _show_together(cell, "those who are promoted / this year's pupils", regions)
        return
    if _is_by_ages(cell):
        show_remainder(cell, cell.use_as_computed("REPEATRT"), cell.use_as_computed("DROPRT"))
        return
    if _is_last_grade(cell):
        repeaters = cell.use("NREPEAT", PERIOD=cell.year + 1)
        numbers = f"100% - {or_zero(repeaters)} / {cell.use('ENROL')}"
        cell.show("100% - next year's repeaters / this year's pupils", numbers)
        return
    above = {"PERIOD": cell.year + 1, "GRADE": cell.grade + 1}
    arrived = f"({cell.use('ENROL', **above)} - {or_zero(cell.use('NREPEAT', **above))})"
    numbers = f"{arrived} / {cell.use('ENROL')}"
    if (divisor := _uis_divisor(cell)) == 1:
        cell.show("(the next grade next year - its repeaters) / this year's pupils", numbers)
    else:
        words = "(the next grade next year - its repeaters) / this year's pupils / k"
        cell.show(words, f"{numbers} / {number(divisor)}", UIS_REMARK)


def _dropout(cell: ExplainedCell) -> None:
    if _is_by_ages(cell) and not _regions_together(cell):
        _show_from_ages(cell, "those who leave, as the ages show / this year's pupils")
        return
    # ESTIMATE works from its own rates, whatever has been pinned over them since.
    show_remainder(cell, cell.use_as_computed("REPEATRT"), cell.use_as_computed("PROMRT"))
    if _is_last_grade(cell):
        cell.remark("Nobody drops out of the last grade, by assumption.")


def _entry(cell: ExplainedCell) -> None:
    lowest = cell.all_levels("GRADE")[0]
    if _is_by_ages(cell):
        children = use_entrance_age(cell)
        for year in (cell.year - 1, cell.year):
            cell.use_along("ENROLAGE", "ENAGE", PERIOD=year, GRADE=lowest)
        cell.show(
            "new pupils, as the ages show / children of the entrance age",
            f"{number(cell.value * children.value, decimals=2)} / {children}",
        )
        return
    pupils = cell.use("ENROL", GRADE=lowest)
    repeaters = cell.use("NREPEAT", GRADE=lowest)
    cell.show(
        "(the lowest grade - its repeaters) / children of the entrance age",
        f"({pupils} - {or_zero(repeaters)}) / {use_entrance_age(cell)}",
    )


def _enrolment(cell: ExplainedCell) -> None:
    if ages := _use_ages(cell, cell.year):
        cell.show_sum("the sum of its ages", ages)
    else:
        cell.show("nobody, before the region split off or after it merged or closed", "0")


def _regions_together(cell: ExplainedCell) -> list[int]:
    """List the regions that split or merged with the cell's own in its move to the next year."""
    regions = cell.all_levels("REGION")
    enrolment = cell.file.read(cell.file.variables["ENROL"], layers=[ENTERED, LINKED, cell.module])
    counted = only_in(timeline.years_with_data(enrolment), enrolment)
    next_year = cell.all_levels("PERIOD").index(cell.year) + 1
    for change in boundaries.find_changes(counted):
        if change.year == next_year and change.regions[regions.index(cell.levels["REGION"])]:
            return [region for region, is_in in zip(regions, change.regions, strict=True) if is_in]
    return []


def _show_together(cell: ExplainedCell, words: str, regions: list[int]) -> None:
    """Show a rate of several regions as a count over all their pupils."""
    pupils = sum(cell.use("ENROL", REGION=region).value for region in regions)
    cell.show(
        words,
        f"{number(cell.value * pupils, decimals=2)} / {number(pupils, decimals=2)}",
        "The boundaries of these regions changed, so their pupils are counted together.",
    )


def _uis_divisor(cell: ExplainedCell) -> float:
    """Find by what the UIS rule divided the rates of a grade that kept more pupils than it had."""
    divisor = 1.0
    if cell.options.get("estimate.negative_dropout") != "uis" or _is_last_grade(cell):
        return divisor
    for sex in cell.all_levels("SEX"):
        above = {"PERIOD": cell.year + 1, "GRADE": cell.grade + 1, "SEX": sex}
        repeaters = cell.peek("NREPEAT", PERIOD=cell.year + 1, SEX=sex).value
        promoted = cell.peek("ENROL", **above).value - cell.peek("NREPEAT", **above).value
        if (pupils := cell.peek("ENROL", SEX=sex).value) > 0:
            divisor = max(divisor, (repeaters + promoted) / pupils)
    return divisor


def _show_from_ages(cell: ExplainedCell, words: str) -> None:
    """Show a rate of Schiefelbein's method as a count over the grade's pupils."""
    pupils = sum(term.value for term in _use_ages(cell, cell.year))
    _use_ages(cell, cell.year + 1)
    cell.show(
        words,
        f"{number(cell.value * pupils, decimals=2)} / {number(pupils, decimals=2)}",
        "Schiefelbein's method follows each age from this year to the next, from the last grade "
        "down, so the grades above count too.",
    )


def _use_ages(cell: ExplainedCell, year: int) -> list[Term]:
    """Use the grade's pupils of each age in a year, and its open age group if it has one."""
    terms = cell.use_along("ENROLAGE", "ENAGE", PERIOD=year)
    if cell.peek("AGGENROL", PERIOD=year).is_stored:
        terms.append(cell.use("AGGENROL", PERIOD=year))
    return terms


def _is_by_ages(cell: ExplainedCell) -> bool:
    return cell.options.get("estimate.method") == "schiefelbein"


def _is_last_grade(cell: ExplainedCell) -> bool:
    return cell.grade == cell.all_levels("GRADE")[-1]


BY_VARIABLE: dict[str, Equation] = {
    "REPEATRT": _repetition,
    "PROMRT": _promotion,
    "DROPRT": _dropout,
    "ENTRT": _entry,
    "ENROL": _enrolment,
    **POPULATION_EQUATIONS,
}
