"""Asking where to print or export. No file is replaced without asking."""

import os
from collections.abc import Mapping
from pathlib import Path

from engine.files.output import output_path
from engine.reports.printing import endings_for, print_on_paper, print_to_file
from engine.reports.printout import Printout
from hostui.app.desk import Desk
from hostui.app.views.menu import Backdrop, Item
from hostui.app.views.question import Question, confirm
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work

TITLE = "WRITE A FILE"
PRINTER = "printer"
FORMATS = {
    ".txt": "text in pages",
    ".xlsx": "a workbook",
    ".csv": "figures at full precision",
    ".html": "a web page",
    ".md": "Markdown",
    ".png": "a picture",
    ".svg": "a drawing",
    ".pdf": "a drawing in pages",
}


def print_action(desk: Desk, printout: Printout, name: str, behind: Backdrop) -> Item:
    def print_() -> Dialogue:
        printer = {PRINTER: f"send it to {desk.settings.print_command}"}
        path = yield from ask_output(
            desk, "Print to which file?", name, endings_for(printout), behind, printer
        )
        if str(path) == PRINTER:
            return (
                yield from work("PRINT", lambda watch: print_on_paper(printout, progress=watch))
            )
        yield from work(
            "PRINT", lambda watch: print_to_file(printout, path, overwrite=True, progress=watch)
        )
        return f"Printed to {os.path.abspath(path)}"

    return Item("Print", "Print every page, to a file or to the printer", print_)


def ask_output(
    desk: Desk,
    question: str,
    name: str,
    endings: tuple[str, ...],
    behind: Backdrop | None = None,
    words: Mapping[str, str] = {},
) -> Asking[Path]:
    """A file to write, or one of `words`. `name` is the usual one, with no ending."""
    place = desk.settings.in_output_folder

    def accept(text: str) -> Path:
        return Path(text.lower()) if text.lower() in words else output_path(place(text), endings)

    def offers(text: str) -> dict[str, str]:
        stem = os.path.splitext(text)[0] or name
        return {
            **words,
            **{stem + ending: FORMATS[ending] for ending in FORMATS if ending in endings},
        }

    default, about = name + endings[0], [f"The folder is {os.path.abspath(place(''))}"]
    while True:
        path = yield from Question(
            TITLE, question, accept, default=default, about=about, offers=offers, behind=behind
        ).ask()
        is_there = str(path) not in words and os.path.isfile(path)
        if not is_there or (
            yield from confirm(TITLE, f"{path} already exists. Replace it?", behind=behind)
        ):
            return path
