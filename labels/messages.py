"""Messages for users. Each is one whole template with named blanks, so that it can be translated.

A blank holds a name, a number, a list or a user's text, and never a piece of the sentence.
"""

from collections.abc import Iterable
from typing import Literal


def say(template: str, /, **blanks: object) -> str:
    """Fill in a message's blanks, as `str.format` does. The template is always a literal."""
    return template.format(**blanks)


def plural(count: int, one: str, many: str, /, **blanks: object) -> str:
    """Fill in the form of a message that suits a count. Both forms may use the blank `count`."""
    return (one if count == 1 else many).format(count=count, **blanks)


def sentences(*parts: str) -> str:
    """Join whole sentences into a paragraph, leaving out the empty ones."""
    return " ".join(part for part in parts if part)


def listing(words: Iterable[str], conjunction: Literal["and", "or"] = "and") -> str:
    """List some words, as in "A, B and C"."""
    *others, last = [*words] or ["nothing"]
    if not others:
        return last
    if conjunction == "or":
        return say("{others} or {last}", others=", ".join(others), last=last)
    return say("{others} and {last}", others=", ".join(others), last=last)
