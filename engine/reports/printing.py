"""Sending a printout to the screen, to a file in the format of its ending, or to the printer."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from engine.files.output import StrPath, for_csv, output_path, writing
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.reports.formats.paper import pages_of
from engine.reports.printout import Printout
from engine.settings import print_command, settings
from labels.messages import plural, say, sentences
from labels.text import spelled_in

DOCUMENT_ENDINGS = (".txt", ".md", ".html", ".xlsx")
PICTURE_ENDINGS = (".png", ".svg", ".pdf")
FORM_FEED = "\f"
PRINTER_WAIT_SECONDS = 120
LONGEST_PRINTER_REPLY = 300


def endings_for(printout: Printout) -> tuple[str, ...]:
    """List the endings of the files to which a printout can be written."""
    if printout.is_report:
        return DOCUMENT_ENDINGS
    if printout.items[0].kind == "graph":
        return (*DOCUMENT_ENDINGS, ".csv", *PICTURE_ENDINGS)
    return (*DOCUMENT_ENDINGS, ".csv")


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
    progress: Progress = silently,
) -> Path:
    """Write a printout in the format of the name's ending. An unknown ending gets plain text."""
    path = output_path(name, endings_for(printout))
    ending = path.suffix.lower()
    with writing(path, overwrite=overwrite) as stream:
        if ending == ".csv":
            from engine.reports.formats.delimited import write_csv

            write_csv(printout.items[0].table, for_csv(stream, bom=bom))
        elif ending in (".md", ".html"):
            from engine.reports.formats.markup import html, markdown

            lines_of = markdown if ending == ".md" else html
            stream.writelines(f"{line}\n" for line in lines_of(printout, progress))
        elif ending == ".xlsx":
            from engine.reports.formats.workbook import workbook

            stream.buffer.write(workbook(printout, progress))
        elif ending in PICTURE_ENDINGS:
            from engine.reports.formats.picture import picture

            stream.buffer.write(picture(printout.items[0].table, ending, progress))
        else:
            stream.buffer.write(_encoded_pages(printout, width, progress))
    return path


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
