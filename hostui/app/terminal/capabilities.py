"""What the terminal can show, as far as the environment tells."""

import codecs
import locale
import os
import sys

TYPED_ERRORS = "hostui-typed"


def encoding() -> str:
    """By the locale's name, since one that SSH passes on may not be installed here."""
    # In the C locale Python turns its UTF-8 mode on, and sets LC_CTYPE itself.
    coerced = sys.flags.utf8_mode and os.environ.get("LC_CTYPE") in ("C.UTF-8", "C.utf8", "UTF-8")
    variables = ("LC_ALL", "LANG") if coerced else ("LC_ALL", "LC_CTYPE", "LANG")
    name = next(filter(None, map(os.environ.get, variables)), "C")
    try:
        return codecs.lookup(name.partition("@")[0].rpartition(".")[2]).name
    except LookupError:
        return "ascii" if coerced or name in ("C", "POSIX") else locale.getencoding()


def has_colour() -> bool:
    return not os.environ.get("NO_COLOR") and not os.environ.get("TERM", "").startswith("vt")


def decoder(name: str) -> codecs.IncrementalDecoder:
    """For typed text. A byte that the encoding lacks is taken as Latin-1."""
    return codecs.getincrementaldecoder("utf-8" if name == "ascii" else name)(TYPED_ERRORS)


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return chr(error.object[error.start]), error.start + 1


codecs.register_error(TYPED_ERRORS, _as_latin_1)
