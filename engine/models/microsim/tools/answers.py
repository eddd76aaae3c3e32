"""Answers that several tools need."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.refusal import Refusal
from engine.running.options import Answer, FileName, WholeNumber
from labels import Dimension


def year_option(name: str, question: str, help: str) -> WholeNumber:
    return WholeNumber(name, question, 1700, 2300, help=help)


def year_within(period: Dimension, answers: Mapping[str, Any], name: str, otherwise: int) -> int:
    year = int(answers[name] or otherwise)
    if year not in period.levels:
        raise Refusal(
            f"{name} is {year}, and the file's years are {period.outline()}. Choose one of them."
        )
    return year


@dataclass(frozen=True)
class NeededFile(FileName):
    """It has no default, so the question is asked again at once."""

    def parse(self, text: str) -> Answer:
        if (answer := super().parse(text)) is None:
            raise ValueError("No file was named. Give one")
        return answer

    def show(self, answer: Answer) -> str:
        return "" if answer is None else str(answer)
