"""Defining graphs."""

from engine.define.layouts import PLACES, Layouts
from engine.define.wording import KindMenuTexts, KindMessages
from engine.reports.library import Definition
from labels.messages import say

MESSAGES = KindMessages(
    not_found=lambda name: say("There is no graph {name!r}.", name=name),
    no_such_field=lambda name: say("There is no field of a graph called {name!r}.", name=name),
    copy_exists=lambda name: say(
        "The graph {name} is there already. Copy to another name.", name=name
    ),
    not_saved=lambda name: say("The graph {name} was not saved", name=name),
    in_use=lambda name, users: say("The graph {name} is used by {users}.", name=name, users=users),
    shipped=lambda name: say("The graph {name} is shipped, and stays.", name=name),
    restored=lambda name: say("The graph {name} is as shipped again.", name=name),
    deleted=lambda name: say("The graph {name} is deleted.", name=name),
)
MENU_TEXTS = KindMenuTexts(
    item="Graph",
    purpose="Graphs of your own: lines, bars, stacked bars and pyramids",
    heading="Graph",
    add_help="Make a new graph",
    edit_help="Change a graph, and save it under its name or a new one",
    copy_help="Make a new graph like another",
    delete_help="Delete a graph of yours, or your changes to one",
    list_help="List every graph",
    edit_which="Edit which graph?",
    copy_which="Copy which graph?",
    delete_which="Delete which graph?",
    list_heading="Every graph",
    new_form_heading="graph (new)",
    form_heading=lambda name: say("graph {name}", name=name),
    name_taken=lambda name: say("There is a graph {name} already. Choose another name", name=name),
    confirm_delete=lambda name: say("Delete the graph {name}?", name=name),
    confirm_restore=lambda name: say("Delete your changes to the graph {name}?", name=name),
)


class Graphs(Layouts):
    keyword = "graph"
    kind = "graph"
    field_names = (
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
    messages = MESSAGES
    menu_texts = MENU_TEXTS
    rows_label = "Along the axis"
    columns_label = "Series"
    unsaved_name = "this graph"

    def _check(self, definition: Definition) -> None:
        if any(self.file.variable(name).is_text for name in definition.variables):
            raise ValueError("text cannot be drawn. Choose variables that hold numbers")
        super()._check(definition)

    def _saved_message(self, name: str) -> str:
        return say("Saved the graph {name} in your library.", name=name)
