"""The one error that users see."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from labels.messages import listing, say, sentences
from labels.text import without_controls

Item = TypeVar("Item")


class Refusal(Exception):
    """Something was not done, and nothing changed. The message gives place, cause and next step."""

    def __str__(self) -> str:
        """Join its sentences. A traceback may show them on a terminal."""
        return without_controls(sentences(*map(str, self.args)))


class BadItem(ValueError):
    """One of several labels or values cannot be used. `position` says which."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


class NewLevel(BadItem):
    """A label is no level yet, and would be taken if new levels were allowed."""


@contextmanager
def refusing(place: str = "", advice: str = "") -> Iterator[None]:
    """Turn a ValueError into a refusal. Its message is the cause: a whole clause, with no stop."""
    try:
        yield
    except ValueError as error:
        cause = say("{place}: {cause}.", place=place, cause=error) if place else f"{error}."
        raise Refusal(sentences(cause, advice)) from error


def look_up(name: str, items: Mapping[str, Item], missing: str) -> Item:
    """Find an item by its name in any letter case.

    If there is none, refuse with the sentence `missing`, and offer the nearest names.
    """
    if name in items:
        return items[name]
    folded = {key.casefold(): key for key in items}
    wanted = name.strip().casefold()
    if wanted in folded:
        return items[folded[wanted]]
    from difflib import get_close_matches

    if near := [folded[key] for key in get_close_matches(wanted, folded)]:
        advice = say("Did you mean {names}?", names=listing(near, "or"))
    else:
        advice = say("Choose {names}.", names=listing(items, "or"))
    raise Refusal(sentences(missing, advice))
