"""Defining tables, graphs and reports. They are in the user's library, shared between files."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any, ClassVar

from engine.define.kind import (
    Field,
    Kind,
    Listed,
    items_from,
    names_from,
    origin_of,
    shelve,
    whole_number,
)
from engine.libraries import Library
from engine.refusal import look_up
from engine.reports import library
from engine.reports.library import MOST_DECIMALS, STYLES, VARIABLE, Definition, Report
from engine.reports.table import Table
from engine.reports.tabulate import NoFigures, tabulate
from engine.store.label_library import label_format
from labels.messages import say

PLACES = ("rows", "columns", "pages")
MOST_PAGES_PREVIEWED = 50


def _listing(shelf: Library) -> dict[str, Listed]:
    """Unchecked, so that a broken definition can still be deleted."""
    shipped, own = shelf.shipped(), shelf.own()
    return {
        name: Listed(
            str(fields.get("title", "")) if isinstance(fields, dict) else "",
            origin_of(name, shipped, own),
        )
        for name, fields in (shipped | own).items()
    }


class Tables(Kind[Definition]):
    kind: ClassVar[library.Kind] = "table"
    word = noun = "table"
    purpose = "Tables of your own: their variables, rows, columns, totals and notes"
    order: ClassVar[tuple[str, ...]] = (
        *("title", "variables", *PLACES, "totals", "groups", "at", "percent", "decimals"),
        *("headings", "notes"),
    )
    many = ("headings", "notes")

    @property
    def _shelf(self) -> Library:
        return Library(f"{self.kind}s", self.file.model.name)

    def listing(self) -> dict[str, Listed]:
        return _listing(self._shelf)

    def blank(self) -> Definition:
        return Definition("", "", ())

    def fields(self, draft: Definition) -> list[Field]:
        variables = {name: each.description for name, each in self.file.variables.items()}
        used = {name: self.file.dimensions[name].description for name in self._dimensions(draft)}
        places = used | {VARIABLE: "The variables themselves"}
        across, series = (
            ("Rows", "Columns") if self.kind == "table" else ("Along the axis", "Series")
        )
        unplaced = "Dimensions, with commas between them. One that is placed nowhere is totalled."
        fields = [
            Field("title", "Title", draft.title, "The unit is added to it."),
            Field(
                "variables",
                "Variables",
                ", ".join(draft.variables),
                "With commas between them.",
                variables,
            ),
            Field("style", "Style", draft.style, "Line, bar, stacked or pyramid.", STYLES),
            Field("rows", across, ", ".join(draft.rows), unplaced, places),
            Field("columns", series, ", ".join(draft.columns), unplaced, places),
            Field("pages", "Pages", ", ".join(draft.pages), unplaced, places),
            Field(
                "totals",
                "Totals over",
                ", ".join(draft.totals),
                "Counts are summed, and rates weighted.",
                used,
            ),
            Field(
                "groups",
                "Groups",
                _pairs(draft.groups),
                "A label format that groups a dimension, such as AGE=AGE5.",
            ),
            Field(
                "at",
                "Only at",
                _pairs(draft.at),
                "Such as SEX=Female, PERIOD=2025..2030, PERIOD=last or PERIOD=every 10.",
            ),
            Field(
                "percent",
                "Percentages of",
                draft.percent,
                "Each count as a share of its total over this dimension.",
                used,
            ),
            Field(
                "decimals",
                "Decimals",
                "" if draft.decimals is None else str(draft.decimals),
                "Empty for each variable's own.",
            ),
            Field(
                "headings",
                "Heading",
                _pairs(draft.headings, "\n"),
                "A short one for a variable, such as GER=Gross.",
                many=True,
            ),
            Field("notes", "Note", "\n".join(draft.notes), "Printed underneath.", many=True),
        ]
        return [field for field in fields if field.name in self.order]

    def preview(self, draft: Definition) -> Table | list[str]:
        if not draft.variables:
            return ["Choose the variables, and a preview appears here."]
        large = (
            self.file.dimension(name) for name in draft.pages if name in self._dimensions(draft)
        )
        at = {d.name: d.label(d.start) for d in large if d.count > MOST_PAGES_PREVIEWED}
        return tabulate(
            self.file, replace(draft, name=draft.name or f"this {self.kind}"), at=at | {**draft.at}
        )

    def _load(self, name: str) -> Definition:
        return library.definition_named(self.file, self.kind, name)

    def _change(self, draft: Definition, field: str, text: str) -> Definition:
        used = self._dimensions(draft)
        value: Any = text
        match field:
            case "variables":
                value = names_from(text, list(self.file.variables), "variable")
                if value and not draft.variables:
                    usual = library.usual_layout(
                        self.file, self.kind, self.file.variables[value[0]]
                    )
                    draft = replace(
                        usual, name=draft.name, title=draft.title or usual.title, style=draft.style
                    )
            case "rows" | "columns" | "pages":
                value = names_from(text, [*used, VARIABLE], "dimension of these variables called")
                left: Any = {
                    at: tuple(n for n in getattr(draft, at) if n not in value) for at in PLACES
                }
                draft = replace(draft, **left)
            case "totals" | "percent":
                value = names_from(text, used, "dimension of these variables called")
                value = value if field == "totals" else "".join(value[:1])
            case "groups":
                value = {
                    key: label_format(name).name
                    for key, name in _pairs_from(text.split(","), used).items()
                }
            case "at":
                value = _pairs_from(text.split(","), used)
            case "headings":
                value = _pairs_from(text.split("\n"), draft.variables)
            case "decimals":
                value = whole_number(text, 0, MOST_DECIMALS) if text else None
            case "style":
                value = look_up(
                    text,
                    {style: style for style in STYLES},
                    say("There is no style {name!r}.", name=text),
                )
            case "notes":
                value = tuple(items_from(text))
        return replace(draft, **{field: value})

    def _store(self, draft: Definition, name: str) -> str:
        fields = {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in asdict(draft).items()
            if key in self.order and (value or value == 0)
        }
        definition = library.definition_from(name, fields)
        if self.kind == "graph" and any(
            self.file.variable(each).is_text for each in draft.variables
        ):
            raise ValueError("text cannot be drawn. Choose variables that hold numbers")
        with suppress(NoFigures):
            self.preview(definition)
        return shelve(self._shelf, name, fields)

    def _users(self, name: str) -> list[str]:
        reports = library.reports(self.file).values()
        return [
            f"the report {report.name}" for report in reports if (self.kind, name) in report.items
        ]

    def _remove(self, name: str) -> None:
        shelve(self._shelf, name, None)

    def _dimensions(self, draft: Definition) -> list[str]:
        variables = [
            self.file.variables[name] for name in draft.variables if name in self.file.variables
        ]
        return [
            name for name in self.file.dimensions if any(name in v.dimensions for v in variables)
        ]


class Graphs(Tables):
    kind = "graph"
    word = noun = "graph"
    purpose = "Graphs of your own: lines, bars, stacked bars and pyramids"
    order = (
        "title",
        "variables",
        "style",
        *PLACES,
        "totals",
        "groups",
        "at",
        "percent",
        "headings",
        "notes",
    )


class Reports(Kind[Report]):
    word = noun = "report"
    purpose = "Lists of tables and graphs that are printed in one step"
    order = ("title", "items")
    many = ("items",)

    @property
    def _shelf(self) -> Library:
        return Library("reports", self.file.model.name)

    def listing(self) -> dict[str, Listed]:
        return _listing(self._shelf)

    def blank(self) -> Report:
        return Report("", "", ())

    def fields(self, draft: Report) -> list[Field]:
        items = "\n".join(map(" ".join, draft.items))
        return [
            Field("title", "Title", draft.title, "It stands on every page."),
            Field(
                "items",
                "Item",
                items,
                "Such as: table SUMMARY, or graph RATES.",
                self._offers(),
                many=True,
            ),
        ]

    def preview(self, draft: Report) -> list[str]:
        titles = self._offers()
        return [
            titles.get(" ".join(item), f"There is no {' '.join(item)}.") for item in draft.items
        ]

    def _load(self, name: str) -> Report:
        return library.reports(self.file)[name]

    def _change(self, draft: Report, field: str, text: str) -> Report:
        if field == "title":
            return replace(draft, title=text)
        offers = {offer: offer for offer in self._offers()}
        items = [
            look_up(
                item if " " in item else f"table {item}",
                offers,
                say("There is no item {name!r}.", name=item if " " in item else f"table {item}"),
            )
            for item in items_from(text)
        ]
        return replace(
            draft,
            items=library.report_from("", {"title": "-", "items": items}).items if items else (),
        )

    def _store(self, draft: Report, name: str) -> str:
        fields = {"title": draft.title or name, "items": list(map(" ".join, draft.items))}
        library.report_from(name, fields)
        return shelve(self._shelf, name, fields)

    def _users(self, name: str) -> list[str]:
        return []

    def _remove(self, name: str) -> None:
        shelve(self._shelf, name, None)

    def _offers(self) -> dict[str, str]:
        return {
            f"{kind} {name}": definition.title
            for kind in library.KINDS
            for name, definition in library.library(self.file, kind).items()
        }


def _pairs(pairs: Mapping[str, str], between: str = ", ") -> str:
    return between.join(f"{key}={value}" for key, value in pairs.items())


def _pairs_from(items: list[str], keys: Sequence[str]) -> dict[str, str]:
    pairs = {}
    for key, equals, value in (item.partition("=") for item in items if item.strip()):
        if not (equals and value.strip()):
            raise ValueError(f"{key.strip()!r} needs the form NAME=VALUE")
        pairs[
            look_up(
                key,
                {each: each for each in keys},
                say("There is no name here called {name!r}.", name=key),
            )
        ] = value.strip()
    return pairs
