"""What can be tabulated or graphed: the shipped definitions, and any variable by itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine import shipped
from engine.refusal import look_up
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension

VARIABLE, FILE = "VARIABLE", "FILE"  # They stand in a layout as dimensions do.

Kind = Literal["table", "graph"]


@dataclass(frozen=True)
class Definition:
    """A graph is a table whose rows run across and whose columns are the lines.

    A dimension that is placed nowhere is totalled, or gets pages if it cannot be.
    """

    name: str
    title: str
    variables: tuple[str, ...]
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    pages: tuple[str, ...] = ()
    totals: tuple[str, ...] = ()
    groups: Mapping[str, str] = field(default_factory=dict)  # A label format, by dimension.
    at: Mapping[str, str] = field(default_factory=dict)  # One level alone, by dimension.
    headings: Mapping[str, str] = field(default_factory=dict)  # Short ones, by variable.
    percent: str = ""  # Show each figure as a share of its total over this dimension.
    style: Literal["line", "bar", "stacked", "pyramid"] = "line"
    decimals: int | None = None
    notes: tuple[str, ...] = ()


def library(file: Projection, kind: Kind) -> dict[str, Definition]:
    """The shipped definitions first, then one for each variable."""
    source = shipped.of_model(f"{kind}s", file.model.name)
    definitions = {
        name: Definition(name, **shipped.frozen(fields)) for name, fields in source.items()
    }
    for variable in file.variables.values():
        if kind == "table":
            definitions[variable.name] = _table_of(variable, file.dimensions_of(variable))
        elif variable.dimensions and not variable.is_text:
            definitions[variable.name] = _graph_of(variable, file.dimensions_of(variable))
    return definitions


def definition_named(file: Projection, kind: Kind, name: str) -> Definition:
    return look_up(f"{kind} or variable", name, library(file, kind))


def _first(dimensions: list[Dimension], *kinds: str) -> tuple[str, ...]:
    """Take out the first dimension of the earliest of these kinds that has levels to show."""
    for kind in kinds:
        for dimension in dimensions:
            if dimension.kind == kind and (dimension.count > 1 or kind == "time"):
                dimensions.remove(dimension)
                return (dimension.name,)
    return ()


def _table_of(variable: Variable, left: list[Dimension]) -> Definition:
    """Years run down, since a page holds more rows than columns."""
    rows = _first(left, "age", "time", "named", "numbered", "sex")
    columns = _first(left, "numbered", "time", "sex")
    pages = tuple(dimension.name for dimension in left)
    totals = tuple(filter(variable.totals_over, variable.dimensions))
    return Definition(
        variable.name, variable.description, (variable.name,), rows, columns, pages, totals
    )


def _graph_of(variable: Variable, left: list[Dimension]) -> Definition:
    across = _first(left, "time", "age", "numbered", "named", "sex")
    lines = _first(left, "numbered", "sex")
    pages = tuple(dimension.name for dimension in left)
    totals = tuple(filter(variable.totals_over, pages))
    return Definition(
        variable.name, variable.description, (variable.name,), across, lines, pages, totals
    )
