"""The options that several tools have, and the checks on their answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.refusal import Refusal
from engine.running.options import YES_OR_NO, Answer, Choice, FileName, WholeNumber
from labels import Dimension
from labels.messages import say

REPLICATE = WholeNumber("replicate", "Of which replicate?", lowest=1, highest=200, default=1)
REPLACE = Choice("replace", "Replace what is there under that name?", YES_OR_NO, default="no")


def year_option(name: str, question: str, help: str) -> WholeNumber:
    return WholeNumber(name, question, lowest=1700, highest=2300, help=help)


def year_within(period: Dimension, answers: Mapping[str, Any], option: str, default: int) -> int:
    """Return the year that answers an option. Refuse one that the file does not have."""
    year = int(answers[option] or default)
    if year not in period.levels:
        raise Refusal(
            say(
                "{option} is {year}, and the file's years are {years}. Choose one of them.",
                option=option,
                year=year,
                years=period.outline(),
            )
        )
    return year


@dataclass(frozen=True)
class RequiredFile(FileName):
    """A file that must be named. With no answer, the question is asked again at once."""

    def parse(self, text: str) -> Answer:
        if (answer := super().parse(text)) is None:
            raise ValueError("No file was named. Give one")
        return answer

    def show(self, answer: Answer) -> str:
        return "" if answer is None else str(answer)
