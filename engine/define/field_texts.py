"""Reading what was typed in a definition's field: names, lists, pairs and numbers."""

import re
from collections.abc import Collection, Iterable, Mapping

from engine.define.wording import AboutName
from engine.refusal import look_up
from labels.messages import say
from labels.text import excerpt


def match_name(text: str, names: Iterable[str], not_found: AboutName) -> str:
    """Find the name that a text spells in any letter case, or refuse and offer the nearest."""
    return look_up(text, {name: name for name in names}, not_found(text))


def parse_names(text: str, names: Collection[str], not_found: AboutName) -> tuple[str, ...]:
    """Match names that have commas or spaces between them. One that is repeated counts once."""
    matched = [match_name(word, names, not_found) for word in text.replace(",", " ").split()]
    return tuple(dict.fromkeys(matched))


def parse_items(text: str) -> list[str]:
    """Split a list into its items, which have a line each."""
    return [line.strip() for line in text.split("\n") if line.strip()]


def items_on_lines(text: str) -> str:
    """Put each item of a typed list on a line of its own. People type ; between them."""
    return text.replace(";", "\n")


def parse_pairs(text: str, names: Collection[str], separator: str) -> dict[str, str]:
    """Read items of the form NAME=VALUE, in which NAME is one of `names`."""
    pairs = {}
    for item in text.split(separator):
        if not item.strip():
            continue
        name, _equals, value = item.partition("=")
        if not value.strip():
            raise ValueError(say("{item!r} needs the form NAME=VALUE", item=name.strip()))
        pairs[match_name(name, names, _no_such_name)] = value.strip()
    return pairs


def pairs_text(pairs: Mapping[str, str], separator: str) -> str:
    """Write pairs as `parse_pairs` reads them."""
    return separator.join(f"{name}={value}" for name, value in pairs.items())


def parse_whole_number(text: str, lowest: int, highest: int) -> int:
    if not re.fullmatch(r"-?[0-9]{1,9}", text) or not lowest <= int(text) <= highest:
        raise ValueError(
            say(
                "{text!r} is not a whole number from {lowest:,} to {highest:,}",
                text=excerpt(text),
                lowest=lowest,
                highest=highest,
            )
        )
    return int(text)


def _no_such_name(name: str) -> str:
    return say("There is no name here called {name!r}.", name=name)
