"""PDF, set by Typst from the `pdf` extra. It also turns a graph into a picture, for Word."""

import json
import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from typing import Any, Literal

from engine import shipped
from engine.progress import Progress, part_of
from engine.refusal import Refusal
from engine.reports.document import (
    Drawing,
    Grid,
    Part,
    SideBySide,
    Together,
    check_size,
    parts_of,
    title_of,
)
from engine.reports.formats.paper_sizes import MARGIN, Paper
from engine.reports.graphs.svg import SMALL, svg_of
from engine.reports.printout import Printout, Prose
from labels.messages import say
from labels.text import shorten

FONT = "Libertinus Serif"  # It comes with Typst, and has Latin, Greek and Cyrillic letters.
END_OF_LATIN = "\u0180"
LONGEST_FOOTER = 100
DOTS_PER_INCH = 200
PICTURE = b"""#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.document), format: "svg")"""


def has_typst() -> bool:
    return find_spec("typst") is not None


def pdf(printout: Printout, paper: Paper, progress: Progress) -> bytes:
    """Write a printout as the bytes of a PDF."""
    if not has_typst():
        raise Refusal("A .pdf file needs typst: pip install 'hostui[pdf]'. Or print to .html.")
    check_size(printout, ".pdf")
    title = title_of(printout)
    document = {
        "title": title,
        "width": paper.width,
        "height": paper.height,
        "margin": MARGIN,
        "footer": shorten(title, LONGEST_FOOTER),
        "page_number": say("Page {page} of {pages}", page="{page}", pages="{pages}"),
        "parts": [_as_data(part) for part in parts_of(printout, part_of(progress, 0, 2))],
    }
    progress("Setting the pages", 0.5)
    layout = shipped.resource("documents", "document.typ").read_bytes()
    return _compiled(layout, json.dumps(document, ensure_ascii=False), "pdf")


def png(svg: str) -> bytes:
    return _compiled(PICTURE, svg, "png")


def _as_data(part: Part) -> dict[str, Any]:
    match part:
        case Prose():
            return part._asdict()
        case Grid():
            return {"kind": "grid", "label_count": part.label_count, **part._asdict()}
        case Together():
            return {"kind": "together", "parts": [*map(_as_data, part.parts)]}
        case Drawing():
            return {"kind": "drawing", "svg": svg_of(part.plot, part.title, font=FONT)}
        case SideBySide():
            return {
                "kind": "side by side",
                "titles": [each.title for each in part.drawings],
                "pictures": [svg_of(each.plot, each.title, SMALL, FONT) for each in part.drawings],
            }


def _compiled(layout: bytes, content: str, form: Literal["pdf", "png"]) -> bytes:
    import typst

    rare = sorted(letter for letter in set(content) if letter >= END_OF_LATIN)
    _check_fonts(rare)
    result = typst.compile(
        layout,
        format=form,
        ppi=DOTS_PER_INCH,
        sys_inputs={"document": content},
        font_paths=_fonts(with_system=bool(rare) or form == "png"),
    )
    assert isinstance(result, bytes)
    return result


@cache
def _fonts(*, with_system: bool) -> Any:
    """List the fonts once. Those of the system take long to find."""
    import typst

    return typst.Fonts(include_system_fonts=with_system)


def _check_fonts(letters: list[str]) -> None:
    """Refuse letters that no font has. Typst would draw empty boxes, except in an archive's PDF."""
    if not letters or _can_be_set(letters):
        return
    while len(letters) > 1:
        half = len(letters) // 2
        letters = letters[half:] if _can_be_set(letters[:half]) else letters[:half]
    raise Refusal(
        say(
            "No font here has {letter} ({name}). Install one, such as Noto, or print to .html.",
            letter=letters[0],
            name=unicodedata.name(letters[0], "").lower(),
        )
    )


def _can_be_set(letters: Iterable[str]) -> bool:
    import typst

    try:
        typst.compile(
            b"#sys.inputs.letters",
            format="pdf",
            sys_inputs={"letters": " ".join(letters)},
            font_paths=_fonts(with_system=True),
            pdf_standards="a-2b",
        )
    except typst.TypstError:
        return False
    return True
