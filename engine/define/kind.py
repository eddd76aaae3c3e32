"""What the kinds of definition have in common. The menus, commands and API all work through it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Container, Mapping
from enum import Enum
from typing import ClassVar, Generic, NamedTuple, TypeVar

from engine.define.field_texts import match_name
from engine.define.wording import KindMenuTexts, KindMessages
from engine.refusal import Refusal, refusing
from engine.reports.library import FILE, VARIABLE
from engine.reports.table import Table
from engine.store.projection import Projection
from labels.messages import listing, say, sentences
from labels.text import excerpt

Draft = TypeVar("Draft")

VALID_NAME = re.compile(r"[A-Z][A-Z0-9_]{0,19}")
RESERVED_NAMES = (FILE, VARIABLE, "BATCHOPT", "RESUME", "VALUE")
USERS_NAMED = 8


class Origin(Enum):
    """Where a definition comes from. Each value is the word that lists show."""

    SHIPPED = "shipped"
    CHANGED = "changed"  # It is shipped, and the user has changed it.
    OWN = "yours"


class ListedDefinition(NamedTuple):
    description: str
    origin: Origin


class DefinitionField(NamedTuple):
    """One field of a definition, as text. A field that is a list has a line for each item."""

    name: str
    label: str
    text: str
    help: str
    offers: Mapping[str, str] = {}  # What may be typed, each with its meaning.
    add_label: str = ""  # Only a list has it: the label of the line that adds an item.

    @property
    def is_list(self) -> bool:
        return bool(self.add_label)


class DefinitionKind(ABC, Generic[Draft]):
    """One kind of definition, such as tables, as one file sees it.

    A draft is never altered: each change gives a new one, and only `save` stores anything.
    """

    keyword: ClassVar[str]  # As the commands and the API name the kind.
    field_names: ClassVar[tuple[str, ...]]  # In the order in which several changes are applied.
    list_fields: ClassVar[tuple[str, ...]] = ()
    messages: ClassVar[KindMessages]
    menu_texts: ClassVar[KindMenuTexts]

    def __init__(self, file: Projection) -> None:
        self.file = file

    @abstractmethod
    def definitions(self) -> dict[str, ListedDefinition]:
        """List every definition of this kind, by name."""

    @abstractmethod
    def new_draft(self) -> Draft: ...

    @abstractmethod
    def fields(self, draft: Draft) -> list[DefinitionField]:
        """List the fields that can be set in a draft, in the order of its form."""

    @abstractmethod
    def with_field(self, draft: Draft, field: str, text: str) -> Draft:
        """Give the draft with one field as typed. Raise ValueError if the text will not do."""

    @abstractmethod
    def preview(self, draft: Draft) -> Table | list[str]:
        """Show what a draft would give, as a table or as paragraphs."""

    @abstractmethod
    def _load(self, name: str) -> Draft: ...

    @abstractmethod
    def _store(self, draft: Draft, name: str) -> str:
        """Store a draft, and say where. Raise ValueError if it cannot be stored."""

    @abstractmethod
    def _users(self, name: str) -> list[str]:
        """Name all that uses a definition, and so keeps it from being deleted."""

    @abstractmethod
    def _remove(self, name: str) -> None: ...

    def list_lines(self) -> list[str]:
        """Lay out the definitions, with a line for each."""
        return [
            f"{name:<12} {listed.origin.value:<8} {listed.description}"
            for name, listed in self.definitions().items()
        ]

    def gives_way(self, name: str, fields: Collection[str]) -> bool:
        """Tell whether these fields make a new definition in place of the model's of that name."""
        return False

    def load(self, name: str) -> Draft:
        """Start a draft from a definition, whose name may be in any letter case."""
        return self._load(self._exact_name(name))

    def save(self, draft: Draft, name: str) -> str:
        """Store a draft under a name, and say where."""
        name = name.strip().upper()
        if not VALID_NAME.fullmatch(name) or name in RESERVED_NAMES:
            raise Refusal(
                say(
                    "{name!r} cannot be a name. Use up to 20 of A to Z, digits and _, with a "
                    "letter first, and not {reserved}.",
                    name=excerpt(name),
                    reserved=listing(RESERVED_NAMES, "or"),
                )
            )
        with refusing(self.messages.not_saved(name)):
            return self._store(draft, name)

    def delete(self, name: str) -> str:
        """Delete a definition, or the user's changes to a shipped one, and say which."""
        name = self._exact_name(name)
        origin = self.definitions()[name].origin
        if origin is Origin.CHANGED:
            self._remove(name)
            return self.messages.restored(name)
        self._refuse_if_in_use(name, origin)
        if origin is Origin.SHIPPED:
            raise Refusal(sentences(self.messages.shipped(name), "You can edit or copy it."))
        self._remove(name)
        return self.messages.deleted(name)

    def _refuse_if_in_use(self, name: str, origin: Origin) -> None:
        users = self._users(name)
        if not users:
            return
        named = users[:USERS_NAMED]
        if len(users) > USERS_NAMED:
            named.append(say("{count} more", count=len(users) - USERS_NAMED))
        if origin is Origin.SHIPPED:
            advice = "It is shipped, and stays."
        else:
            advice = "Change or delete those first."
        raise Refusal(sentences(self.messages.in_use(name, listing(named)), advice))

    def _exact_name(self, name: str) -> str:
        return match_name(name, self.definitions(), self.messages.not_found)


def origin_of(name: str, shipped: Container[str], own: Container[str]) -> Origin:
    """Tell where a definition comes from, by the names that are shipped and the user's own."""
    if name not in shipped:
        return Origin.OWN
    return Origin.CHANGED if name in own else Origin.SHIPPED
