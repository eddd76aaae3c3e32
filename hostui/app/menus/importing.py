"""Import: what was understood, to be corrected by keyboard before anything is stored."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeGuard

from engine.files.blank_workbook import write_blank
from engine.importing.choices import DECIMAL_WORDS, ENDINGS, PLACES, Choices
from engine.importing.importer import Importer
from engine.importing.questions import Doubt
from engine.importing.report import Imported, UrgentNote, outcome_line
from engine.progress import Progress
from engine.refusal import Refusal
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus.import_questions import (
    AUTO,
    SETTINGS,
    ask_answer,
    ask_decimal_mark,
    ask_label,
    ask_rates,
    ask_scale,
    ask_text,
    ask_where,
)
from hostui.app.menus.printing import ask_output
from hostui.app.views.form import Form, FormField
from hostui.app.views.lines import Line, Style, paragraph
from hostui.app.views.menu import MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path, existing
from hostui.app.views.question import Question
from hostui.app.views.view import Asking, Dialogue, Done, Outcome
from hostui.app.views.work import Cancelled, work
from labels import Dimension
from labels.messages import plural, say

ALL = "all"


def import_(desk: Desk, variable: Variable) -> Dialogue:
    """Ask for a file, try it, and show what was understood."""
    title = say(
        "IMPORT  {variable}  {description}",
        variable=variable.name,
        description=variable.description,
    )
    path = yield from ask_path(title, "From which file?", existing, ENDINGS)
    review = ImportReview(desk.file, variable, path)
    yield from review.try_import(recalling=True)
    return review


def blank(desk: Desk, variable: Variable) -> Dialogue:
    """Ask for the years and places, and write a blank workbook for them."""
    levels = {}
    for dimension in desk.file.dimensions_of(variable):
        if dimension.count > 1 and dimension.kind in ("time", "named"):
            answer = yield from _ask_levels(dimension)
            if answer != ALL:
                levels[dimension.name] = answer
    path = yield from ask_output(desk, "Write which workbook?", variable.name.lower(), (".xlsx",))

    def write(_: Progress) -> str:
        return write_blank(desk.file, variable.name, path, levels, overwrite=True)

    return (yield from work("BLANK WORKBOOK", write))


def _ask_levels(dimension: Dimension) -> Asking[str]:
    levels = dimension.outline()
    if dimension.is_numeric:
        about = say("Give one level, or FIRST..LAST. The file has {levels}.", levels=levels)
    else:
        about = say("Give one level. The file has {levels}.", levels=levels)
    question = say("For which {dimension}?", dimension=dimension.name)
    return Question("BLANK WORKBOOK", question, str, default=ALL, about=[about]).ask()


class ImportReview(Form):
    """A form with the outcome of a dry run, and a line for each choice that would correct it.

    The first line is the outcome: Enter there stores it, or answers what is in doubt.
    """

    def __init__(self, file: Projection, variable: Variable, path: str) -> None:
        title = say("IMPORT  {variable} from {path}", variable=variable.name, path=path)
        actions = [
            MenuItem("Store", "Import the figures as shown", self._store),
            MenuItem("Report", "Read all that was understood", self._report),
            MenuItem("Again", "Read the file again, after correcting it", self._read_again),
            MenuItem("Forget", "Take back all corrections, the remembered ones too", self._forget),
        ]
        about = [
            "Nothing is stored until you say so. Corrections are remembered for next year's file."
        ]
        super().__init__(title, self._fields, actions, self._preview, about)
        self._variable = variable
        self._importer = Importer(file, variable, path)
        self._choices = Choices()
        self._outcome: Imported | Refusal = Refusal()

    def keys(self) -> str:
        if self.cursor > 0:
            return "Arrows  Enter: change  S: store  R: report  A: again  F: forget  Esc: back"
        if isinstance(self._outcome, Imported):
            return "Arrows  Enter: store  S: store  R: report  A: again  F: forget  Esc: back"
        return "Arrows  Enter: mend  S: store  R: report  A: again  F: forget  Esc: back"

    def try_import(self, *, recalling: bool = False) -> Asking[None]:
        """Make a dry run, and keep its outcome. With `recalling`, add the remembered choices."""

        def dry_run(progress: Progress) -> Imported:
            if recalling:
                self._choices = self._importer.recall(self._choices, progress)
            return self._importer.run(self._choices, dry_run=True, progress=progress)

        try:
            self._outcome = yield from work("IMPORT", dry_run)
        except Cancelled as cancelled:
            self._outcome = cancelled
            raise
        except Refusal as refusal:
            self._outcome = refusal

    def _fields(self) -> list[FormField]:
        choices = self._choices
        understood = self._outcome.understood if isinstance(self._outcome, Imported) else {}
        fields = [self._outcome_field()]
        for name in self._variable.dimensions:
            chosen = choices.columns.get(name) or choices.at.get(name) or AUTO
            about = say(
                "Where {dimension} is in the source (--map), or its one level (--at).",
                dimension=name,
            )
            fields.append(
                FormField(
                    name, understood.get(name, chosen), about, partial(self._change_dimension, name)
                )
            )
        is_needless = {
            "rates": not self._variable.is_rate,
            "sum": not self._variable.is_count,
            "sum_over": not choices.sum_over,
            "scale": self._variable.is_text,
            "sheet": "Text" in understood,
            "encoding": "Sheet" in understood,
        }
        for choice, setting in SETTINGS.items():
            if not is_needless.get(choice):
                shown = understood.get(setting.topic) or _show_choice(getattr(choices, choice))
                fields.append(
                    FormField(setting.label, shown, setting.help, partial(self._change, choice))
                )
        return fields

    def _outcome_field(self) -> FormField:
        outcome = self._outcome
        if isinstance(outcome, Imported):
            return FormField(
                "Store", outcome.counts, "Enter stores this. Go down to correct it.", self._store
            )
        if _can_be_answered(outcome):
            count = len(outcome.questions)
            are_open = plural(count, "{count} question is open", "{count} questions are open")
            return FormField("Not yet", are_open, "Enter asks each in turn.", self._answer)
        return FormField(
            "Not yet", "see below", "Mend the source. Enter reads it again.", self._read_again
        )

    def _preview(self, columns: int, rows: int) -> list[Line]:
        outcome = self._outcome
        if isinstance(outcome, Doubt):
            texts = [question.text for question in outcome.questions]
            lines = [
                line for text in texts for line in paragraph(text, columns, Style.TROUBLE, "  ")
            ]
        elif isinstance(outcome, Refusal):
            lines = paragraph(str(outcome), columns, Style.TROUBLE)
        else:
            urgent_first = sorted(outcome.notes, key=lambda note: not isinstance(note, UrgentNote))
            first = say("First: {figure}", figure=outcome.understood["First"])
            texts = [outcome.balance[0], first, *urgent_first]
            lines = [line for text in texts for line in paragraph(text, columns, indent="  ")]
        return lines if len(lines) <= rows else [*lines[: rows - 1], "... R shows the rest."]

    def _store(self) -> Dialogue:
        if isinstance(self._outcome, Refusal):
            return "Nothing can be stored yet. Press Enter on the first line to mend it."

        def store(progress: Progress) -> Imported:
            return self._importer.run(self._choices, dry_run=False, progress=progress)

        imported = yield from work("IMPORT", store)
        return Done(outcome_line(imported, dry_run=False))

    def _report(self) -> Outcome:
        lines = str(self._outcome).split("\n")
        if flags := self._choices.as_flags():
            lines += ["", say("As flags: {flags}", flags=flags)]
        return Pager(self.title, lines)

    def _read_again(self) -> Dialogue:
        self._importer.forget_source()
        return self._try_with()

    def _forget(self) -> Dialogue:
        self._choices = Choices(afresh=True)
        return self._try_with()

    def _try_with(self, **changes: Any) -> Dialogue:
        """Change some choices and try again. If a question is open, put the cursor on it."""
        self._choices = replace(self._choices, **changes)
        yield from self.try_import()
        if isinstance(self._outcome, Doubt):
            self.cursor = 0
        return None

    def _answer(self) -> Dialogue:
        """Ask the open questions in turn. Each answer is tried, since it may settle others."""
        while _can_be_answered(self._outcome):
            answer = yield from ask_answer(self._outcome.questions)
            yield from self._try_with(**vars(answer.applied_to(self._choices)))
        return None

    def _change(self, choice: str) -> Dialogue:
        """Ask for one of the choices, and try again."""
        answer = yield from self._ask(choice)
        return (yield from self._try_with(**{choice: answer}))

    def _change_dimension(self, name: str) -> Dialogue:
        choices = yield from ask_where(name, [*self._importer.headings, *PLACES], self._choices)
        return (yield from self._try_with(at=choices.at, columns=choices.columns))

    def _ask(self, choice: str) -> Asking[object]:
        """Ask for the new value of one of the SETTINGS."""
        setting = SETTINGS[choice]
        match choice:
            case "sum" | "add_levels":
                return not getattr(self._choices, choice)
            case "labels":
                return (yield from ask_label(self._choices.labels))
            case "decimal":
                return (yield from ask_decimal_mark())
            case "rates":
                return (yield from ask_rates())
            case "scale":
                return (yield from ask_scale())
        offers = self._importer.sheet_names if choice == "sheet" else self._importer.headings
        is_offered = choice in ("sheet", "value", "sum_over")
        answer = yield from ask_text(setting.question, [setting.help], offers if is_offered else ())
        if choice in ("only", "sum_over"):
            return [*getattr(self._choices, choice), answer] if answer else ()
        return answer


def _can_be_answered(outcome: Imported | Refusal) -> TypeGuard[Doubt]:
    return isinstance(outcome, Doubt) and bool(outcome.questions[0].answers)


def _show_choice(value: object) -> str:
    if value is None:
        return AUTO
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ", ".join(f"{text}={meaning}" for text, meaning in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(value) or ALL
    return DECIMAL_WORDS.get(str(value), str(value).removesuffix(".0"))
