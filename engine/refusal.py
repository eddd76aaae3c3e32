"""The one error that users see."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")


class Refusal(Exception):
    """Something was not done, and nothing changed. The message gives place, cause and next step."""


class BadItem(ValueError):
    """One of several labels or values cannot be used. `position` says which."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


@contextmanager
def refusing(place: str = "", advice: str = "") -> Iterator[None]:
    """Turn a ValueError, which knows only the cause, into a refusal."""
    try:
        yield
    except ValueError as error:
        raise Refusal(f"{place}{': ' if place else ''}{error}. {advice}".strip()) from error


def look_up(kind: str, name: str, items: Mapping[str, Item]) -> Item:
    """The item of that name in any letter case, or a refusal that offers the nearest names."""
    if name in items:
        return items[name]
    folded = {key.casefold(): key for key in items}
    wanted = name.strip().casefold()
    if wanted in folded:
        return items[folded[wanted]]
    from difflib import get_close_matches

    near = [folded[key] for key in get_close_matches(wanted, folded)]
    advice = f"Did you mean {listing(near, 'or')}?" if near else f"Choose {listing(items, 'or')}."
    raise Refusal(f"There is no {kind} {name!r}. {advice}")


def listing(words: Iterable[str], conjunction: str = "and") -> str:
    *others, last = [*words] or ["nothing"]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
