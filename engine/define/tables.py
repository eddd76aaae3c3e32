"""Defining tables."""

from engine.define.layouts import PLACES, Layouts
from engine.define.wording import KindMenuTexts, KindMessages
from labels.messages import say

MESSAGES = KindMessages(
    not_found=lambda name: say("There is no table {name!r}.", name=name),
    no_such_field=lambda name: say("There is no field of a table called {name!r}.", name=name),
    copy_exists=lambda name: say(
        "The table {name} is there already. Copy to another name.", name=name
    ),
    not_saved=lambda name: say("The table {name} was not saved", name=name),
    in_use=lambda name, users: say("The table {name} is used by {users}.", name=name, users=users),
    shipped=lambda name: say("The table {name} is shipped, and stays.", name=name),
    restored=lambda name: say("The table {name} is as shipped again.", name=name),
    deleted=lambda name: say("The table {name} is deleted.", name=name),
)
MENU_TEXTS = KindMenuTexts(
    item="Tables",
    purpose="Tables of your own: their variables, rows, columns, totals and notes",
    heading="Table",
    add_help="Make a new table",
    edit_help="Change a table, and save it under its name or a new one",
    copy_help="Make a new table like another",
    delete_help="Delete a table of yours, or your changes to one",
    list_help="List every table",
    edit_which="Edit which table?",
    copy_which="Copy which table?",
    delete_which="Delete which table?",
    list_heading="Every table",
    new_form_heading="table (new)",
    form_heading=lambda name: say("table {name}", name=name),
    name_taken=lambda name: say("There is a table {name} already. Choose another name", name=name),
    confirm_delete=lambda name: say("Delete the table {name}?", name=name),
    confirm_restore=lambda name: say("Delete your changes to the table {name}?", name=name),
)


class Tables(Layouts):
    keyword = "table"
    kind = "table"
    field_names = (
        "title",
        "variables",
        *PLACES,
        "totals",
        "groups",
        "at",
        "percent",
        "decimals",
        "headings",
        "notes",
    )
    messages = MESSAGES
    menu_texts = MENU_TEXTS
    rows_label = "Rows"
    columns_label = "Columns"
    unsaved_name = "this table"

    def _saved_message(self, name: str) -> str:
        return say("Saved the table {name} in your library.", name=name)
