"""Which tables, graphs and variables use a definition."""

from collections.abc import Callable, Iterable

from engine.notation.formulas import names_in, parse_formula
from engine.reports.library import Definition, defined
from engine.store.projection import Projection
from engine.store.totals import variables_in_totals
from labels.messages import say


def layouts_where(uses: Callable[[Definition], bool], models: Iterable[str]) -> list[str]:
    """Name the tables and graphs of some models for which `uses` holds, each once."""
    found = []
    for model in models:
        for name, table in defined(model, "table").items():
            if uses(table):
                found.append(say("the table {name}", name=name))
        for name, graph in defined(model, "graph").items():
            if uses(graph):
                found.append(say("the graph {name}", name=name))
    return list(dict.fromkeys(found))


def variables_using(file: Projection, name: str) -> list[str]:
    """Name the variables that have this one in their totals or their formula."""
    found = []
    for variable in file.variables.values():
        in_formula = names_in(parse_formula(variable.formula)) if variable.formula else []
        if name in variables_in_totals(variable) or name in in_formula:
            found.append(say("the variable {name}", name=variable.name))
    return found
