"""A Word document, with real tables, and with styles that a ministry can change to its own."""

import io
from typing import Any

from docx import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from engine import shipped
from engine.progress import Progress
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
from engine.reports.formats.paper import graph_lines
from engine.reports.formats.paper_sizes import MARGIN, Paper
from engine.reports.formats.pdf import FONT, has_typst, png
from engine.reports.graphs.svg import LARGE, SMALL, Size, svg_of
from engine.reports.printout import Printout, Prose
from labels.text import shorten

LONGEST_TITLE = 250  # Among a document's properties.
SMALL_GRAPH_LINES = 12
INK = RGBColor(0x1F, 0x3F, 0x66)
PICTURE_FONTS = ", ".join(["Arial", "Liberation Sans", FONT])
TABLE_STYLE = "Plan Table"

STYLES = {
    "title": "Title",
    "source": "Source",
    "alert": "Alert",
    "heading": "Heading 1",
    "caption": "Heading 2",
    "label": "Heading 3",
    "paragraph": "Normal",
    "point": "List Bullet",
    "note": "Table Note",
}
# The size of the letters, and the space before and after, in points.
SIZES = {
    "Normal": (9.5, 4, 4),
    "Title": (17, 0, 3),
    "Source": (8, 0, 2),
    "Alert": (9.5, 0, 2),
    "Heading 1": (13.5, 14, 2),
    "Heading 2": (11, 10, 4),
    "Heading 3": (9.5, 6, 3),
    "List Bullet": (9.5, 0, 2),
    "Table Note": (8, 2, 0),
    "Table Label": (8.5, 1, 1),
    "Table Figure": (8.5, 1, 1),
    "Graph Title": (9.5, 10, 2),
    "Text Graph": (7, 0, 0),
    "Footer": (8, 0, 0),
}


def word(printout: Printout, paper: Paper, progress: Progress) -> bytes:
    """Write a printout as the bytes of a .docx file. Without Typst, its graphs are in text."""
    check_size(printout, ".docx")
    document = _new_document(title_of(printout), paper)
    for part in parts_of(printout, progress):
        _add(document, part, room=paper.width - 2 * MARGIN)
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def _add(document: Any, part: Part, room: float, *, keeps: bool = False) -> None:
    """Add a part in so many millimetres. If it `keeps`, it stays on the page of what follows."""
    match part:
        case Prose():
            is_first = len(document.element.body) == 1
            layout = document.add_paragraph(part.text, STYLES[part.kind]).paragraph_format
            layout.page_break_before = (part.kind == "title" and not is_first) or None
            layout.keep_with_next = keeps or None
        case Grid():
            _add_table(document, part, room, keeps=keeps)
        case Drawing():
            _add_graph(document, part, LARGE, room)
        case SideBySide():
            _add_side_by_side(document, part.drawings, room)
        case Together():
            for number, each in enumerate(part.parts, 1):
                _add(document, each, room, keeps=number < len(part.parts))


def _new_document(title: str, paper: Paper) -> Any:
    document: Any = Document()
    document.core_properties.title = shorten(title, LONGEST_TITLE)
    document.core_properties.author = document.core_properties.comments = ""
    _define_styles(document.styles)
    section = document.sections[0]
    section.page_width, section.page_height = Mm(paper.width), Mm(paper.height)
    section.left_margin = section.right_margin = Mm(MARGIN)
    section.top_margin = section.bottom_margin = Mm(MARGIN)
    section.footer_distance = Mm(MARGIN / 2)
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    footer.add_run(" / ")
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "NUMPAGES"}))
    return document


def _define_styles(styles: Any) -> None:
    for name, (size, before, after) in SIZES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        for inherited in style.element.xpath(".//w:rFonts | .//w:pBdr | .//w:contextualSpacing"):
            inherited.getparent().remove(inherited)
        style.font.name = "Courier New" if name == "Text Graph" else "Arial"
        style.font.size = Pt(size)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    for name in ("Title", "Heading 1", "Heading 2", "Heading 3", "Graph Title", "Alert"):
        styles[name].font.color.rgb = RGBColor(0xAA, 0x11, 0x11) if name == "Alert" else INK
        styles[name].font.bold = styles[name].paragraph_format.keep_with_next = True
    styles["Table Figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Text Graph"].paragraph_format.keep_together = True
    styles.element.append(parse_xml(shipped.resource("documents", "word_table.xml").read_bytes()))


def _add_table(document: Any, grid: Grid, room: float, *, keeps: bool) -> None:
    """Add a grid. Its headings repeat on each page, and a short one is kept on one."""
    table = document.add_table(0, len(grid.widths), TABLE_STYLE)
    table.autofit = False
    for column, share in zip(table.columns, grid.widths, strict=True):
        column.width = Mm(share * room)
    # To look a style up by its name for each cell would take most of the time.
    label, figure = (document.styles[name].style_id for name in ("Table Label", "Table Figure"))
    styles = [label if at < grid.label_count else figure for at in range(len(grid.widths))]
    for headings in grid.headings:
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        cells, at = row.cells, 0
        for heading in headings:
            cell = cells[at].merge(cells[at + heading.columns - 1])
            paragraph = _fill(cell, heading.text, styles[at], is_bold=True, keeps=True)
            if headings is not grid.headings[-1]:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            at += heading.columns
    for number, line in enumerate(grid.rows):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        texts = [*line.labels, *map(str.__add__, line.figures, line.marks)]
        is_kept = keeps or (not grid.is_long and number + 1 < len(grid.rows))
        for cell, text, style in zip(row.cells, texts, styles, strict=True):
            _fill(cell, text, style, is_bold=line.is_total, keeps=is_kept)


def _fill(cell: Any, text: str, style_id: str, *, is_bold: bool, keeps: bool) -> Any:
    paragraph = cell.paragraphs[0]
    paragraph._p.style = style_id
    run = paragraph.add_run(text)
    if is_bold:
        run.bold = True
    if keeps:
        paragraph.paragraph_format.keep_with_next = True
    return paragraph


def _add_side_by_side(document: Any, drawings: list[Drawing], room: float) -> None:
    if not has_typst():
        for drawing in drawings:
            document.add_paragraph(drawing.title, "Graph Title")
            _add_graph(document, drawing, SMALL, room)
        return
    titles, pictures = document.add_table(2, 2).rows
    for title, picture, drawing in zip(titles.cells, pictures.cells, drawings, strict=False):
        title.paragraphs[0].style = document.styles["Graph Title"]
        title.paragraphs[0].add_run(drawing.title)
        _add_picture(picture.paragraphs[0], drawing, SMALL, room / 2 - 4)


def _add_graph(document: Any, drawing: Drawing, size: Size, room: float) -> None:
    if has_typst():
        _add_picture(document.add_paragraph(), drawing, size, room)
    elif drawing.points.start == 0:  # In text, the first part of a graph stands for all.
        rows = {"rows": SMALL_GRAPH_LINES} if size == SMALL else {}
        lines = graph_lines(drawing.table, drawing.page, **rows)
        document.add_paragraph("\n".join(lines), "Text Graph")


def _add_picture(paragraph: Any, drawing: Drawing, size: Size, width: float) -> None:
    picture = png(svg_of(drawing.plot, drawing.title, size, PICTURE_FONTS))
    shape = paragraph.add_run().add_picture(io.BytesIO(picture), width=Mm(width))
    shape._inline.docPr.set("descr", drawing.title)
