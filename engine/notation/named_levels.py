"""Levels that are named in one text, such as "LEVEL=Lower secondary PERIOD=2030"."""

import re

from labels.messages import say

# A name may be in quotes. Without them, it runs up to the next word that has an =.
_PAIR = re.compile(
    r"""\s*["']?([^\s="']+)=(?:"([^"]*)"|'([^']*)'|(.*?))(?=\s+["']?[^\s="']+=|\s*$)"""
)


def named_levels(text: str) -> dict[str, str]:
    """Give the text of the level for each dimension. Raise ValueError if that is not clear."""
    pairs: dict[str, str] = {}
    rest = " ".join(text.split())
    while rest:
        if not (pair := _PAIR.match(rest)) or pair[1].upper() in pairs:
            raise ValueError(
                say(
                    "{rest!r} is not understood. Name each dimension once, as in PERIOD=2030",
                    rest=rest.strip(),
                )
            )
        is_in_quotes = rest.lstrip()[0] in "\"'"  # As in "LEVEL=Lower secondary".
        level = pair[2] or pair[3] or pair[4] or ""
        pairs[pair[1].upper()] = level.rstrip("\"'") if is_in_quotes else level
        rest = rest[pair.end() :]
    return pairs
