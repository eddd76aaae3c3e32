"""Import: what was understood, to be corrected by keyboard before anything is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from engine.files.blank_workbook import write_blank
from engine.importing.choices import DECIMAL_MARKS, ENDINGS, PLACES, SKIP, TOTAL, Choices, Doubt
from engine.importing.importer import Importer
from engine.importing.report import Imported
from engine.notation.numbers import parse_number
from engine.progress import Progress
from engine.refusal import Refusal
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus.printing import ask_output
from hostui.app.views.form import Field, Form
from hostui.app.views.lines import Line, Style, paragraph
from hostui.app.views.menu import Item
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path, existing
from hostui.app.views.picker import Entry, pick
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Asking, Dialogue, Done, Outcome
from hostui.app.views.work import Cancelled, work

AUTO, ALL = "auto", "all"
SETTINGS = {
    "sheet": ("Sheet", "The sheet of a workbook (--sheet)."),
    "cells": ("Cells", "The table with its headings, such as A5:H40 (--cells)."),
    "value": ("Values", "A heading, some of its words, or letters such as C:H (--value)."),
    "only": ("Only", "Keep the rows of one indicator, section or level (--only)."),
    "labels": ("Labels", "Read a text as a level, a number, total or skip (--label)."),
    "sum": ("Add up", "Add up rows for one cell, such as a district's schools (--sum)."),
    "add_levels": ("New levels", "Accept new regions or grades (--add-levels)."),
    "decimal": ("Decimal mark", "Where 1.234 could be either (--decimal)."),
    "rates": ("Rates", "Whether 12% is written 12 or 0.12 (--rates)."),
    "scale": ("Scale", "1000 for figures in thousands (--scale)."),
    "encoding": ("Encoding", "Of a text file, such as cp1251 (--encoding)."),
}
WORDS = {
    "decimal": {"point": "1,234.5", "comma": "1.234,5"},
    "rates": {"percent": "12 is 12%", "proportion": "0.12 is 12%"},
}


def import_(desk: Desk, variable: Variable) -> Dialogue:
    title = f"IMPORT  {variable.name}  {variable.description}"
    path = yield from ask_path(title, "From which file?", existing, ENDINGS)
    review = Review(desk.file, variable, path)
    yield from review.try_out(recalling=True)
    return review


def blank(desk: Desk, variable: Variable) -> Dialogue:
    at = {}
    for dimension in desk.file.dimensions_of(variable):
        if dimension.count > 1 and dimension.kind in ("time", "named"):
            spans = ", or FIRST..LAST" * dimension.is_numeric
            about = [f"Give one level{spans}. The file has {dimension.outline()}."]
            question = Question(
                "BLANK WORKBOOK", f"For which {dimension.name}?", str, default=ALL, about=about
            )
            at[dimension.name] = yield from question.ask()
    chosen = {name: text for name, text in at.items() if text != ALL}
    path = yield from ask_output(desk, "Write which workbook?", variable.name.lower(), (".xlsx",))
    return (
        yield from work(
            "BLANK WORKBOOK",
            lambda _: write_blank(desk.file, variable.name, path, chosen, overwrite=True),
        )
    )


class Review(Form):
    """The first line is the outcome: Enter there stores it, or answers what is in doubt."""

    def __init__(self, file: Projection, variable: Variable, path: str) -> None:
        actions = [
            Item("Store", "Import the figures as shown", self._store),
            Item("Report", "Read all that was understood", self._report),
            Item("Again", "Read the file again, after correcting it", self._again),
            Item("Forget", "Take back all corrections, the remembered ones too", self._forget),
        ]
        about = [
            "Nothing is stored until you say so. Corrections are remembered for next year's file."
        ]
        super().__init__(
            f"IMPORT  {variable.name} from {path}", self._fields, actions, self._preview, about
        )
        self._variable, self._importer = variable, Importer(file, variable, path)
        self._choices = Choices()
        self._found: Imported | Refusal = Refusal()

    def keys(self) -> str:
        enter = (
            "change" if self.cursor else "store" if isinstance(self._found, Imported) else "mend"
        )
        return f"Arrows  Enter: {enter}  S: store  R: report  A: again  F: forget  Esc: back"

    def try_out(self, *, recalling: bool = False) -> Asking[None]:
        def attempt(watch: Progress) -> Imported:
            if recalling:
                self._choices = self._importer.recall(self._choices, watch)
            return self._importer.run(self._choices, dry_run=True, progress=watch)

        try:
            self._found = yield from work("IMPORT", attempt)
        except Cancelled as cancelled:
            self._found = cancelled
            raise
        except Refusal as refusal:
            self._found = refusal

    def _store(self) -> Dialogue:
        if isinstance(self._found, Refusal):
            return "Nothing can be stored yet. Press Enter on the first line to mend it."
        done = yield from work(
            "IMPORT", lambda watch: self._importer.run(self._choices, dry_run=False, progress=watch)
        )
        return Done(f"Imported {done.summary}")

    def _report(self) -> Outcome:
        flags = self._choices.as_flags()
        return Pager(
            self.title, [*str(self._found).split("\n"), *["", f"As flags: {flags}"] * bool(flags)]
        )

    def _forget(self) -> Dialogue:
        self._choices = Choices(afresh=True)
        return self._choose()

    def _preview(self, columns: int, rows: int) -> list[Line]:
        if isinstance(found := self._found, Refusal):
            lines = paragraph(str(found), columns, Style.TROUBLE)
        else:
            notes = sorted(
                found.notes, key=lambda note: not note.startswith(("Mismatch", "Overwrites"))
            )
            texts = [f"First: {found.understood['First']}", *notes]
            lines = [line for text in texts for line in paragraph(text, columns, indent="  ")]
        return lines if len(lines) <= rows else [*lines[: rows - 1], "... R shows the rest."]

    def _fields(self) -> list[Field]:
        found, choices, variable = self._found, self._choices, self._variable
        understood = found.understood if isinstance(found, Imported) else {}
        if isinstance(found, Imported):
            fields = [
                Field(
                    "Store", found.counts, "Enter stores this. Go down to correct it.", self._store
                )
            ]
        elif isinstance(found, Doubt):
            fields = [
                Field(
                    "Not yet",
                    "a question is open",
                    "Enter answers it.",
                    lambda: self._mend(found.choice, found.about),
                )
            ]
        else:
            fields = [
                Field(
                    "Not yet", "see below", "Correct the file. Enter reads it again.", self._again
                )
            ]
        for name in variable.dimensions:
            said = choices.columns.get(name) or choices.at.get(name) or AUTO
            about = f"Where {name} is in the source (--map), or its one level (--at)."
            fields.append(
                Field(name, understood.get(name, said), about, partial(self._dimension, name))
            )
        seen = {"sheet": "Sheet", "cells": "Table", "value": "Values", "encoding": "Text"}
        needless = {
            "rates": not variable.is_rate,
            "sum": not variable.is_count,
            "scale": variable.is_text,
        }
        needless |= {"sheet": "Text" in understood, "encoding": "Sheet" in understood}
        for key, (label, about) in SETTINGS.items():
            if not needless.get(key):
                shown = understood.get(seen.get(key, "")) or _shown(getattr(choices, key))
                fields.append(Field(label, shown, about, partial(self._mend, key)))
        return fields

    def _again(self) -> Dialogue:
        self._importer.forget_source()
        return self._choose()

    def _choose(self, **changes: Any) -> Dialogue:
        self._choices = replace(self._choices, **changes)
        yield from self.try_out()
        self.cursor = 0 if isinstance(self._found, Doubt) else self.cursor
        return None

    def _offers(self, key: str, about: str = "") -> Sequence[str]:
        found = self._found
        if (
            isinstance(found, Doubt)
            and (found.choice, found.about) == (key, about)
            and found.offers
        ):
            return found.offers
        others = {"sheet": self._importer.sheets, "value": self._importer.headings}
        return [*self._importer.headings, *PLACES] if key == "columns" else others.get(key, ())

    def _mend(self, key: str, about: str = "") -> Dialogue:
        choices, answer = self._choices, None
        if key in ("columns", "at"):
            return (yield from self._dimension(about))
        if key in ("sum", "add_levels"):
            # An Enter that was meant to store must not add up two rows unasked.
            question = f"{SETTINGS[key][1].partition(' (')[0]}?"
            is_on = not getattr(choices, key) and (
                self.cursor > 0 or (yield from confirm("IMPORT", question))
            )
            return (yield from self._choose(**{key: is_on}))
        if key == "labels":
            return (yield from self._label(about))
        label, help = SETTINGS[key]
        if key in WORDS:
            word = yield from choose(
                "IMPORT", f"{label}?", {**WORDS[key], AUTO: "as the figures show"}, AUTO
            )
            answer = None if word == AUTO else DECIMAL_MARKS.get(word, word)
            return (yield from self._choose(**{key: answer}))
        answer = yield from _ask(
            f"{label}?", [help, *self._trouble()], self._offers(key, about), key == "scale"
        )
        if key == "only":
            kept = [item for item in choices.only if item != about]
            return (yield from self._choose(only=[*kept, answer] if answer else ()))
        return (
            yield from self._choose(
                **{key: answer and parse_number(answer) if key == "scale" else answer}
            )
        )

    def _trouble(self) -> list[str]:
        return [str(self._found)] * isinstance(self._found, Doubt)

    def _dimension(self, name: str) -> Dialogue:
        places = list(dict.fromkeys(self._offers("columns", name)))
        meanings = dict(
            zip(
                PLACES,
                ("Across the top", "In titles or rows of their own", "A sheet for each"),
                strict=True,
            )
        )
        entries = [
            Entry("one level", "All of it is for a level that you give"),
            Entry(AUTO, "As the source shows"),
            *(Entry(place, meanings.get(place, "This column")) for place in places),
        ]
        position = yield from pick(f"IMPORT  Where is {name}?", entries)
        at, columns = (_without(pairs, name) for pairs in (self._choices.at, self._choices.columns))
        if position == 0:
            at[name] = yield from Question("IMPORT", f"Which level of {name}?", _filled).ask()
        elif position > 1:
            columns[name] = places[position - 2]
        return (yield from self._choose(at=at, columns=columns))

    def _label(self, text: str) -> Dialogue:
        if not text:
            about = ["As it is written in the source. SEX:1 is the label 1 of SEX alone."]
            text = yield from Question("IMPORT", "Which text?", _filled, about=about).ask()
        about = ["Type a level or a number, or choose a word.", *self._trouble()]
        meaning = yield from _ask(f"What does {text!r} mean?", about, (TOTAL, SKIP))
        labels = _without(self._choices.labels, text) | ({text: meaning} if meaning else {})
        return (yield from self._choose(labels=labels))


def _ask(
    question: str, about: Sequence[str], offers: Sequence[str], is_number: bool = False
) -> Asking[str | None]:
    def fitting(typed: str) -> Mapping[str, str]:
        return {offer: "" for offer in offers if typed.casefold() in offer.casefold()}

    def accept(text: str) -> str | None:
        if is_number and text != AUTO and parse_number(text) <= 0:
            raise ValueError("Give a number above 0")
        return None if text == AUTO else text

    return Question(
        "IMPORT", question, accept, default=AUTO, about=about, offers=fitting if offers else None
    ).ask()


def _filled(text: str) -> str:
    if not text:
        raise ValueError("Type it, or press Esc")
    return text


def _without(pairs: Mapping[str, str], key: str) -> dict[str, str]:
    return {name: text for name, text in pairs.items() if name != key}


def _shown(choice: object) -> str:
    if isinstance(choice, bool):
        return "yes" if choice else "no"
    if isinstance(choice, Mapping):
        return ", ".join(f"{text}={meaning}" for text, meaning in choice.items())
    if isinstance(choice, list | tuple):
        return ", ".join(choice) or ALL
    words = {mark: word for word, mark in DECIMAL_MARKS.items()}
    return AUTO if choice is None else words.get(str(choice), str(choice).removesuffix(".0"))  # type: ignore[call-overload]
