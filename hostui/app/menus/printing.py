"""Asking where to print or export. No file is replaced without asking."""

import os
from collections.abc import Mapping
from pathlib import Path

from engine.files.output import file_name_for, output_path
from engine.progress import Progress
from engine.reports.printing import advice_on, endings_for, print_on_paper, print_to_file
from engine.reports.printout import Printout
from hostui.app.desk import Desk
from hostui.app.views.menu import Backdrop, MenuItem
from hostui.app.views.question import Question, confirm
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work
from labels.messages import say, sentences

TITLE = "WRITE A FILE"
PRINTER = "printer"
FORMATS = {
    ".txt": "text in pages",
    ".pdf": "pages to print or send",
    ".docx": "a Word document",
    ".xlsx": "a workbook",
    ".csv": "figures at full precision",
    ".html": "a web page",
    ".md": "Markdown",
    ".png": "a picture",
    ".svg": "a drawing",
}


def print_action(desk: Desk, printout: Printout, name: str, behind: Backdrop) -> MenuItem:
    """Make a view's action on the key P. `name` is the usual file's, with no ending."""
    return MenuItem(
        "Print",
        "Print every page, to a file or to the printer",
        lambda: _print(desk, printout, name, behind),
    )


def _print(desk: Desk, printout: Printout, name: str, behind: Backdrop) -> Dialogue:
    printer = {PRINTER: say("send it to {command}", command=desk.settings.print_command)}
    endings = endings_for(printout)
    path = yield from ask_output(desk, "Print to which file?", name, endings, behind, printer)

    def print_(progress: Progress) -> str:
        if str(path) == PRINTER:
            return print_on_paper(printout, progress=progress)
        print_to_file(printout, path, overwrite=True, bom=desk.settings.has_bom, progress=progress)
        printed = say("Printed to {path}", path=os.path.abspath(path))
        return sentences(advice_on(printout, path), printed)

    return (yield from work("PRINT", print_))


def ask_output(
    desk: Desk,
    question: str,
    name: str,
    endings: tuple[str, ...],
    behind: Backdrop | None = None,
    words: Mapping[str, str] = {},
) -> Asking[Path]:
    """Ask for a file to write, or one of `words`. `name` is the usual file's, with no ending."""
    in_output_folder = desk.settings.in_output_folder
    name = file_name_for(name)

    def accept(text: str) -> Path:
        if text.lower() in words:
            return Path(text.lower())
        return output_path(in_output_folder(text), endings)

    def offers(text: str) -> dict[str, str]:
        stem, typed_ending = os.path.splitext(text)
        if not any(ending.startswith(typed_ending.lower()) for ending in FORMATS):
            stem = text  # As in "budget 2.5".
        stem = stem or name
        files = {stem + ending: FORMATS[ending] for ending in FORMATS if ending in endings}
        return {**words, **files}

    default = name + endings[0]
    about = [say("The folder is {folder}", folder=os.path.abspath(in_output_folder("")))]
    while True:
        path = yield from Question(
            TITLE, question, accept, default=default, about=about, offers=offers, behind=behind
        ).ask()
        if str(path) in words or not os.path.isfile(path):
            return path
        warning = say("{path} already exists. Replace it?", path=path)
        if (yield from confirm(TITLE, warning, behind=behind)):
            return path
