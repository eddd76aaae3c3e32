"""The methods of `File` that define things, and the user's settings."""

from collections.abc import Mapping

from engine import settings
from engine.define import define, kind_named
from hostui.api.base import FilePart, warn_of_settings


def configure(**changes: object) -> dict[str, str]:
    """Change settings, as in `configure(page_width=132)`, and return them all."""
    if changes:
        given = {name: _text_or_items(value) for name, value in changes.items()}
        settings.configure(
            {
                name: text if isinstance(text, str) else "; ".join(text)
                for name, text in given.items()
            }
        )
    warn_of_settings()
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
        """Add a definition or edit it. With `like`, it starts as a copy of another.

        A field with several items is a list, or a text with ; between them.
        """
        given = {field: _text_or_items(value) for field, value in fields.items()}
        define(kind_named(self._file, kind), name, given, like)

    def undefine(self, kind: str, name: str, /) -> None:
        """Delete a definition, or your changes to a shipped one."""
        kind_named(self._file, kind).delete(name)


def _text_or_items(value: object) -> str | list[str]:
    """Write a value as a person would type it. A mapping gives NAME=VALUE items."""
    if isinstance(value, Mapping):
        return [f"{name}={item}" for name, item in value.items()]
    if isinstance(value, list | tuple):
        return [str(item) for item in value]
    return "" if value is None else str(value)
