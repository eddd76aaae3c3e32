"""The words of the label library: the shipped ones, and the user's own added to them."""

import tomllib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from engine import shipped
from engine.folders import library_folder
from engine.refusal import Refusal
from labels import Dimension, Vocabulary, fold
from labels.messages import say
from labels.words import LabelSeries

GENERAL_TABLE = "words"  # In words.toml. Every other table is a dimension's.
NUMBERED_LISTS = ("numbers", "months")  # Their first item holds the words for 1, and so on.
# The words of these dimensions serve every dimension of their kind.
DIMENSION_OF_KIND = {"time": "PERIOD", "age": "AGE", "sex": "SEX"}
LEVEL_WORDS = "level {}"  # The key of the other names of a level of school.


def vocabulary(dimension: Dimension) -> Vocabulary:
    """Gather the other words for a dimension and its levels."""
    library = _current_library()
    parts = library.vocabularies_of(dimension)
    levels: dict[int, list[str]] = {}
    for part in parts:
        for level, words in part.levels.items():
            levels.setdefault(level, []).extend(words)
    if dimension.name == "MONTH":
        for number, month in enumerate(library.general["months"], 1):
            levels.setdefault(number, []).extend(month.split())
    if dimension.name == "LEVEL" and dimension.kind == "named":
        for level, name in enumerate(dimension.names(), 1):
            levels.setdefault(level, []).extend(
                library.general.get(LEVEL_WORDS.format(fold(name)), ())
            )
    return Vocabulary(
        headings=[word for part in parts for word in part.headings],
        levels=levels,
        beside=[word for part in parts for word in part.beside],
        series=[series for part in parts for series in part.series],
        general=library.general,
    )


def general_words() -> Mapping[str, Sequence[str]]:
    """Get the words for totals, the marks for no figure and the like, by their kind."""
    return _current_library().general


def missing_marks() -> frozenset[str]:
    """Get the marks that stand for no figure, in lower case."""
    return frozenset(mark.lower() for mark in general_words()["missing"])


class _WordLibrary:
    """The words of one or more words.toml files."""

    def __init__(self) -> None:
        self.dimensions: dict[str, list[Vocabulary]] = {}
        self.general: dict[str, list[str]] = {}

    def add(self, tables: Mapping[str, Any]) -> None:
        """Add the tables of one file."""
        for kind, words in tables.get(GENERAL_TABLE, {}).items():
            self._add_general(kind, _words(words))
        for name, table in tables.items():
            if name != GENERAL_TABLE:
                self.dimensions.setdefault(name.upper(), []).append(_vocabulary(**table))

    def vocabularies_of(self, dimension: Dimension) -> list[Vocabulary]:
        """List what the files have for a dimension: that of its kind first, and then its own."""
        own = self.dimensions.get(dimension.name, [])
        own = own + self.dimensions.get(f"{dimension.name} IN {dimension.labels.name}", [])
        shared_name = DIMENSION_OF_KIND.get(dimension.kind, dimension.name)
        if shared_name == dimension.name:
            return own
        return self.dimensions.get(shared_name, []) + own

    def _add_general(self, kind: str, words: list[str]) -> None:
        """Add words to the end of a list, or in a numbered list each to its number."""
        held = self.general.setdefault(kind, [])
        if held and kind in NUMBERED_LISTS:
            for position, word in enumerate(words[: len(held)]):
                held[position] += f" {word}"
        else:
            held.extend(words)


def _current_library() -> _WordLibrary:
    """Read the user's file each time, so that an edit to it counts at once."""
    path = library_folder() / "words.toml"
    try:
        return _library_with(path, path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return _library_with(Path(), b"")
    except OSError as error:
        raise Refusal(
            say(
                "Cannot read {path}: {reason}. Mend it, or remove it.",
                path=path,
                reason=error.strerror,
            )
        ) from None


@lru_cache(2)
def _library_with(path: Path, content: bytes) -> _WordLibrary:
    """Make the library of the shipped words and those of the user's file."""
    library = _WordLibrary()
    library.add(shipped.definitions("labels", "words.toml"))
    try:
        library.add(tomllib.loads(content.decode("utf-8-sig")))
    except (ValueError, TypeError, AttributeError, KeyError) as error:
        raise Refusal(
            say(
                "{path} cannot be read ({cause}). It is TOML in UTF-8, with lines such as "
                '1 = ["Std I"] under [GRADE.levels]. Mend it, or remove it.',
                path=path,
                cause=error,
            )
        ) from None
    return library


def _vocabulary(
    headings: object = (), beside: object = (), levels: Any = None, series: Any = ()
) -> Vocabulary:
    """Check and read one dimension's table. The parameters are the keys that it may have."""
    return Vocabulary(
        series=[_series(table) for table in series],
        headings=_words(headings),
        levels=_words_by_level(levels or {}),
        beside=_words(beside),
    )


def _series(table: Mapping[str, Any]) -> LabelSeries:
    return LabelSeries(
        levels=_words_by_level(table["levels"]),
        needs=_words(table.get("needs", ())),
        unless=_words(table.get("unless", ())),
    )


def _words_by_level(table: Mapping[str, object]) -> dict[int, list[str]]:
    return {int(level): _words(words) for level, words in table.items()}


def _words(value: object) -> list[str]:
    """Check that a value of the file is a list of words."""
    if not isinstance(value, list | tuple) or not all(isinstance(word, str) for word in value):
        raise ValueError(say("{value!r} is not a list of words in square brackets", value=value))
    return list(value)
