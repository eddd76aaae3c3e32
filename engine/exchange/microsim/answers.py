"""Answers that several tools need."""

from collections.abc import Mapping
from typing import Any

from engine.modules.options import WholeNumber
from engine.refusal import Refusal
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


def named_file(answers: Mapping[str, Any]) -> str:
    if answers["file"] is None:
        raise Refusal("No file was named. Give one, as in file=NAME.")
    return str(answers["file"])
