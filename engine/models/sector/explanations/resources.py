"""The equations of RESOURCES."""

from functools import partial

from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import is_close
from engine.models.sector.explanations.drivers import counted_driver, entered_driver, quotient
from engine.models.sector.resources import ROOMS, TEACHERS, Resource


def _kept(cell: ExplainedCell, resource: Resource) -> str:
    """Write what is left of last year's stock, in numbers."""
    before = cell.use(resource.stock, PERIOD=cell.year - 1)
    if resource is TEACHERS:
        return f"{before} - {before} x {cell.use('ATTRIT')}"
    if cell.peek("ROOMLIFE").is_stored:
        return f"{before} - {before} / {cell.use('ROOMLIFE')}"
    return str(before)


def _stock(cell: ExplainedCell, resource: Resource) -> None:
    categories = cell.all_levels("STAFF") if resource is TEACHERS else ()
    if any(cell.peek("STAFFCOUNT", STAFF=each).is_entered for each in categories):
        cell.show_sum("the sum of the categories", cell.use_along("STAFFCOUNT", "STAFF"))
    elif is_close(cell.value, cell.peek(resource.needed).value):
        _needed(cell, resource)
    else:
        cell.use(resource.needed)
        cell.show(
            "those left from last year", _kept(cell, resource), "That is more than are needed."
        )


def _needed(cell: ExplainedCell, resource: Resource) -> None:
    quotient("public pupils / pupils to each", "PUBENROL", resource.ratio)(cell)


def _added(cell: ExplainedCell, resource: Resource) -> None:
    numbers = f"{cell.use(resource.stock)} - ({_kept(cell, resource)})"
    if cell.value:
        cell.show("this year's - those left from last year", numbers)
    else:
        cell.remark("Those left from last year are enough.")


def _public(cell: ExplainedCell) -> None:
    pupils = cell.use("ALLENROL")
    cell.show(
        "all pupils - the private share of them", f"{pupils} - {pupils} x {cell.use('PRIVATE')}"
    )


def _private(cell: ExplainedCell) -> None:
    cell.show("all pupils x the private share", f"{cell.use('ALLENROL')} x {cell.use('PRIVATE')}")


def _category(cell: ExplainedCell) -> None:
    cell.show(
        "teachers x the category's share", f"{cell.use('TEACHERS')} x {cell.use('STAFFSHARE')}"
    )


BY_VARIABLE: dict[str, Equation] = {
    "ALLENROL": lambda cell: cell.show_sum("the pupils", cell.use_along("TOTENROL", "SEX")),
    "PUBENROL": _public,
    "PRVENROL": _private,
    "PRIVATE": counted_driver("private pupils / all pupils", "PRVENROL", "ALLENROL", "PRVENROL"),
    "PTR": counted_driver("public pupils / teachers", "PUBENROL", "TEACHERS", "TEACHERS"),
    "PERROOM": counted_driver("public pupils / classrooms", "PUBENROL", "ROOMS", "ROOMS"),
    "STAFFSHARE": counted_driver(
        "the category / all teachers", "STAFFCOUNT", "TEACHERS", "STAFFCOUNT"
    ),
    "STAFFCOUNT": _category,
    "STAFFRATIO": quotient("public pupils / teachers", "PUBENROL", "TEACHERS"),
    "ATTRIT": entered_driver,
    "ROOMLIFE": entered_driver,
    **{
        name: partial(equation, resource=resource)
        for resource in (TEACHERS, ROOMS)
        for name, equation in (
            (resource.stock, _stock),
            (resource.needed, _needed),
            (resource.added, _added),
        )
    },
}
