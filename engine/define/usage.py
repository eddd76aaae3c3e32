"""Which tables, graphs and reports use a definition."""

from collections.abc import Callable

from engine.reports.library import KINDS, Definition, defined
from engine.store.model import model_names


def layouts_where(uses: Callable[[Definition], bool], model: str | None = None) -> list[str]:
    """Of one model, or of all."""
    found = (
        f"the {kind} {name}"
        for each in ([model] if model else model_names())
        for kind in KINDS
        for name, definition in defined(each, kind).items()
        if uses(definition)
    )
    return list(dict.fromkeys(found))
