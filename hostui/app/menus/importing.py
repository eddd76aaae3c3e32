"""Import: a form that shows what was understood, to be corrected before anything is stored."""

from dataclasses import replace
from functools import partial
from typing import Any

from engine.exchange.importing import DECIMAL_MARKS, Choices, import_file
from engine.exchange.sources import ENDINGS
from engine.refusal import Refusal
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.views.form import Field, Form
from hostui.app.views.lines import Line, Style, paragraph
from hostui.app.views.menu import Item
from hostui.app.views.paths import ask_path, existing
from hostui.app.views.question import Question, choose
from hostui.app.views.view import Asking, Dialogue, Done
from hostui.app.views.work import Cancelled, work

AUTO = "auto"


def import_(desk: Desk, variable: Variable) -> Dialogue:
    title = f"IMPORT  {variable.name}  {variable.description}"
    path = yield from ask_path(title, "From which file?", existing, ENDINGS)
    review = Review(desk.file, variable, path)
    yield from review.try_out()
    store = Item("Store", "Import the figures as shown", review.store)
    return Form(f"IMPORT  {variable.name} from {path}", review.fields, [store], review.preview)


class Review:
    def __init__(self, file: Projection, variable: Variable, path: str) -> None:
        self._file, self._variable = file, variable
        self._import = partial(import_file, file, variable.name, path)
        self._choices = Choices()
        self._finding = ("", Style.PLAIN)

    def try_out(self) -> Asking[None]:
        try:
            found = yield from work(
                "IMPORT", lambda watch: self._import(self._choices, dry_run=True, progress=watch)
            )
            self._finding = f"{found}\n\nPress S to store this.", Style.PLAIN
        except Cancelled:
            raise
        except Refusal as refusal:
            self._finding = str(refusal), Style.TROUBLE

    def store(self) -> Dialogue:
        done = yield from work("IMPORT", lambda watch: self._import(self._choices, progress=watch))
        return Done(f"Imported {done}")

    def preview(self, columns: int, rows: int) -> list[Line]:
        return paragraph(self._finding[0], columns, self._finding[1])

    def fields(self) -> list[Field]:
        choices = self._choices
        marks = {mark: word for word, mark in DECIMAL_MARKS.items()}
        fields = [
            self._text("Sheet (--sheet)", "sheet", "The sheet of a workbook."),
            self._text("Values (--value)", "value", "The heading of the column of values."),
        ]
        for name in self._variable.dimensions:
            fields += [
                self._pair(f"{name} column (--map)", "columns", name, "The heading of its column."),
                self._pair(f"{name} level (--at)", "at", name, "Its level, if it has no column."),
            ]
        new = "yes" if choices.add_levels else "no"
        mark = marks[choices.decimal] if choices.decimal else AUTO
        return [
            *fields,
            Field("New levels (--add-levels)", new, "Accept new regions or grades.", self._toggle),
            Field("Decimal mark (--decimal)", mark, "Where 1.234 could be either.", self._mark),
            self._text("Encoding (--encoding)", "encoding", "Of a text file, such as cp1251."),
        ]

    def _text(self, label: str, key: str, help: str) -> Field:
        def change() -> Dialogue:
            text = yield from _ask(label, getattr(self._choices, key), help)
            return (yield from self._choose(**{key: text}))

        return Field(label, getattr(self._choices, key) or AUTO, help, change)

    def _pair(self, label: str, key: str, dimension: str, help: str) -> Field:
        pairs = getattr(self._choices, key)

        def change() -> Dialogue:
            text = yield from _ask(label, pairs.get(dimension), help)
            changed = {name: at for name, at in {**pairs, dimension: text}.items() if at}
            return (yield from self._choose(**{key: changed}))

        return Field(label, pairs.get(dimension, AUTO), help, change)

    def _toggle(self) -> Dialogue:
        return self._choose(add_levels=not self._choices.add_levels)

    def _mark(self) -> Dialogue:
        marks = {"point": "1,234.5", "comma": "1.234,5", AUTO: "as the figures show"}
        word = yield from choose("IMPORT", "Which is the decimal mark?", marks, AUTO)
        return (yield from self._choose(decimal=DECIMAL_MARKS.get(word)))

    def _choose(self, **changes: Any) -> Dialogue:
        self._choices = replace(self._choices, **changes)
        yield from self.try_out()
        return None


def _ask(label: str, value: str | None, help: str) -> Asking[str | None]:
    text = yield from Question(
        "IMPORT", f"{label}?", str, default=value or AUTO, about=[help]
    ).ask()
    return None if text == AUTO else text
