"""What defining tables and graphs has in common. They are in the library, shared between files."""

from abc import abstractmethod
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any, ClassVar

from engine.define.field_texts import (
    match_name,
    pairs_text,
    parse_items,
    parse_names,
    parse_pairs,
    parse_whole_number,
)
from engine.define.kind import DefinitionField, DefinitionKind, ListedDefinition
from engine.define.own_library import list_library, remove_from_library, save_in_library
from engine.define.variables import Variables
from engine.libraries import Library
from engine.reports import library
from engine.reports.library import MOST_DECIMALS, STYLES, VARIABLE, Definition
from engine.reports.table import Table
from engine.reports.tabulate import NoFigures, tabulate
from engine.store.label_library import label_format
from labels.messages import say

PLACES = ("rows", "columns", "pages")
PLACE_HELP = "Dimensions, with commas between them. One that is placed nowhere is totalled."
MOST_PAGES_PREVIEWED = 50


class Layouts(DefinitionKind[Definition]):
    """Tables or graphs. Each has those of the fields here that are in its `field_names`."""

    list_fields = ("headings", "notes")
    kind: ClassVar[library.DisplayKind]
    rows_label: ClassVar[str]
    columns_label: ClassVar[str]
    unsaved_name: ClassVar[str]  # What messages call a draft that has no name yet.

    @property
    def _library(self) -> Library:
        return Library(f"{self.kind}s", self.file.model.name)

    def definitions(self) -> dict[str, ListedDefinition]:
        return list_library(self._library, described_by="title")

    def new_draft(self) -> Definition:
        return Definition(name="", title="", variables=())

    def fields(self, draft: Definition) -> list[DefinitionField]:
        variables = {name: variable.description for name, variable in self.file.variables.items()}
        dimensions = {
            name: self.file.dimensions[name].description for name in self._dimensions_of(draft)
        }
        placeable = dimensions | {VARIABLE: "The variables themselves"}
        decimals = "" if draft.decimals is None else str(draft.decimals)
        fields = [
            DefinitionField("title", "Title", draft.title, help="The unit is added to it."),
            DefinitionField(
                "variables",
                "Variables",
                ", ".join(draft.variables),
                help="With commas between them.",
                offers=variables,
            ),
            DefinitionField(
                "style", "Style", draft.style, help="Line, bar, stacked or pyramid.", offers=STYLES
            ),
            DefinitionField(
                "rows", self.rows_label, ", ".join(draft.rows), help=PLACE_HELP, offers=placeable
            ),
            DefinitionField(
                "columns",
                self.columns_label,
                ", ".join(draft.columns),
                help=PLACE_HELP,
                offers=placeable,
            ),
            DefinitionField(
                "pages", "Pages", ", ".join(draft.pages), help=PLACE_HELP, offers=placeable
            ),
            DefinitionField(
                "totals",
                "Totals over",
                ", ".join(draft.totals),
                help="Counts are summed, and rates weighted.",
                offers=dimensions,
            ),
            DefinitionField(
                "groups",
                "Groups",
                pairs_text(draft.groups, ", "),
                help="A label format that groups a dimension, such as AGE=AGE5.",
            ),
            DefinitionField(
                "at",
                "Only at",
                pairs_text(draft.at, ", "),
                help="Such as SEX=Female, PERIOD=2025..2030, PERIOD=last or PERIOD=every 10.",
            ),
            DefinitionField(
                "percent",
                "Percentages of",
                draft.percent,
                help="Each count as a share of its total over this dimension.",
                offers=dimensions,
            ),
            DefinitionField(
                "decimals", "Decimals", decimals, help="Empty for each variable's own."
            ),
            DefinitionField(
                "headings",
                "Heading",
                pairs_text(draft.headings, "\n"),
                help="A short one for a variable, such as GER=Gross.",
                add_label="Add a heading",
            ),
            DefinitionField(
                "notes",
                "Note",
                "\n".join(draft.notes),
                help="Printed underneath.",
                add_label="Add a note",
            ),
        ]
        return [field for field in fields if field.name in self.field_names]

    def with_field(self, draft: Definition, field: str, text: str) -> Definition:
        if field == "variables":
            return self._with_variables(draft, text)
        if field in PLACES:
            return self._with_place(draft, field, text)
        return replace(draft, **{field: self._parse_field(draft, field, text)})

    def _with_variables(self, draft: Definition, text: str) -> Definition:
        """Set the variables. A draft that had none takes the usual layout of the first."""
        names = parse_names(text, self.file.variables, Variables.messages.not_found)
        if names and not draft.variables:
            usual = library.usual_layout(self.file, self.kind, self.file.variables[names[0]])
            title = draft.title or usual.title
            draft = replace(usual, name=draft.name, title=title, style=draft.style)
        return replace(draft, variables=names)

    def _with_place(self, draft: Definition, place: str, text: str) -> Definition:
        """Put dimensions in the rows, columns or pages, and take them out of the other two."""
        moved = parse_names(text, [*self._dimensions_of(draft), VARIABLE], _no_such_dimension)
        places: dict[str, Any] = {
            other: tuple(name for name in getattr(draft, other) if name not in moved)
            for other in PLACES
        }
        places[place] = moved
        return replace(draft, **places)

    def _parse_field(self, draft: Definition, field: str, text: str) -> Any:
        """Read the value of a field that changes no other."""
        dimensions = self._dimensions_of(draft)
        match field:
            case "totals":
                return parse_names(text, dimensions, _no_such_dimension)
            case "percent":
                names = parse_names(text, dimensions, _no_such_dimension)
                return names[0] if names else ""
            case "groups":
                formats = parse_pairs(text, dimensions, ",")
                return {dimension: label_format(name).name for dimension, name in formats.items()}
            case "at":
                return parse_pairs(text, dimensions, ",")
            case "headings":
                return parse_pairs(text, draft.variables, "\n")
            case "decimals":
                return parse_whole_number(text, 0, MOST_DECIMALS) if text else None
            case "style":
                return match_name(text, STYLES, _no_such_style)
            case "notes":
                return tuple(parse_items(text))
        return text

    def preview(self, draft: Definition) -> Table | list[str]:
        """Tabulate a draft. Of a dimension with many pages, only the first is shown."""
        if not draft.variables:
            return ["Choose the variables, and a preview appears here."]
        dimensions = self._dimensions_of(draft)
        paged = [self.file.dimension(name) for name in draft.pages if name in dimensions]
        first_pages = {
            dimension.name: dimension.label(dimension.start)
            for dimension in paged
            if dimension.count > MOST_PAGES_PREVIEWED
        }
        named = replace(draft, name=draft.name or self.unsaved_name)
        return tabulate(self.file, named, at={**first_pages, **draft.at})

    def _load(self, name: str) -> Definition:
        return library.definition_named(self.file, self.kind, name)

    def _store(self, draft: Definition, name: str) -> str:
        record = {
            field: list(value) if isinstance(value, tuple) else value
            for field, value in asdict(draft).items()
            if field in self.field_names and (value or value == 0)  # Decimals may be 0.
        }
        self._check(library.definition_from(name, record))
        save_in_library(self._library, name, record)
        return self._saved_message(name)

    def _check(self, definition: Definition) -> None:
        """Refuse a definition that cannot be laid out. It need have no figures yet."""
        with suppress(NoFigures):
            self.preview(definition)

    @abstractmethod
    def _saved_message(self, name: str) -> str: ...

    def _users(self, name: str) -> list[str]:
        return [
            say("the report {name}", name=report.name)
            for report in library.reports(self.file).values()
            if any((item.kind, item.words) == (self.kind, name) for item in report.items)
        ]

    def _remove(self, name: str) -> None:
        remove_from_library(self._library, name)

    def _dimensions_of(self, draft: Definition) -> list[str]:
        """List the dimensions of a draft's variables, in the file's order."""
        used: set[str] = set()
        for name in draft.variables:
            if name in self.file.variables:
                used.update(self.file.variables[name].dimensions)
        return [name for name in self.file.dimensions if name in used]


def _no_such_dimension(name: str) -> str:
    return say("There is no dimension of these variables called {name!r}.", name=name)


def _no_such_style(name: str) -> str:
    return say("There is no style {name!r}.", name=name)
