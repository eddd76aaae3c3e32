"""Sending a printout to the screen, to a file in the format of its ending, or to the printer."""

import os
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from engine.files.output import output_path, writing
from engine.progress import Progress, silently
from engine.refusal import Refusal, counted
from engine.reports.formats.paper import pages_of
from engine.reports.printout import Printout
from engine.settings import print_command, settings
from labels.text import spelled_in

DOCUMENTS = (".txt", ".md", ".html", ".xlsx")
PICTURES = (".png", ".svg", ".pdf")
PRINTER_SECONDS = 120


def endings_for(printout: Printout) -> tuple[str, ...]:
    if printout.title:
        return DOCUMENTS
    return (*DOCUMENTS, ".csv", *PICTURES * (printout.items[0].kind == "graph"))


def printed_lines(
    printout: Printout, width: int | None = None, progress: Progress = silently, between: str = "\n"
) -> Iterator[str]:
    """`between` starts each page after the first."""
    chosen = settings()
    pages = pages_of(printout, width or chosen.page_width, chosen.page_length, progress)
    for number, (first, *rest) in enumerate(pages):
        for line in (between * bool(number) + first, *rest):
            yield spelled_in(line, _encoding(chosen.character_set))


def print_to_file(
    printout: Printout,
    name: str | os.PathLike[str],
    *,
    overwrite: bool,
    width: int | None = None,
    progress: Progress = silently,
) -> Path:
    path = output_path(name, endings_for(printout))
    ending, table = path.suffix.lower(), printout.items[0].table
    with writing(path, overwrite=overwrite) as stream:
        if ending == ".csv":
            from engine.reports.formats.delimited import write_csv

            write_csv(table, stream)
        elif ending in (".md", ".html"):
            from engine.reports.formats.markup import html, markdown

            lines = (markdown if ending == ".md" else html)(printout, progress)
            stream.writelines(f"{line}\n" for line in lines)
        elif ending == ".xlsx":
            from engine.reports.formats.workbook import workbook

            stream.buffer.write(workbook(printout, progress))
        elif ending in PICTURES:
            from engine.reports.formats.picture import picture

            stream.buffer.write(picture(table, ending, progress))
        else:
            stream.buffer.write(_encoded(printed_lines(printout, width, progress, "\f")))
    return path


def print_on_paper(
    printout: Printout, width: int | None = None, progress: Progress = silently
) -> str:
    """Returns what to tell the user."""
    command = print_command()
    text = _encoded(printed_lines(printout, width, progress, "\f"))
    advice = "Change the print command under Configure, or print to a file."
    try:
        done = subprocess.run(command, input=text, capture_output=True, timeout=PRINTER_SECONDS)
    except OSError as error:
        raise Refusal(f"Cannot run {command[0]}: {error.strerror}. {advice}") from None
    except subprocess.TimeoutExpired:
        raise Refusal(f"{command[0]} did not answer. Look at the printer's queue.") from None
    said = " ".join((done.stdout + done.stderr).decode(errors="replace").split())[:300]
    if done.returncode:
        raise Refusal(f"{command[0]} failed: {said.rstrip('.') or 'it gave no reason'}. {advice}")
    pages = counted(text.count(b"\f") + 1, "page")
    return f"Sent {pages} to {command[0]}. {said}".rstrip()


def _encoding(character_set: str) -> str:
    return "utf-8" if character_set == "auto" else character_set


def _encoded(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(
        _encoding(settings().character_set), "replace"
    )
