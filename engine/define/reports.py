"""Defining reports. They are in the user's library, shared between files."""

from contextlib import suppress
from dataclasses import replace

from engine.define.field_texts import parse_items
from engine.define.kind import DefinitionField, DefinitionKind, ListedDefinition
from engine.define.own_library import list_library, remove_from_library, save_in_library
from engine.define.wording import KindMenuTexts, KindMessages
from engine.libraries import Library
from engine.refusal import look_up
from engine.reports import library
from engine.reports.library import ReportDefinition, ReportItem
from engine.reports.tabulate import NoFigures, tabulate_named
from labels.messages import say

FIRST_WORDS = ("table", "graph", "text", "heading")

MESSAGES = KindMessages(
    not_found=lambda name: say("There is no report {name!r}.", name=name),
    no_such_field=lambda name: say("There is no field of a report called {name!r}.", name=name),
    copy_exists=lambda name: say(
        "The report {name} is there already. Copy to another name.", name=name
    ),
    not_saved=lambda name: say("The report {name} was not saved", name=name),
    in_use=lambda name, users: say("The report {name} is used by {users}.", name=name, users=users),
    shipped=lambda name: say("The report {name} is shipped, and stays.", name=name),
    restored=lambda name: say("The report {name} is as shipped again.", name=name),
    deleted=lambda name: say("The report {name} is deleted.", name=name),
)
MENU_TEXTS = KindMenuTexts(
    item="Report",
    purpose="Lists of tables and graphs that are printed in one step",
    heading="Report",
    add_help="Make a new report",
    edit_help="Change a report, and save it under its name or a new one",
    copy_help="Make a new report like another",
    delete_help="Delete a report of yours, or your changes to one",
    list_help="List every report",
    edit_which="Edit which report?",
    copy_which="Copy which report?",
    delete_which="Delete which report?",
    list_heading="Every report",
    new_form_heading="report (new)",
    form_heading=lambda name: say("report {name}", name=name),
    name_taken=lambda name: say("There is a report {name} already. Choose another name", name=name),
    confirm_delete=lambda name: say("Delete the report {name}?", name=name),
    confirm_restore=lambda name: say("Delete your changes to the report {name}?", name=name),
)


class Reports(DefinitionKind[ReportDefinition]):
    keyword = "report"
    field_names = ("title", "items")
    list_fields = ("items",)
    messages = MESSAGES
    menu_texts = MENU_TEXTS

    @property
    def _library(self) -> Library:
        return Library("reports", self.file.model.name)

    def definitions(self) -> dict[str, ListedDefinition]:
        return list_library(self._library, described_by="title")

    def new_draft(self) -> ReportDefinition:
        return ReportDefinition(name="", title="", items=())

    def fields(self, draft: ReportDefinition) -> list[DefinitionField]:
        return [
            DefinitionField("title", "Title", draft.title, help="It stands on every page."),
            DefinitionField(
                "items",
                "Item",
                "\n".join(map(str, draft.items)),
                help="Such as: table SUMMARY SEX=total, graph RATES, heading Costs, text Our aim.",
                offers=self._titles(),
                add_label="Add an item",
            ),
        ]

    def with_field(self, draft: ReportDefinition, field: str, text: str) -> ReportDefinition:
        if field == "title":
            return replace(draft, title=text)
        titles = self._titles()
        items: list[ReportItem] = []
        for line in parse_items(text):
            if items and items[-1].kind not in library.KINDS and _continues_text(line, titles):
                items[-1] = items[-1]._replace(words=f"{items[-1].words}; {line}")
            else:
                items.append(self._item(line, titles))
        return replace(draft, items=tuple(items))

    def preview(self, draft: ReportDefinition) -> list[str]:
        titles = self._titles()
        return [titles.get(_without_levels(item), _untitled(item)) for item in draft.items]

    def _item(self, line: str, titles: dict[str, str]) -> ReportItem:
        """Read an item, and check its name and its levels. A bare name is a table."""
        item = library.report_item(line) if " " in line else ReportItem("table", line.upper())
        if item.kind == "table" or item.kind == "graph":
            wanted = _without_levels(item)
            look_up(wanted, titles, say("There is no item {name!r}.", name=wanted))
            if item.at:
                with suppress(NoFigures):
                    tabulate_named(self.file, item.kind, item.words, at=item.at)
        return item

    def _load(self, name: str) -> ReportDefinition:
        return library.reports(self.file)[name]

    def _store(self, draft: ReportDefinition, name: str) -> str:
        record = {"title": draft.title or name, "items": [str(item) for item in draft.items]}
        library.report_from(name, record)  # Raises ValueError if it could not be read back.
        save_in_library(self._library, name, record)
        return say("Saved the report {name} in your library.", name=name)

    def _users(self, name: str) -> list[str]:
        return []

    def _remove(self, name: str) -> None:
        remove_from_library(self._library, name)

    def _titles(self) -> dict[str, str]:
        """Give the title of every table and graph that a report can hold."""
        return {
            f"{kind} {name}": definition.title
            for kind in library.KINDS
            for name, definition in library.available_definitions(self.file, kind).items()
        }


def _without_levels(item: ReportItem) -> str:
    return f"{item.kind} {item.words}"


def _continues_text(line: str, titles: dict[str, str]) -> bool:
    """Tell whether a line followed a ; inside a sentence, and is no item, even a mistyped one."""
    first, *others = line.split()
    names = {title.split()[1] for title in titles}
    if first.lower() in FIRST_WORDS:
        return False
    return len(others) > 1 or line.split()[-1].upper() not in names


def _untitled(item: ReportItem) -> str:
    if item.kind == "table":
        return say("There is no table {name}.", name=item.words)
    if item.kind == "graph":
        return say("There is no graph {name}.", name=item.words)
    return item.words
