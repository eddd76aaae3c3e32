"""Keeping users' text from being run as a formula by the spreadsheet that opens our CSV."""

import re

# Apostrophes before the sign count too, so that unescaping gives back just what was escaped.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def escaped(text: str) -> str:
    """Put an apostrophe before a text that starts as a formula does."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(text: str) -> str:
    """Take off the apostrophe that `escaped` added."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
