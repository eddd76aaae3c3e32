"""The texts that name a kind of definition.

In other languages the words round a noun agree with it, so each kind has its own whole sentences.
"""

from collections.abc import Callable
from dataclasses import dataclass

AboutName = Callable[[str], str]  # Gives a text with a name in it.


@dataclass(frozen=True, kw_only=True)
class KindMessages:
    """What the menus, commands and API say when something was done or refused."""

    not_found: AboutName
    no_such_field: AboutName
    copy_exists: AboutName
    not_saved: AboutName  # The cause follows it.
    in_use: Callable[[str, str], str]  # Takes the name, and the list of its users.
    shipped: AboutName
    restored: AboutName
    deleted: AboutName


@dataclass(frozen=True, kw_only=True)
class KindMenuTexts:
    """What only the menus show: their items, headings and questions."""

    item: str  # In the Define menu. Its capital letter is its key.
    purpose: str
    heading: str
    add_help: str
    edit_help: str
    copy_help: str
    delete_help: str
    list_help: str
    edit_which: str
    copy_which: str
    delete_which: str
    list_heading: str
    new_form_heading: str
    form_heading: AboutName
    name_taken: AboutName
    confirm_delete: AboutName
    confirm_restore: AboutName
