"""Define: adding, editing, copying and deleting what a file or the user's library holds."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from engine.define.dimensions import Dimensions
from engine.define.field_texts import items_on_lines, match_name
from engine.define.graphs import Graphs
from engine.define.kind import DefinitionKind
from engine.define.label_formats import LabelFormats
from engine.define.reports import Reports
from engine.define.tables import Tables
from engine.define.variables import Variables
from engine.refusal import Refusal, look_up, refusing
from engine.store.projection import Projection
from labels.messages import say

KINDS: dict[str, type[DefinitionKind[Any]]] = {
    kind.keyword: kind for kind in (Dimensions, LabelFormats, Variables, Tables, Graphs, Reports)
}


def kind_named(file: Projection, word: str) -> DefinitionKind[Any]:
    """Find a kind of definition by its keyword, in the singular or the plural."""
    by_singular = {keyword.rstrip("s"): keyword for keyword in KINDS}
    keyword = by_singular.get(word.lower().rstrip("s"), word)
    kind = look_up(keyword, KINDS, say("There is no kind of definition {name!r}.", name=keyword))
    return kind(file)


def define(
    kind: DefinitionKind[Any],
    name: str,
    texts: Mapping[str, str | Sequence[str]],
    like: str | None = None,
) -> str:
    """Add a definition, or edit it if there is one, and say where it was saved.

    `texts` are its fields, as typed or as lists of items. With `like`, it starts as a copy
    of another.
    """
    by_field = {
        match_name(field, kind.field_names, kind.messages.no_such_field): text
        for field, text in texts.items()
    }
    draft = _first_draft(kind, name, like, by_field)
    for field in kind.field_names:
        if field in by_field:
            text = _field_text(by_field[field], is_list=field in kind.list_fields)
            with refusing(f"{name.upper()}, {field}"):
                draft = kind.with_field(draft, field, text.strip())
    return kind.save(draft, name)


def _field_text(given: str | Sequence[str], *, is_list: bool) -> str:
    """Write a field as a kind reads it. Items that are given one by one stay whole."""
    if isinstance(given, str):
        return items_on_lines(given) if is_list else given
    return ("\n" if is_list else ", ").join(given)


def _first_draft(
    kind: DefinitionKind[Any], name: str, like: str | None, fields: Collection[str]
) -> Any:
    exists = name.upper() in kind.definitions()
    exists = exists and not kind.gives_way(name.upper(), () if like else fields)
    if like and exists:
        raise Refusal(kind.messages.copy_exists(name.upper()))
    if like:
        return kind.load(like)
    return kind.load(name) if exists else kind.new_draft()
