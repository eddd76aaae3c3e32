"""The questions with which the review of an import asks for each choice."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.importing import questions
from engine.importing.choices import DECIMAL_MARKS, HEADINGS, SECTIONS, SHEETS, SKIP, TOTAL, Choices
from engine.notation.numbers import DecimalMark, parse_number
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import Question, choose
from hostui.app.views.view import Asking
from labels import fold
from labels.messages import plural, say

AUTO = "auto"


class ImportSetting(NamedTuple):
    """How the review shows one of the choices, and asks for it."""

    label: str
    help: str
    question: str
    topic: str = ""  # The line of `Imported.understood` that shows how it came out.


# By the field of Choices.
SETTINGS = {
    "sheet": ImportSetting("Sheet", "The sheet of a workbook (--sheet).", "Sheet?", topic="Sheet"),
    "cells": ImportSetting(
        "Cells", "The table with its headings, such as A5:H40 (--cells).", "Cells?", topic="Table"
    ),
    "value": ImportSetting(
        "Values",
        "A heading, some of its words, or letters such as C:H (--value).",
        "Values?",
        topic="Values",
    ),
    "only": ImportSetting(
        "Only", "Keep the rows of one indicator, section or level (--only).", "Only?"
    ),
    "labels": ImportSetting(
        "Labels", "Read a text as a level, a number, total or skip (--label).", "Which text?"
    ),
    "sum": ImportSetting(
        "Add up",
        "Add up rows for one cell, such as a district's schools (--sum).",
        "Add up rows for one cell, such as a district's schools?",
    ),
    "sum_over": ImportSetting(
        "Add up over", "Add up only rows that differ in this column (--sum-over).", "Which column?"
    ),
    "add_levels": ImportSetting(
        "New levels",
        "Accept new regions or grades (--add-levels).",
        "Accept new regions or grades?",
    ),
    "decimal": ImportSetting(
        "Decimal mark", "Where 1.234 could be either (--decimal).", "Decimal mark?"
    ),
    "rates": ImportSetting("Rates", "Whether 12% is written 12 or 0.12 (--rates).", "Rates?"),
    "scale": ImportSetting("Scale", "1000 for figures in thousands (--scale).", "Scale?"),
    "encoding": ImportSetting(
        "Encoding", "Of a text file, such as cp1251 (--encoding).", "Encoding?", topic="Text"
    ),
}
PLACE_MEANINGS = {
    HEADINGS: "Across the top",
    SECTIONS: "In titles or rows of their own",
    SHEETS: "A sheet for each",
}


def ask_answer(open_questions: Sequence[questions.Question]) -> Asking[questions.Answer]:
    """Ask the first of the open questions.

    There is no default: an Enter that was meant to store must not answer for the user.
    """
    text, answers = open_questions[0]
    numbered = {str(number): each for number, each in enumerate(answers, 1)}
    lines = {number: f"{each.flags}  {each.meaning}".rstrip() for number, each in numbered.items()}

    def matching(typed: str) -> Mapping[str, str]:
        if typed in lines:
            return {typed: lines[typed]}
        return {number: line for number, line in lines.items() if fold(typed) in fold(line)}

    def accept(typed: str) -> questions.Answer:
        if not typed or len(found := matching(typed)) != 1:
            raise ValueError("Type the number of an answer, or choose it with the arrows")
        return numbered[next(iter(found))]

    title = plural(
        len(open_questions),
        "IMPORT  {count} question is open",
        "IMPORT  {count} questions are open",
    )
    answer = yield from Question(
        title, "Which is true?", accept, about=[text], offers=matching
    ).ask()
    if not answer.blank:
        return answer
    question = say("What is {blank}, in {flags}?", blank=answer.blank, flags=answer.flags)
    asked = Question(title, question, _not_empty, about=[text])
    return answer.filled((yield from asked.ask()))


def ask_where(dimension: str, places: Sequence[str], choices: Choices) -> Asking[Choices]:
    """Ask where a dimension is in the source, or for its one level. Return the new choices."""
    places = list(dict.fromkeys(places))
    one_level = PickerEntry("one level", "All of it is for a level that you give")
    automatic = PickerEntry(AUTO, "As the source shows")
    entries = [one_level, automatic]
    entries += [PickerEntry(place, PLACE_MEANINGS.get(place, "This column")) for place in places]
    position = yield from pick(say("IMPORT  Where is {dimension}?", dimension=dimension), entries)
    levels = _without(choices.at, dimension)
    columns = _without(choices.columns, dimension)
    if entries[position] is one_level:
        question = say("Which level of {dimension}?", dimension=dimension)
        levels[dimension] = yield from Question("IMPORT", question, _not_empty).ask()
    elif entries[position] is not automatic:
        columns[dimension] = places[position - 2]
    return replace(choices, at=levels, columns=columns)


def ask_label(labels: Mapping[str, str]) -> Asking[dict[str, str]]:
    """Ask for a text, and what it means. Return the new labels."""
    about = ["As it is written in the source. SEX:1 is the label 1 of SEX alone."]
    text = yield from Question("IMPORT", SETTINGS["labels"].question, _not_empty, about=about).ask()
    question = say("What does {text!r} mean?", text=text)
    about = ["Type a level or a number, or choose a word."]
    meaning = yield from ask_text(question, about, offers=(TOTAL, SKIP))
    new_labels = _without(labels, text)
    if meaning:
        new_labels[text] = meaning
    return new_labels


def ask_decimal_mark() -> Asking[DecimalMark | None]:
    """Ask for the decimal mark. None leaves it to the figures."""
    answers = {"point": "1,234.5", "comma": "1.234,5", AUTO: "as the figures show"}
    word = yield from choose("IMPORT", SETTINGS["decimal"].question, answers, AUTO)
    return DECIMAL_MARKS.get(word)


def ask_rates() -> Asking[str | None]:
    """Ask how rates are written. None leaves it to the figures."""
    answers = {"percent": "12 is 12%", "proportion": "0.12 is 12%", AUTO: "as the figures show"}
    word = yield from choose("IMPORT", SETTINGS["rates"].question, answers, AUTO)
    return None if word == AUTO else word


def ask_scale() -> Asking[float | None]:
    """Ask what to multiply the figures by. None leaves it to the source."""
    setting = SETTINGS["scale"]
    about = [setting.help]
    return Question("IMPORT", setting.question, _read_scale, default=AUTO, about=about).ask()


def ask_text(question: str, about: Sequence[str], offers: Sequence[str]) -> Asking[str | None]:
    """Ask for a text, and offer those that contain what is typed. None leaves it to the source."""

    def matching(typed: str) -> Mapping[str, str]:
        return {offer: "" for offer in offers if typed.casefold() in offer.casefold()}

    def accept(text: str) -> str | None:
        return None if text == AUTO else text

    return Question(
        "IMPORT", question, accept, default=AUTO, about=about, offers=matching if offers else None
    ).ask()


def _read_scale(text: str) -> float | None:
    if text == AUTO:
        return None
    if (scale := parse_number(text)) <= 0:
        raise ValueError("Give a number above 0")
    return scale


def _not_empty(text: str) -> str:
    if not text:
        raise ValueError("Type it, or press Esc")
    return text


def _without(pairs: Mapping[str, str], key: str) -> dict[str, str]:
    return {name: text for name, text in pairs.items() if name != key}
