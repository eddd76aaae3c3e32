"""The methods of `File` that define things, and the user's settings."""

from collections.abc import Mapping

from engine import settings
from engine.define import define, kind_named
from hostui.api.base import FilePart, as_typed


def configure(**changes: object) -> dict[str, str]:
    """Change settings, as in `configure(page_width=132)`, and return them all."""
    if changes:
        settings.configure(
            as_typed({name: _joined(value, "; ") for name, value in changes.items()})
        )
    return settings.settings().shown()


class Defining(FilePart):
    """The methods of `File` that list, show, define and delete definitions.

    A kind is "dimension", "labels", "variable", "table", "graph" or "report".
    """

    def definitions(self, kind: str, /) -> dict[str, str]:
        """List the names of a kind, each with its description."""
        definitions = kind_named(self._file, kind).definitions()
        return {name: listed.description for name, listed in definitions.items()}

    def definition(self, kind: str, name: str, /) -> dict[str, str | list[str]]:
        """Give the fields of a definition, as `define` takes them."""
        chosen = kind_named(self._file, kind)
        fields = chosen.fields(chosen.load(name))
        return {
            field.name: field.text.splitlines() if field.is_list else field.text for field in fields
        }

    def define(self, kind: str, name: str, /, *, like: str | None = None, **fields: object) -> None:
        """Add a definition or edit it. With `like`, it starts as a copy of another."""
        chosen = kind_named(self._file, kind)
        joined = {}
        for field, value in fields.items():
            separator = "\n" if field in chosen.list_fields else ", "
            joined[field] = _joined(value, separator)
        define(chosen, name, as_typed(joined), like)

    def undefine(self, kind: str, name: str, /) -> None:
        """Delete a definition, or your changes to a shipped one."""
        kind_named(self._file, kind).delete(name)


def _joined(value: object, separator: str) -> object:
    """Write a list, or a mapping as NAME=VALUE items, as one text. Leave anything else as it is."""
    if isinstance(value, Mapping):
        return separator.join(f"{name}={item}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return separator.join(map(str, value))
    return value
