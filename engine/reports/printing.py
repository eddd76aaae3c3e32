"""Sending a printout to the screen, to a file in the format of its ending, or to the printer."""

import subprocess
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from engine.files.output import StrPath, for_csv, output_path, writing
from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up
from engine.reports.formats.paper import pages_of
from engine.reports.formats.paper_sizes import PAPERS, Paper
from engine.reports.printout import Printout
from engine.settings import print_command, settings
from labels.messages import plural, say, sentences
from labels.text import spelled_in

DOCUMENT_ENDINGS = (".txt", ".pdf", ".docx", ".html", ".xlsx", ".md")
PICTURE_ENDINGS = (".png", ".svg")
FORM_FEED = "\f"
PRINTER_WAIT_SECONDS = 120
LONGEST_PRINTER_REPLY = 300


def endings_for(printout: Printout) -> tuple[str, ...]:
    """List the endings of the files to which a printout can be written."""
    if not printout.is_report and printout.figures[0].kind == "graph":
        return (*DOCUMENT_ENDINGS, ".csv", *PICTURE_ENDINGS)
    first, *others = printout.figures
    if first.kind == "table" and all(
        (item.kind, item.table.name) == ("graph", first.table.name) for item in others
    ):
        return (*DOCUMENT_ENDINGS, ".csv")
    return DOCUMENT_ENDINGS


def printed_lines(
    printout: Printout,
    width: int | None = None,
    progress: Progress = silently,
    page_break: str = "\n",
) -> Iterator[str]:
    """Lay out a printout as text, in the page size and the character set of the settings."""
    chosen = settings()
    encoding = _encoding(chosen.character_set)
    pages = pages_of(printout, width or chosen.page_width, chosen.page_length, progress)
    for page in pages[1:]:
        page[0] = page_break + page[0]
    for page in pages:
        for line in page:
            yield spelled_in(line, encoding)


def print_to_file(
    printout: Printout,
    name: StrPath,
    *,
    overwrite: bool,
    width: int | None = None,
    bom: bool = False,
    paper: str | None = None,
    progress: Progress = silently,
) -> Path:
    """Write a printout in the format of the name's ending. An unknown ending gets plain text."""
    path = output_path(name, endings_for(printout))
    ending = path.suffix.lower()
    size = look_up(
        paper or settings().paper, PAPERS, say("There is no paper {name!r}.", name=paper)
    )
    with writing(path, overwrite=overwrite) as stream:
        if ending == ".csv":
            from engine.reports.formats.delimited import write_csv

            write_csv(printout.figures[0].table, for_csv(stream, bom=bom))
        elif ending == ".md":
            from engine.reports.formats.markdown import markdown

            stream.writelines(f"{line}\n" for line in markdown(printout, progress))
        elif ending == ".html":
            from engine.reports.formats.html import html

            stream.writelines(f"{line}\n" for line in html(printout, size, progress))
        elif ending in (".pdf", ".docx", ".xlsx", *PICTURE_ENDINGS):
            stream.buffer.write(_as_bytes(printout, ending, size, progress))
        else:
            stream.buffer.write(_encoded_pages(printout, width, progress))
    return path


def _as_bytes(printout: Printout, ending: str, paper: Paper, progress: Progress) -> bytes:
    if ending == ".xlsx":
        from engine.reports.formats.workbook import workbook

        return workbook(printout, paper, progress)
    if ending == ".docx":
        from engine.reports.formats.word import word

        return word(printout, paper, progress)
    from engine.reports.formats.pdf import has_typst, pdf

    is_lone_graph = not printout.is_report and printout.figures[0].kind == "graph"
    if ending == ".pdf" and (has_typst() or not is_lone_graph or not find_spec("matplotlib")):
        return pdf(printout, paper, progress)
    from engine.reports.formats.picture import picture

    return picture(printout.figures[0].table, ending, progress)


def advice_on(printout: Printout, path: Path) -> str:
    """Say what to install for a better file than the one that was written, if anything."""
    has_graphs = any(item.kind == "graph" for item in printout.figures)
    if path.suffix.lower() != ".docx" or not has_graphs:
        return ""
    from engine.reports.formats.pdf import has_typst

    if not has_typst():
        return "Its graphs are drawn in text. For pictures: pip install 'hostui[pdf]'."
    return ""


def print_on_paper(
    printout: Printout, width: int | None = None, progress: Progress = silently
) -> str:
    """Send a printout to the print command. Return what to tell the user."""
    command = print_command()
    text = _encoded_pages(printout, width, progress)
    reply = _run_print_command(command, text)
    sent = plural(
        text.count(FORM_FEED.encode()) + 1,
        "Sent {count:,} page to {program}.",
        "Sent {count:,} pages to {program}.",
        program=command[0],
    )
    return sentences(sent, reply).rstrip()


def _run_print_command(command: list[str], text: bytes) -> str:
    """Give the text to the command, and return its reply on one line. Refuse if it fails."""
    program = command[0]
    advice = "Change the print command under Configure, or print to a file."
    try:
        result = subprocess.run(
            command, input=text, capture_output=True, timeout=PRINTER_WAIT_SECONDS
        )
    except OSError as error:
        cause = say("Cannot run {program}: {reason}.", program=program, reason=error.strerror)
        raise Refusal(sentences(cause, advice)) from None
    except subprocess.TimeoutExpired:
        raise Refusal(
            say("{program} did not answer. Look at the printer's queue.", program=program)
        ) from None
    output = (result.stdout + result.stderr).decode(errors="replace")
    reply = " ".join(output.split())[:LONGEST_PRINTER_REPLY]
    if result.returncode == 0:
        return reply
    if reason := reply.rstrip("."):
        cause = say("{program} failed: {reason}.", program=program, reason=reason)
    else:
        cause = say("{program} failed: it gave no reason.", program=program)
    raise Refusal(sentences(cause, advice))


def _encoded_pages(printout: Printout, width: int | None, progress: Progress) -> bytes:
    """Lay out a printout for a printer or a text file, with a form feed between its pages."""
    lines = printed_lines(printout, width, progress, page_break=FORM_FEED)
    text = "".join(f"{line}\n" for line in lines)
    return text.encode(_encoding(settings().character_set), "replace")


def _encoding(character_set: str) -> str:
    return "utf-8" if character_set == "auto" else character_set
