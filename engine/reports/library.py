"""What can be tabulated or graphed: the shipped definitions, the user's own, and any variable."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeVar

from engine import shipped
from engine.libraries import Library
from engine.notation.named_levels import named_levels
from engine.refusal import look_up, refusing
from engine.reports.toml_fields import check_fields
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import listing, say

# These two stand in a layout as dimensions do.
VARIABLE = "VARIABLE"
FILE = "FILE"
BRIEF = "BRIEF"

DisplayKind = Literal["table", "graph"]
KINDS: tuple[DisplayKind, ...] = ("table", "graph")
GraphStyle = Literal["line", "bar", "stacked", "pyramid"]
STYLES = {
    "line": "a line for each column",
    "bar": "bars side by side",
    "stacked": "bars one on top of another",
    "pyramid": "ages in the rows, and SEX as the first column",
}
MOST_DECIMALS = 10

DEFINITION_FIELDS = {
    "title": str,
    "percent": str,
    "style": str,
    "variables": list,
    "rows": list,
    "columns": list,
    "pages": list,
    "totals": list,
    "notes": list,
    "groups": dict,
    "at": dict,
    "headings": dict,
    "decimals": int,
}
REPORT_FIELDS = {"title": str, "items": list}


@dataclass(frozen=True)
class Definition:
    """The layout of a table or a graph. A graph's rows run across, and its columns are the lines.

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
    style: GraphStyle = "line"
    decimals: int | None = None
    notes: tuple[str, ...] = ()

    @property
    def placed(self) -> tuple[str, ...]:
        """The names in the pages, rows and columns, in the order of a table's axes."""
        return (*self.pages, *self.rows, *self.columns)


class ReportItem(NamedTuple):
    """A table or a graph by its name, or the words of a paragraph or a heading."""

    kind: Literal["table", "graph", "text", "heading"]
    words: str
    at: Mapping[str, str] = MappingProxyType({})  # The levels to show, by dimension.

    def __str__(self) -> str:
        """Write it as it is typed and stored, as in "table SUMMARY SEX=total"."""
        return " ".join([self.kind, self.words, *(f"{key}={at}" for key, at in self.at.items())])


@dataclass(frozen=True)
class ReportDefinition:
    """The definition of a report. The brief has no items: a model's brief.toml makes it."""

    name: str
    title: str
    items: tuple[ReportItem, ...]

    @property
    def is_brief(self) -> bool:
        return self.name == BRIEF and not self.items


Parsed = TypeVar("Parsed", Definition, ReportDefinition)


def defined(model: str, kind: DisplayKind) -> dict[str, Definition]:
    """Read a model's tables or graphs: the shipped ones, and the user's own."""
    return _parse_all(Library(f"{kind}s", model), definition_from)


def reports(file: Projection) -> dict[str, ReportDefinition]:
    """Read the reports for a file's model: its brief, the shipped ones, and the user's own."""
    brief = ReportDefinition(BRIEF, "The findings on two pages, for a minister", ())
    briefs = (
        {BRIEF: brief} if shipped.resource("models", file.model.name, "brief.toml").exists() else {}
    )
    return briefs | _parse_all(Library("reports", file.model.name), report_from)


def _parse_all(stored: Library, parse: Callable[[str, Any], Parsed]) -> dict[str, Parsed]:
    parsed = {}
    for name, fields in stored.all().items():
        with refusing(*stored.mending(name)):
            parsed[name] = parse(name, fields)
    return parsed


def table_gives_way(file: Projection, name: str) -> bool:
    """Tell whether a user's variable of this name displaces a shipped table."""
    return name in file.model.later_tables and name not in Library("tables", file.model.name).own()


def available_definitions(file: Projection, kind: DisplayKind) -> dict[str, Definition]:
    """List a file's tables or graphs: those that are defined, and then one for each variable."""
    definitions = defined(file.model.name, kind)
    with file.reading():
        for variable in file.variables.values():
            if kind == "table" and table_gives_way(file, variable.name):
                del definitions[variable.name]
            can_be_drawn = variable.dimensions and not variable.is_text
            if kind == "table" or can_be_drawn:
                definitions.setdefault(variable.name, usual_layout(file, kind, variable))
    return definitions


def definition_named(file: Projection, kind: DisplayKind, name: str) -> Definition:
    if kind == "table":
        missing = say("There is no table or variable {name!r}.", name=name)
    else:
        missing = say("There is no graph or variable {name!r}.", name=name)
    return look_up(name, available_definitions(file, kind), missing)


def definition_from(name: str, fields: Any) -> Definition:
    """Make a definition from TOML that a user may have edited. Raise ValueError if it is wrong."""
    check_fields(fields, DEFINITION_FIELDS, required=("title", "variables"))
    if fields.get("style", "line") not in STYLES:
        raise ValueError(say("style must be {styles}", styles=listing(STYLES, "or")))
    if not 0 <= fields.get("decimals", 0) <= MOST_DECIMALS:
        raise ValueError(say("decimals must be from 0 to {most}", most=MOST_DECIMALS))
    placed = [*fields.get("rows", ()), *fields.get("columns", ()), *fields.get("pages", ())]
    for dimension in placed:
        if placed.count(dimension) > 1:
            raise ValueError(
                say(
                    "{dimension} is placed twice. Keep it in one of rows, columns and pages",
                    dimension=dimension,
                )
            )
    return Definition(name, **shipped.frozen(fields))


def report_from(name: str, fields: Any) -> ReportDefinition:
    """Make a report from TOML that a user may have edited. Raise ValueError if it is wrong."""
    check_fields(fields, REPORT_FIELDS, required=("title", "items"))
    items = tuple(map(report_item, fields["items"]))
    if not any(item.kind in KINDS for item in items):
        raise ValueError("it has no table or graph. Add one")
    return ReportDefinition(name, fields["title"], items)


def report_item(text: str) -> ReportItem:
    """Read an item of a report. Raise ValueError if it is none."""
    kind, _, words = " ".join(text.split()).partition(" ")
    kind = kind.lower()
    if words and kind in ("text", "heading"):
        return ReportItem("text" if kind == "text" else "heading", words)
    if words and kind in KINDS:
        name, _, levels = words.partition(" ")
        at = named_levels(levels)
        return ReportItem("table" if kind == "table" else "graph", name.upper(), at)
    raise ValueError(
        say(
            "{item!r} is not an item such as 'table SUMMARY', 'graph RATES', 'heading Costs' or "
            "'text Your own words.'",
            item=text,
        )
    )


def usual_layout(file: Projection, kind: DisplayKind, variable: Variable) -> Definition:
    """Lay out a variable by itself. What is not in the rows or the columns gets pages."""
    unplaced = list(file.dimensions_of(variable))
    if kind == "table":  # Years run down, since a page holds more rows than columns.
        rows = _take_first(unplaced, "age", "time", "named", "numbered", "sex")
        columns = _take_first(unplaced, "numbered", "time", "sex")
    else:
        rows = _take_first(unplaced, "time", "age", "numbered", "named", "sex")
        columns = _take_first(unplaced, "numbered", "sex")
    pages = tuple(dimension.name for dimension in unplaced)
    may_have_totals = variable.dimensions if kind == "table" else pages
    return Definition(
        name=variable.name,
        title=variable.description,
        variables=(variable.name,),
        rows=rows,
        columns=columns,
        pages=pages,
        totals=tuple(name for name in may_have_totals if variable.totals_over(name)),
    )


def _take_first(dimensions: list[Dimension], *kinds: str) -> tuple[str, ...]:
    """Take out the first dimension of the earliest of these kinds that has levels to show.

    Return its name alone in a tuple, or an empty tuple if there is none.
    """
    for kind in kinds:
        for dimension in dimensions:
            if dimension.kind == kind and (dimension.count > 1 or kind == "time"):
                dimensions.remove(dimension)
                return (dimension.name,)
    return ()
