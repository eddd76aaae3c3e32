"""The words of the label library: the shipped ones, and the user's own added to them."""

import tomllib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from engine import shipped
from engine.folders import library_folder
from engine.refusal import Refusal
from labels import Dimension, Vocabulary
from labels.words import Series

GENERAL = "words"
NUMBERED = ("numbers", "months")  # Lists whose first item holds the words for 1, and so on.
SHARED = {"time": "PERIOD", "age": "AGE", "sex": "SEX"}  # Words that serve a whole kind.


def vocabulary(dimension: Dimension) -> Vocabulary:
    """Other words for a dimension and its levels."""
    library = _library()
    names = dict.fromkeys((SHARED.get(dimension.kind, dimension.name), dimension.name))
    parts = [words for name in names for words in library.dimensions.get(name, ())]
    levels: dict[int, list[str]] = {}
    for part in parts:
        for level, words in part.levels.items():
            levels.setdefault(level, []).extend(words)
    if dimension.name == "MONTH":
        for number, month in enumerate(library.general["months"], 1):
            levels.setdefault(number, []).extend(month.split())
    return Vocabulary(
        [word for part in parts for word in part.headings],
        levels,
        [word for part in parts for word in part.beside],
        [series for part in parts for series in part.series],
        library.general,
    )


def general_words() -> Mapping[str, Sequence[str]]:
    """Words for totals, marks for no figure and the like, by their kind."""
    return _library().general


def missing_marks() -> frozenset[str]:
    """In lower case."""
    return frozenset(mark.lower() for mark in general_words()["missing"])


class _Library:
    def __init__(self) -> None:
        self.dimensions: dict[str, list[Vocabulary]] = {}
        self.general: dict[str, list[str]] = {}

    def add(self, source: Mapping[str, Any]) -> None:
        for kind, words in source.get(GENERAL, {}).items():
            held = self.general.setdefault(kind, [])
            if held and kind in NUMBERED:
                pairs = zip(held, _words(words), strict=False)
                held[: len(words)] = [f"{ours} {theirs}" for ours, theirs in pairs]
            else:
                held += _words(words)
        for name in source.keys() - {GENERAL}:
            self.dimensions.setdefault(name.upper(), []).append(_vocabulary(**source[name]))


def _library() -> _Library:
    path = library_folder() / "words.toml"
    try:
        return _loaded(path, path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return _loaded(Path(), b"")
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror}. Mend it, or remove it.") from None


@lru_cache(2)
def _loaded(path: Path, own: bytes) -> _Library:
    library = _Library()
    library.add(shipped.definitions("labels", "words.toml"))
    try:
        library.add(tomllib.loads(own.decode("utf-8-sig")))
    except (ValueError, TypeError, AttributeError, KeyError) as error:
        raise Refusal(
            f"{path} cannot be read ({error}). It is TOML in UTF-8, with lines such as "
            '1 = ["Std I"] under [GRADE.levels]. Mend it, or remove it.'
        ) from None
    return library


def _vocabulary(
    headings: object = (), beside: object = (), levels: Any = None, series: Any = ()
) -> Vocabulary:
    companies = [
        Series(_levels(s["levels"]), _words(s.get("needs", ())), _words(s.get("unless", ())))
        for s in series
    ]
    return Vocabulary(_words(headings), _levels(levels or {}), _words(beside), companies)


def _levels(table: Mapping[str, object]) -> dict[int, list[str]]:
    return {int(level): _words(words) for level, words in table.items()}


def _words(words: object) -> list[str]:
    if not isinstance(words, list | tuple) or not all(isinstance(word, str) for word in words):
        raise ValueError(f"{words!r} is not a list of words in square brackets")
    return list(words)
