"""Define: adding, editing, copying and deleting what a file or the user's library holds."""

from collections.abc import Mapping
from typing import Any

from engine.define.dimensions import Dimensions
from engine.define.kind import Kind
from engine.define.label_formats import LabelFormats
from engine.define.layouts import Graphs, Reports, Tables
from engine.define.variables import Variables
from engine.refusal import Refusal, look_up, refusing
from engine.store.projection import Projection
from labels.messages import say

KINDS: dict[str, type[Kind[Any]]] = {
    kind.word: kind for kind in (Dimensions, LabelFormats, Variables, Tables, Graphs, Reports)
}


def kind_named(file: Projection, word: str) -> Kind[Any]:
    """In the singular or the plural."""
    word = next((each for each in KINDS if each.rstrip("s") == word.lower().rstrip("s")), word)
    return look_up(word, KINDS, say("There is no kind of definition {name!r}.", name=word))(file)


def define(kind: Kind[Any], name: str, texts: Mapping[str, str], like: str | None = None) -> str:
    """Add a definition, or edit it if there is one. With `like`, it starts as a copy of another."""
    exists = name.upper() in kind.listing()
    if like and exists:
        raise Refusal(f"The {kind.noun} {name.upper()} is there already. Copy to another name.")
    draft = kind.named(like or name) if like or exists else kind.blank()
    order = {field: at for at, field in enumerate(kind.order)}
    given = {
        kind.order[
            look_up(
                k,
                order,
                say("There is no field of a {kind} called {name!r}.", kind=kind.noun, name=k),
            )
        ]: v
        for k, v in texts.items()
    }
    for field in sorted(given, key=order.__getitem__):
        with refusing(f"{name.upper()}, {field}"):
            draft = kind.changed(draft, field, given[field].strip())
    return kind.save(draft, name)
