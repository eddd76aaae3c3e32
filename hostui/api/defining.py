"""The methods of `File` that define things, and the user's settings."""

from collections.abc import Mapping

from engine import settings
from engine.define import define, kind_named
from hostui.api.base import Opened, texts


def configure(**changes: object) -> dict[str, str]:
    """Change settings, as in `configure(page_width=132)`, and return them all."""
    if changes:
        settings.configure(texts({key: _text(value, "; ") for key, value in changes.items()}))
    return settings.settings().shown()


class Defining(Opened):
    """A kind is "dimension", "labels", "variable", "table", "graph" or "report"."""

    def definitions(self, kind: str, /) -> dict[str, str]:
        """The names of a kind, each with its description."""
        return {
            name: each.description for name, each in kind_named(self._file, kind).listing().items()
        }

    def definition(self, kind: str, name: str, /) -> dict[str, str | list[str]]:
        """The fields of one, as `define` takes them."""
        chosen = kind_named(self._file, kind)
        fields = chosen.fields(chosen.named(name))
        return {
            field.name: field.text.splitlines() if field.many else field.text for field in fields
        }

    def define(self, kind: str, name: str, /, *, like: str | None = None, **fields: object) -> None:
        """Add a definition or edit it. With `like`, it starts as a copy of another."""
        chosen = kind_named(self._file, kind)
        given = {
            key: _text(value, "\n" if key in chosen.many else ", ") for key, value in fields.items()
        }
        define(chosen, name, texts(given), like)

    def undefine(self, kind: str, name: str, /) -> None:
        """Delete a definition, or your changes to a shipped one."""
        kind_named(self._file, kind).delete(name)


def _text(value: object, between: str) -> object:
    if isinstance(value, Mapping):
        value = [f"{key}={each}" for key, each in value.items()]
    return between.join(map(str, value)) if isinstance(value, list | tuple) else value
