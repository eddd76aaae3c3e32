"""Reading a Modgen parameter file.

It has the form `parameters { type Name[DIM] = { v, (3) v, (2) { v, v } }; };`, in which a number
in round brackets repeats what follows it.
"""

import codecs
import re
from collections.abc import Iterator
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from engine.refusal import Refusal
from labels.messages import say
from labels.text import excerpt

MOST_MEGABYTES = 20
MOST_BYTES = MOST_MEGABYTES * 2**20
MOST_VALUES = 20_000_000  # In the whole file, with its repeats written out.
MOST_DIGITS = 9  # In a number of repeats.
DEEPEST = 20  # Braces within braces.
DOS_END_OF_FILE = "\x1a"

TOKEN = re.compile(
    r"""
      (?P<skip> \s+ | //[^\n]* | /\*.*?(?:\*/|\Z) )  # Space, or a comment of either kind.
    | (?P<word> "[^"\n]*" | [\w.+-]+ )               # A string, a name or a number.
    | .                                              # A mark, such as a brace.
    """,
    re.DOTALL | re.VERBOSE,
)


class ModgenParameter(NamedTuple):
    """A parameter as a file gives it, with its values still as text."""

    name: str
    source: str
    line: int
    dimensions: tuple[str, ...]
    values: list[str]  # The last dimension runs fastest.

    @property
    def place(self) -> str:
        """Where it stands, for a refusal."""
        return say("{file}, line {line}, {name}", file=self.source, line=self.line, name=self.name)


def read_text(path: Path) -> str:
    """Read a parameter file's text, whichever system wrote it."""
    try:
        with path.open("rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise Refusal(
            say("Cannot read {path}: {cause}. Check the name.", path=path, cause=error.strerror)
        ) from None
    if len(data) > MOST_BYTES:
        raise Refusal(
            say(
                "{path} is larger than {megabytes} MB. Name a parameter file.",
                path=path,
                megabytes=MOST_MEGABYTES,
            )
        )
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Only comments and file names hold other letters than ASCII's, and neither is used.
    text = data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    return re.sub(r"\r\n?", "\n", text).removesuffix(DOS_END_OF_FILE)


def read_parameters(source: str, text: str) -> dict[str, ModgenParameter]:
    """Read every parameter of a text. `source` names its file in a refusal."""
    parser = _ModgenParser(source, text)
    try:
        return parser.read_file()
    except ValueError as error:
        raise Refusal(
            say(
                "{file}, line {line}: {cause}. Correct it, or name a parameter file that "
                "DYNAMIS-POP saved.",
                file=source,
                line=parser.token.line,
                cause=error,
            )
        ) from None


class _ModgenToken(NamedTuple):
    text: str  # Empty at the end of the file.
    line: int
    is_word: bool


class _Expected(Enum):
    """What a word stands for, at its place in the file."""

    TYPE = auto()
    NAME = auto()
    DIMENSION = auto()
    REPEATS = auto()
    VALUE = auto()


class _ModgenParser:
    """A parser that looks one token ahead. At a fault it raises ValueError, with the cause."""

    def __init__(self, source: str, text: str) -> None:
        self._source = source
        self._tokens = _tokens(text)
        self.token = next(self._tokens)
        self._parameters: dict[str, ModgenParameter] = {}
        self._repeated_values = 0

    def read_file(self) -> dict[str, ModgenParameter]:
        """Read blocks of parameters to the end of the file. It must have a parameter."""
        while self.token.text or not self._parameters:
            self._expect("parameters")
            self._expect("{")
            while not self._take("}"):
                parameter = self._parameter()
                self._parameters[parameter.name] = parameter
            self._take(";")
        return self._parameters

    def _parameter(self) -> ModgenParameter:
        self._word(_Expected.TYPE)
        line = self.token.line
        name = self._word(_Expected.NAME)
        if name in self._parameters:
            earlier = self._parameters[name].line
            raise ValueError(
                say("{name} was given on line {line} already", name=name, line=earlier)
            )
        dimensions = []
        while self._take("["):
            dimensions.append(self._word(_Expected.DIMENSION))
            self._expect("]")
        self._expect("=")
        values = self._values(depth=0)
        self._expect(";")
        return ModgenParameter(
            name=name, source=self._source, line=line, dimensions=tuple(dimensions), values=values
        )

    def _values(self, depth: int) -> list[str]:
        """Read one value or a list in braces, with its repeats written out."""
        if depth > DEEPEST:
            raise ValueError(say("the braces go more than {depth} deep", depth=DEEPEST))
        repeats = self._repeats()
        if self._take("{"):
            values = []
            while not self._take("}"):
                values += self._values(depth + 1)
                if self.token.text != "}":
                    self._expect(",")
        else:
            values = [self._word(_Expected.VALUE)]
        self._repeated_values += len(values) * max(repeats - 1, 0)
        if self._repeated_values > MOST_VALUES:
            raise ValueError(say("the repeats make more than {most:,} values", most=MOST_VALUES))
        return values * repeats

    def _repeats(self) -> int:
        """Read a number of repeats such as (3). With none, it is 1."""
        if not self._take("("):
            return 1
        if not self.token.text.isdecimal() or len(self.token.text) > MOST_DIGITS:
            raise ValueError(_word_was_expected(_Expected.REPEATS, self.token.text))
        repeats = int(self._advance())
        self._expect(")")
        return repeats

    def _word(self, expected: _Expected) -> str:
        """Read a string, a name or a number."""
        if not self.token.is_word:
            raise ValueError(_word_was_expected(expected, self.token.text))
        return self._advance()

    def _expect(self, text: str) -> None:
        """Pass a token that must come next."""
        if not self._take(text):
            raise ValueError(_text_was_expected(text, self.token.text))

    def _take(self, text: str) -> bool:
        """Pass a token if it comes next, and tell whether it did."""
        if self.token.text != text:
            return False
        self._advance()
        return True

    def _advance(self) -> str:
        """Pass the token, and return its text."""
        text = self.token.text
        self.token = next(self._tokens)
        return text


def _tokens(text: str) -> Iterator[_ModgenToken]:
    """Split a text into words and marks, and then an empty token for its end."""
    line = 1
    for match in TOKEN.finditer(text):
        if match["skip"]:
            line += match["skip"].count("\n")
        else:
            yield _ModgenToken(match[0], line, is_word=bool(match["word"]))
    yield _ModgenToken("", line, is_word=False)


def _text_was_expected(expected: str, found: str) -> str:
    if not found:
        return say("{expected!r} was expected, and the end of the file came", expected=expected)
    return say(
        "{expected!r} was expected, and {found!r} came",
        expected=expected,
        found=excerpt(found),
    )


def _word_was_expected(expected: _Expected, found: str) -> str:
    if not found:
        return {
            _Expected.TYPE: "a type, such as double was expected, and the end of the file came",
            _Expected.NAME: "a parameter's name was expected, and the end of the file came",
            _Expected.DIMENSION: "a dimension was expected, and the end of the file came",
            _Expected.REPEATS: "a number of repeats was expected, and the end of the file came",
            _Expected.VALUE: "a value was expected, and the end of the file came",
        }[expected]
    found = excerpt(found)
    match expected:
        case _Expected.TYPE:
            return say("a type, such as double was expected, and {found!r} came", found=found)
        case _Expected.NAME:
            return say("a parameter's name was expected, and {found!r} came", found=found)
        case _Expected.DIMENSION:
            return say("a dimension was expected, and {found!r} came", found=found)
        case _Expected.REPEATS:
            return say("a number of repeats was expected, and {found!r} came", found=found)
        case _Expected.VALUE:
            return say("a value was expected, and {found!r} came", found=found)
