"""Everything that a file and its libraries hold, to be found by a word."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from engine import shipped
from engine.reports.library import KINDS, defined, reports
from engine.reports.reference import about_option
from engine.running.batch import options_of
from engine.running.catalogue import modules_of
from engine.running.option_views import views_of
from engine.running.tools import tools_of
from engine.store.projection import Projection
from labels import fold

FEWEST_LETTERS_OF_PHRASE = 4  # With so many typed, the start of a listed phrase finds it.


class Topic(NamedTuple):
    """Something that a search can find, such as a variable, a table or an option."""

    kind: str
    name: str
    description: str
    more: str = ""  # Searched too.


class Fit(IntEnum):
    """How well a topic fits the words searched for, the best first."""

    NAMED = 0
    MEANT = 1  # A search.toml lists it for these words.
    OF_THE_KIND = 2
    NAME_BEGUN = 3
    DESCRIBED = 4
    PHRASE_BEGUN = 5
    MENTIONED = 6


class Search:
    """Finds topics by their own words, and by those that the search.toml files give for them."""

    def __init__(self, model: str, searched: Sequence[Topic]) -> None:
        self._topics = searched
        self._names = [_squeezed(topic.name) for topic in searched]
        self._shown = [fold(f"{topic.name} {topic.description}") for topic in searched]
        self._texts = [fold(" ".join(topic)) for topic in searched]
        shared = shipped.definitions("labels", "search.toml")
        self._usual_words = {_stem(word): usual for word, usual in shared["usual_words"].items()}
        self._meant: dict[str, list[int]] = {}  # By the key of a phrase, best first.
        positions = {(topic.kind, topic.name): index for index, topic in enumerate(searched)}
        for source in (shipped.of_model("search", model), shared):
            for phrases, names in source.get("meanings", {}).items():
                wanted = map(_kind_and_name, names)
                found = [positions[name] for name in wanted if name in positions]
                for key in dict.fromkeys(map(self._key, phrases.split(","))):
                    self._meant.setdefault(key, []).extend(found)

    def find(self, query: str) -> list[int]:
        """List the positions of the topics that fit every word, the best first."""
        if not query.strip():
            return list(range(len(self._topics)))
        fits: dict[int, Fit] = {}
        for fit, indexes in sorted(self._candidates(query).items()):
            for index in indexes:
                fits.setdefault(index, fit)
        return list(fits)

    def _candidates(self, query: str) -> dict[Fit, list[int]]:
        name, key, words = _squeezed(query), self._key(query), fold(query).split()
        names = list(enumerate(self._names)) if name else []
        is_begun = len(key) >= FEWEST_LETTERS_OF_PHRASE
        begun = [meant for phrase, meant in self._meant.items() if phrase.startswith(key)]
        return {
            Fit.NAMED: [index for index, its_name in names if its_name == name],
            Fit.MEANT: self._meant.get(key, []),
            Fit.OF_THE_KIND: [
                i for i, topic in enumerate(self._topics) if _stem(topic.kind) == key
            ],
            Fit.NAME_BEGUN: [index for index, its_name in names if its_name.startswith(name)],
            Fit.DESCRIBED: self._with_every_word(words, self._shown),
            Fit.PHRASE_BEGUN: [index for meant in begun for index in meant] if is_begun else [],
            Fit.MENTIONED: self._with_every_word(words, self._texts),
        }

    def _with_every_word(self, words: list[str], texts: list[str]) -> list[int]:
        """List the topics that each word means, or whose text has it in some form."""
        indexes = list(range(len(texts)))
        for word in words:
            forms = {word, _singular(word), self._usual(word)}
            meant = self._meant.get(self._key(word), [])
            indexes = [
                index
                for index in indexes
                if index in meant or any(form in texts[index] for form in forms)
            ]
        return indexes

    def _usual(self, word: str) -> str:
        return str(self._usual_words.get(_stem(word), word))

    def _key(self, phrase: str) -> str:
        """Reduce a phrase to what its spellings, its singular and its plural have in common."""
        return _stem(_squeezed(" ".join(map(self._usual, fold(phrase).split()))))


def _kind_and_name(listed: str) -> tuple[str, str]:
    """Read an item of a search.toml, such as "table RATES". A bare name is a variable."""
    kind, space, name = listed.partition(" ")
    return (kind, name) if space else ("variable", listed)


def _squeezed(text: str) -> str:
    """Keep only the letters and digits, so that RES_COST and Res cost are RESCOST."""
    return re.sub(r"[\W_]", "", fold(text))


def _singular(word: str) -> str:
    """Take the ending off an English plural. A short word keeps it."""
    return re.sub(r"(?<=...)ies$", "y", re.sub(r"(?<=...)(?<!ie)s$", "", word))


def _stem(word: str) -> str:
    """Cut a word to what it shares with its plural, as class does with classes."""
    return re.sub("ies$", "y", word).rstrip("es") or word


def search(file: Projection, query: str, others: Sequence[Topic] = ()) -> list[Topic]:
    """Find those of a file's topics, and of some others, that fit the words, the best first."""
    searched = [*others, *topics(file)]
    return [searched[index] for index in Search(file.model.name, searched).find(query)]


def topics(file: Projection) -> list[Topic]:
    """List a file's variables, tables, graphs, reports, modules, options and tools."""
    return list(_topics(file))


def _topics(file: Projection) -> Iterator[Topic]:
    model = file.model
    for name, variable in file.variables.items():
        yield Topic("variable", name, variable.description, variable.help)
    for kind in KINDS:
        for name, definition in defined(model.name, kind).items():
            more = " ".join((*definition.variables, *definition.notes))
            yield Topic(kind, name, definition.title, more)
    for name, report in reports(file).items():
        yield Topic("report", name, report.title)
    for name, module in modules_of(model).items():
        yield Topic("module", name, module.purpose)
    views = views_of(model).values()
    for key, option in options_of(file).items():
        other_names = [view.name for view in views if view.option == key]
        yield Topic("option", key, option.question, " ".join(about_option(option) + other_names))
    for name, tool in tools_of(model).items():
        yield Topic("tool", name, tool.purpose)
