"""Reading the words of a printout back from each format, as a person would see them."""

import re
from html.parser import HTMLParser
from pathlib import Path

import docx
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

ENDINGS = (".txt", ".md", ".html", ".pdf", ".docx", ".xlsx")


def words_in(path):
    """All the text in one line. A workbook's numbers are written as 1,234."""
    readers = {".html": _html, ".pdf": _pdf, ".docx": _word, ".xlsx": _workbook}
    text = readers.get(Path(path).suffix, _text)(Path(path))
    return " ".join(text.replace("\u200b", "").split())


def page_count(path):
    if Path(path).suffix == ".pdf":
        return len(PdfReader(path).pages)
    return Path(path).read_text().count("\f") + 1


def _text(path):
    text = path.read_text()
    return re.sub(r"\\(.)", r"\1", text) if path.suffix == ".md" else text


def _html(path):
    pieces = []
    parser = HTMLParser()
    parser.handle_data = pieces.append
    parser.feed(path.read_text().partition("<body>")[2])
    return " ".join(pieces)


def _pdf(path):
    return " ".join(page.extract_text() for page in PdfReader(path).pages)


def _word(path):
    paragraphs = docx.Document(path).element.body.xpath(".//w:p")
    return " ".join(paragraph.text for paragraph in paragraphs)


def _workbook(path):
    book = CalamineWorkbook.from_path(path)
    rows = [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]
    return " ".join(at if isinstance(at, str) else f"{at:,.0f}" for row in rows for at in row)
