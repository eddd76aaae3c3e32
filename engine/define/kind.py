"""What the kinds of definition have in common. The menus, commands and API all work through it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import tomli_w

from engine.files.output import writing
from engine.libraries import Library
from engine.refusal import Refusal, look_up, refusing
from engine.reports.library import FILE, VARIABLE
from engine.reports.table import Table
from engine.store.projection import Projection
from labels.messages import listing, say

Draft = TypeVar("Draft")

RESERVED = (FILE, VARIABLE, "BATCHOPT", "RESUME", "VALUE")
SHIPPED, CHANGED, OWN = "shipped", "changed", "yours"


class Field(NamedTuple):
    """One line of a form. If it has `many` items, its text has a line for each."""

    name: str
    label: str
    text: str
    help: str
    offers: Mapping[str, str] = {}
    many: bool = False


class Listed(NamedTuple):
    description: str
    origin: str


class Kind(ABC, Generic[Draft]):
    """A draft is never altered: each change gives a new one, and only `save` stores anything."""

    word: ClassVar[str]
    noun: ClassVar[str]
    purpose: ClassVar[str]
    order: ClassVar[tuple[str, ...]]  # Every field, in the order in which several are applied.
    many: ClassVar[tuple[str, ...]] = ()

    def __init__(self, file: Projection) -> None:
        self.file = file

    @abstractmethod
    def listing(self) -> dict[str, Listed]: ...

    @abstractmethod
    def blank(self) -> Draft: ...

    @abstractmethod
    def fields(self, draft: Draft) -> list[Field]: ...

    @abstractmethod
    def preview(self, draft: Draft) -> Table | list[str]: ...

    @abstractmethod
    def _load(self, name: str) -> Draft: ...

    @abstractmethod
    def _change(self, draft: Draft, field: str, text: str) -> Draft: ...

    @abstractmethod
    def _store(self, draft: Draft, name: str) -> str: ...

    @abstractmethod
    def _users(self, name: str) -> list[str]: ...

    @abstractmethod
    def _remove(self, name: str) -> None: ...

    def lines(self) -> list[str]:
        return [f"{name:<12} {x.origin:<8} {x.description}" for name, x in self.listing().items()]

    def named(self, name: str) -> Draft:
        return self._load(self._known(name))

    def changed(self, draft: Draft, field: str, text: str) -> Draft:
        """Raises ValueError."""
        if field not in (fields := [each.name for each in self.fields(draft)]):
            raise ValueError(f"that cannot be set in this {self.noun}, only {listing(fields)}")
        return self._change(draft, field, text)

    def save(self, draft: Draft, name: str) -> str:
        name = name.strip().upper()
        if not re.fullmatch(r"[A-Z][A-Z0-9_]{0,19}", name) or name in RESERVED:
            raise Refusal(
                f"{name[:40]!r} cannot be a name. Use up to 20 of A to Z, digits and _, with a "
                f"letter first, and not {listing(RESERVED, 'or')}."
            )
        with refusing(f"The {self.noun} {name} was not saved"):
            return f"Saved the {self.noun} {name} {self._store(draft, name)}."

    def delete(self, name: str) -> str:
        """Deleting a change to a shipped definition brings the shipped one back."""
        name = self._known(name)
        origin = self.listing()[name].origin
        if origin != CHANGED and (users := self._users(name)):
            shown = [*users[:8], *[f"{len(users) - 8} more"] * (len(users) > 8)]
            advice = (
                "It is shipped, and stays."
                if origin == SHIPPED
                else "Change or delete those first."
            )
            raise Refusal(f"The {self.noun} {name} is used by {listing(shown)}. {advice}")
        if origin == SHIPPED:
            raise Refusal(f"The {self.noun} {name} is shipped, and stays. You can edit or copy it.")
        self._remove(name)
        return (
            f"The {self.noun} {name} is {'as shipped again' if origin == CHANGED else 'deleted'}."
        )

    def _known(self, name: str) -> str:
        return look_up(
            name,
            {each: each for each in self.listing()},
            say("There is no {noun} {name!r}.", noun=self.noun, name=name),
        )


def origin_of(name: str, shipped: Iterable[str], own: Iterable[str]) -> str:
    return OWN if name not in shipped else CHANGED if name in own else SHIPPED


def shelve(library: Library, name: str, fields: Mapping[str, Any] | None) -> str:
    """Put a definition in the user's own library, or with None take it out."""
    own = library.own() | {name: fields}
    with writing(library.path, overwrite=True, make_folder=True) as stream:
        stream.write(tomli_w.dumps({key: value for key, value in own.items() if value is not None}))
    return "in your library"


def names_from(text: str, known: Sequence[str], what: str) -> tuple[str, ...]:
    """Names with commas or spaces between them."""
    names = {name: name for name in known}
    return tuple(
        dict.fromkeys(
            look_up(word, names, say("There is no {noun} {name!r}.", noun=what, name=word))
            for word in text.replace(",", " ").split()
        )
    )


def items_from(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


def whole_number(text: str, lowest: int, highest: int) -> int:
    if not re.fullmatch(r"-?[0-9]{1,9}", text) or not lowest <= int(text) <= highest:
        raise ValueError(f"{text[:40]!r} is not a whole number from {lowest:,} to {highest:,}")
    return int(text)
