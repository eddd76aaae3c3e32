"""Reading a Modgen parameter file.

It has the form `parameters { type Name[DIM] = { v, (3) v, (2) { v, v } }; };`.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine.refusal import Refusal

MOST_VALUES = 20_000_000  # In the whole file, with its repeats written out.
DEEPEST = 20

_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\n]*|/\*.*?(?:\*/|\Z))|(?P<value>"[^"\n]*"|[\w.+-]+)|(?P<mark>.)', re.DOTALL
)


class Parameter(NamedTuple):
    name: str
    line: int
    dimensions: tuple[str, ...]
    values: list[str]  # The last dimension runs fastest.


def read_parameters(source: str, text: str) -> dict[str, Parameter]:
    return {parameter.name: parameter for parameter in _Parser(source, text).parameters()}


class _Parser:
    def __init__(self, source: str, text: str) -> None:
        self._source, self._line, self._room = source, 1, MOST_VALUES
        self._tokens = self._scan(text)
        self._next, self._is_value = next(self._tokens)

    def parameters(self) -> Iterator[Parameter]:
        lines: dict[str, int] = {}
        while self._next or not lines:
            self._expect("parameters", "{")
            while not self._take("}"):
                self._value("a type, such as double")
                line, name = self._line, self._value("a parameter's name")
                if name in lines:
                    raise self._fault(f"{name} was given on line {lines[name]} already")
                lines[name], dimensions = line, []
                while self._take("["):
                    dimensions.append(self._value("a dimension"))
                    self._expect("]")
                self._expect("=")
                yield Parameter(name, line, tuple(dimensions), self._item(0))
                self._expect(";")
            self._take(";")

    def _item(self, depth: int) -> list[str]:
        if depth > DEEPEST:
            raise self._fault(f"the braces go more than {DEEPEST} deep")
        repeats = 1
        if self._take("("):
            if not (self._next.isdecimal() and len(self._next) < 10):
                raise self._unexpected("a number of repeats")
            repeats = int(self._value(""))
            self._expect(")")
        if self._take("{"):
            values = []
            while not self._take("}"):
                values += self._item(depth + 1)
                if self._next != "}":
                    self._expect(",")
        else:
            values = [self._value("a value")]
        self._room -= len(values) * max(repeats - 1, 0)
        if self._room < 0:
            raise self._fault(f"the repeats make more than {MOST_VALUES:,} values")
        return values * repeats

    def _scan(self, text: str) -> Iterator[tuple[str, bool]]:
        for match in _TOKEN.finditer(text):
            if match["skip"]:
                self._line += match["skip"].count("\n")
            else:
                yield match[0], bool(match["value"])
        while True:
            yield "", False

    def _take(self, token: str) -> bool:
        if found := self._next == token:
            self._next, self._is_value = next(self._tokens)
        return found

    def _expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self._take(token):
                raise self._unexpected(repr(token))

    def _value(self, what: str) -> str:
        if not self._is_value:
            raise self._unexpected(what)
        token = self._next
        self._take(token)
        return token

    def _unexpected(self, wanted: str) -> Refusal:
        found = repr(self._next[:40]) if self._next else "the end of the file"
        return self._fault(f"{wanted} was expected, and {found} came")

    def _fault(self, cause: str) -> Refusal:
        return Refusal(
            f"{self._source}, line {self._line}: {cause}. Correct it, or name a parameter file "
            "that DYNAMIS-POP saved."
        )
