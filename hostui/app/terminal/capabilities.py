"""What the terminal can show, as far as the environment tells."""

import codecs
import locale
import os
import sys

LATIN_1_FALLBACK = "hostui-typed"  # The name of a handler for decoding errors.
COERCED_LOCALES = ("C.UTF-8", "C.utf8", "UTF-8")


def encoding() -> str:
    """Find the encoding in the locale's name: a locale that SSH passes on may not be installed."""
    # In the C locale Python turns its UTF-8 mode on, and sets LC_CTYPE itself.
    is_coerced = sys.flags.utf8_mode and os.environ.get("LC_CTYPE") in COERCED_LOCALES
    variables = ("LC_ALL", "LANG") if is_coerced else ("LC_ALL", "LC_CTYPE", "LANG")
    name = next((os.environ[variable] for variable in variables if os.environ.get(variable)), "C")
    # A name has the form language_TERRITORY.codeset@modifier.
    codeset = name.split("@")[0].split(".")[-1]
    try:
        return codecs.lookup(codeset).name
    except LookupError:
        if is_coerced or name in ("C", "POSIX"):
            return "ascii"
        return locale.getencoding()


def has_colour() -> bool:
    return not os.environ.get("NO_COLOR") and not os.environ.get("TERM", "").startswith("vt")


def decoder(name: str) -> codecs.IncrementalDecoder:
    """Make a decoder for typed text. A byte that the encoding lacks is taken as Latin-1."""
    return codecs.getincrementaldecoder("utf-8" if name == "ascii" else name)(LATIN_1_FALLBACK)


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return chr(error.object[error.start]), error.start + 1


codecs.register_error(LATIN_1_FALLBACK, _as_latin_1)
