"""What can be tabulated or graphed: the shipped definitions, and any variable by itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from engine import shipped
from engine.libraries import Library
from engine.refusal import look_up, refusing
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import listing, say

VARIABLE, FILE = "VARIABLE", "FILE"  # They stand in a layout as dimensions do.

Kind = Literal["table", "graph"]
KINDS: tuple[Kind, ...] = ("table", "graph")
Style = Literal["line", "bar", "stacked", "pyramid"]
STYLES = {
    "line": "a line for each column",
    "bar": "bars side by side",
    "stacked": "bars one on top of another",
    "pyramid": "ages in the rows, and SEX as the first column",
}
MOST_DECIMALS = 10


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
    style: Style = "line"
    decimals: int | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Report:
    name: str
    title: str
    items: tuple[tuple[Kind, str], ...]


def defined(model: str, kind: Kind) -> dict[str, Definition]:
    """The shipped definitions and the user's own."""
    shelf, definitions = Library(f"{kind}s", model), {}
    for name, fields in shelf.all().items():
        with refusing(*shelf.mending(name)):
            definitions[name] = definition_from(name, fields)
    return definitions


def library(file: Projection, kind: Kind) -> dict[str, Definition]:
    """Those that are defined, and then one for each variable."""
    definitions = defined(file.model.name, kind)
    with file.reading():
        for variable in file.variables.values():
            if kind == "table" or (variable.dimensions and not variable.is_text):
                definitions.setdefault(variable.name, usual_layout(file, kind, variable))
    return definitions


def usual_layout(file: Projection, kind: Kind, variable: Variable) -> Definition:
    return (_table_of if kind == "table" else _graph_of)(variable, file.dimensions_of(variable))


def definition_named(file: Projection, kind: Kind, name: str) -> Definition:
    return look_up(
        name,
        library(file, kind),
        say("There is no {kind} or variable {name!r}.", kind=kind, name=name),
    )


def reports(file: Projection) -> dict[str, Report]:
    shelf = Library("reports", file.model.name)
    found = {}
    for name, fields in shelf.all().items():
        with refusing(*shelf.mending(name)):
            found[name] = report_from(name, fields)
    return found


def definition_from(name: str, fields: Any) -> Definition:
    """From TOML that a user may have edited. Raises ValueError."""
    texts = ("title", "percent", "style")
    lists = ("variables", "rows", "columns", "pages", "totals", "notes")
    kinds = (
        dict.fromkeys(texts, str)
        | dict.fromkeys(lists, list)
        | dict.fromkeys(("groups", "at", "headings"), dict)
    )
    _check(fields, kinds | {"decimals": int}, ("title", "variables"))
    if fields.get("style", "line") not in STYLES:
        raise ValueError(f"style must be {listing(STYLES, 'or')}")
    if not 0 <= fields.get("decimals", 0) <= MOST_DECIMALS:
        raise ValueError(f"decimals must be from 0 to {MOST_DECIMALS}")
    placed = [each for key in ("rows", "columns", "pages") for each in fields.get(key, ())]
    for twice in (each for each in placed if placed.count(each) > 1):
        raise ValueError(f"{twice} is placed twice. Keep it in one of rows, columns and pages")
    return Definition(name, **shipped.frozen(fields))


def report_from(name: str, fields: Any) -> Report:
    _check(fields, {"title": str, "items": list}, ("title", "items"))
    items: list[tuple[Kind, str]] = []
    for item in fields["items"]:
        kind, _, each = item.strip().partition(" ")
        if kind not in KINDS or not each:
            raise ValueError(f"{item!r} is not an item such as 'table SUMMARY' or 'graph RATES'")
        items.append((kind, each.strip().upper()))
    return Report(name, fields["title"], tuple(items))


def _check(fields: Any, kinds: Mapping[str, type], needed: tuple[str, ...]) -> None:
    for key in needed:
        if not isinstance(fields, dict) or not fields.get(key):
            raise ValueError(f"it has no {key}")
    for key, value in fields.items():
        if key not in kinds:
            raise ValueError(f"there is no field {key!r}, only {listing(kinds)}")
        inner = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        )
        if not isinstance(value, kinds[key]) or not all(isinstance(each, str) for each in inner):
            words = {
                str: "text",
                int: "a whole number",
                list: "a list of texts",
                dict: "a table of texts",
            }
            raise ValueError(f"{key} must be {words[kinds[key]]}")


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
