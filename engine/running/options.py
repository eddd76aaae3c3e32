"""The kinds of option that a module can declare. Each reads and shows its own answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

from engine.notation.numbers import full_precision, parse_number
from engine.running.run import Run
from labels.messages import listing, say
from labels.text import excerpt

Answer: TypeAlias = str | int | float | None
Condition: TypeAlias = Callable[[Run], bool]

UNSET = "auto"
YES_OR_NO = {"yes": "", "no": ""}
_OTHER_WORDS = {"true": "yes", "on": "yes", "1": "yes", "false": "no", "off": "no", "0": "no"}
_MOST_DIGITS = 18  # Of a whole number, so that it fits in 64 bits.
_MOST_YEAR_DIGITS = 9


def always(_: Run) -> bool:
    return True


@dataclass(frozen=True, eq=False, repr=False)
class Option(ABC):
    """One of a module's or a tool's questions."""

    name: str
    question: str
    _: KW_ONLY
    default: Answer = None
    help: str = ""
    when: Condition = always  # It is asked, and counts, only when this holds.
    # A matter of this machine, such as the number of workers: never stored, and no cause to rerun.
    local: bool = False

    def parse(self, text: str) -> Answer:
        """Read an answer, or raise ValueError. No text, or "auto", gives the default."""
        text = text.strip()
        return self.default if text.casefold() in ("", UNSET) else self._parse(text)

    def show(self, answer: Answer) -> str:
        """Write an answer as text that `parse` reads back."""
        return UNSET if answer is None else str(answer)

    @abstractmethod
    def _parse(self, text: str) -> Answer: ...

    @abstractmethod
    def advice(self) -> str:
        """Say what may be answered, in a sentence."""


@dataclass(frozen=True, eq=False, repr=False)
class Choice(Option):
    choices: Mapping[str, str]  # Each with its meaning.

    def _parse(self, text: str) -> Answer:
        word = text.casefold()
        if self.choices == YES_OR_NO:
            word = _OTHER_WORDS.get(word, word)
        if word not in self.choices:
            raise ValueError(
                say(
                    "{text!r} is not {choices}",
                    text=excerpt(text),
                    choices=listing(self.choices, "or"),
                )
            )
        return word

    def advice(self) -> str:
        return say("Give {choices}.", choices=listing(self.choices, "or"))


class Proportion(Option):
    def _parse(self, text: str) -> Answer:
        if not 0 <= (value := parse_number(text)) <= 1:
            raise ValueError(
                say(
                    "{text!r} is not a proportion from 0 to 1, written as 0.05 or 5%",
                    text=excerpt(text),
                )
            )
        return value

    def show(self, answer: Answer) -> str:
        return f"{answer * 100:.12g}%" if isinstance(answer, float | int) else super().show(answer)

    def advice(self) -> str:
        return "Give a proportion from 0 to 1, written as 0.05 or 5%."


@dataclass(frozen=True, eq=False, repr=False)
class WholeNumber(Option):
    lowest: int
    highest: int

    def _parse(self, text: str) -> Answer:
        digits = text.removeprefix("-")
        is_whole = digits.isdecimal() and len(digits) <= _MOST_DIGITS
        if not (is_whole and self.lowest <= int(text) <= self.highest):
            raise ValueError(
                say(
                    "{text!r} is not a whole number from {lowest} to {highest}",
                    text=excerpt(text),
                    lowest=self.lowest,
                    highest=self.highest,
                )
            )
        return int(text)

    def advice(self) -> str:
        return say(
            "Give a whole number from {lowest} to {highest}.",
            lowest=self.lowest,
            highest=self.highest,
        )


@dataclass(frozen=True, eq=False, repr=False)
class Number(Option):
    lowest: float
    highest: float

    def _parse(self, text: str) -> Answer:
        if not self.lowest <= (value := parse_number(text)) <= self.highest:
            raise ValueError(
                say(
                    "{text!r} is not a number from {lowest:g} to {highest:g}",
                    text=excerpt(text),
                    lowest=self.lowest,
                    highest=self.highest,
                )
            )
        return value

    def show(self, answer: Answer) -> str:
        return full_precision(answer) if isinstance(answer, float) else super().show(answer)

    def advice(self) -> str:
        return say(
            "Give a number from {lowest:g} to {highest:g}.",
            lowest=self.lowest,
            highest=self.highest,
        )


class Numbers(Option):
    """A list of numbers. The answer is text, which `numbers_in` reads."""

    def _parse(self, text: str) -> Answer:
        try:
            return ",".join(map(full_precision, numbers_in(text)))
        except ValueError:
            raise ValueError(
                say(
                    "{text!r} is not numbers with commas between them, such as 3,2,1.5",
                    text=excerpt(text),
                )
            ) from None

    def advice(self) -> str:
        return "Give numbers with commas between them, such as 3,2,1.5."


def numbers_in(answer: str) -> list[float]:
    return [parse_number(part) for part in answer.strip("[]()").replace(",", " ").split()]


@dataclass(frozen=True, eq=False, repr=False)
class Text(Option):
    hint: str = "Give any text."

    def _parse(self, text: str) -> Answer:
        return text

    def advice(self) -> str:
        return self.hint


@dataclass(frozen=True, eq=False, repr=False)
class FileName(Text):
    """The name of a file. The menus offer the files that have these endings."""

    hint: str = "Give the name of a file."
    endings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class LinkedFile(FileName):
    """The projection file that these variables are taken from."""

    hint: str = "Give the name of another projection file, or none to use this file's own figures."
    endings: tuple[str, ...] = (".host",)
    variables: tuple[str, ...] = ()
    asked_with: str = ""  # Run asks only once this variable has figures.

    def _parse(self, text: str) -> Answer:
        return None if text.casefold() in ("none", "no") else text

    def show(self, answer: Answer) -> str:
        return "none" if answer is None else str(answer)


class Period(Option):
    """A year, as a number. Other text is kept for the file's own PERIOD to recognise."""

    def _parse(self, text: str) -> Answer:
        return int(text) if text.isdecimal() and len(text) <= _MOST_YEAR_DIGITS else text

    def advice(self) -> str:
        return "Give a year, or in a file of months one such as 2030-06."
