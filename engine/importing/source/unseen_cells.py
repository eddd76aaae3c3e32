"""What the workbook reader does not show: errors, formulas with no saved value, hidden rows.

It gives the first two as blanks, which would add nothing to a sum. This runs in the unpacker.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import cache
from typing import NamedTuple
from xml.etree import ElementTree

NO_SAVED_VALUE = "#UNSAVED!"  # Our mark for such a formula, in the form of an error.
UNKNOWN_ERROR = "#VALUE!"

_PREFIX = rb"(?:\w+:)?"
_CELL = re.compile(rb"<%sc\s([^>]*)(?<!/)>(.*?)</%sc>" % (_PREFIX, _PREFIX), re.DOTALL)
_FORMULA = re.compile(rb"<%sf[\s/>]" % _PREFIX)
_VALUE = re.compile(rb"<%sv>([^<]*)<" % _PREFIX)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]+)([0-9]+)""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_HIDDEN = re.compile(rb"""<%s(row|col)\s([^>]*\bhidden=["'](?:1|true)[^>]*)""" % _PREFIX)
_NUMBERS = re.compile(rb"""\b(r|min|max)=["']([0-9]+)""")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


class Unseen(NamedTuple):
    """What one sheet hides. Rows and columns count from 0."""

    errors: list[tuple[int, int, str]]  # Row, column and mark.
    hidden_rows: list[int]
    hidden_columns: list[int]


def find_unseen(data: bytes) -> Callable[[str], Unseen]:
    """Open a workbook of any format. Return what looks through a sheet, given its name."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return lambda name: _in_old_excel(data, name)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" in archive.namelist():
        return lambda name: _in_excel(archive, name)
    by_name = cache(lambda: _in_open_document(archive))
    return lambda name: by_name().get(name, Unseen([], [], []))


def _in_excel(archive: zipfile.ZipFile, name: str) -> Unseen:
    book = archive.read("xl/workbook.xml")
    xml = archive.read(_path_of_sheet(archive, book, name))
    unseen = Unseen([], [], [])
    # A large sheet has none of these as a rule, and plain searches are quick.
    if b"hidden=" in xml:
        for kind, attributes in _HIDDEN.findall(xml):
            numbers = [int(number) - 1 for _, number in _NUMBERS.findall(attributes)]
            hidden = unseen.hidden_rows if kind == b"row" else unseen.hidden_columns
            hidden += range(min(numbers, default=0), max(numbers, default=-1) + 1)
    if any(sign in xml for sign in (b"<f", b":f", b't="e"', b"t='e'")):
        unseen.errors.extend(_excel_errors(xml, bool(_TO_BE_CALCULATED.search(book))))
    return unseen


def _path_of_sheet(archive: zipfile.ZipFile, book: bytes, name: str) -> str:
    sheets = ElementTree.fromstring(book).iterfind(".//{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == name)
    key = _local_names(sheet)["id"]
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in relations if each.get("Id") == key)
    path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/").lower()
    return next(member for member in archive.namelist() if member.lower() == path)


def _excel_errors(xml: bytes, is_to_be_calculated: bool) -> list[tuple[int, int, str]]:
    errors, zeros = [], []
    has_results = False
    for cell in _CELL.finditer(xml):
        attributes, content = cell.groups()
        kind = match[1] if (match := _TYPE.search(attributes)) else b"n"
        if kind != b"e" and not _FORMULA.search(content):
            continue
        if not (address := _ADDRESS.search(attributes)):
            continue
        place = int(address[2]) - 1, _column_number(address[1])
        value = match[1] if (match := _VALUE.search(content)) else None
        if kind == b"e":
            errors.append((*place, (value or b"").decode() or UNKNOWN_ERROR))
        elif not value and kind not in (b"str", b"inlineStr"):  # Those may rightly be empty.
            errors.append((*place, NO_SAVED_VALUE))
        elif value == b"0":
            zeros.append((*place, NO_SAVED_VALUE))
        else:
            has_results = True
    # Some programs save 0 for every formula, and ask the spreadsheet to work them out.
    return errors + zeros if is_to_be_calculated and not has_results else errors


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _in_old_excel(data: bytes, name: str) -> Unseen:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    sheet = book.sheet_by_name(name)
    return Unseen(
        errors=[
            (row, column, xlrd.error_text_from_code.get(cell.value, UNKNOWN_ERROR))
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype == xlrd.XL_CELL_ERROR
        ],
        hidden_rows=sorted(row for row, info in sheet.rowinfo_map.items() if info.hidden),
        hidden_columns=sorted(column for column, info in sheet.colinfo_map.items() if info.hidden),
    )


def _in_open_document(archive: zipfile.ZipFile) -> dict[str, Unseen]:
    xml = archive.read("content.xml")
    if b":formula=" not in xml and b":visibility=" not in xml:
        return {}
    by_name: dict[str, Unseen] = {}
    unseen = Unseen([], [], [])
    row = column = declared_column = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if not tag.startswith(("table", "covered")):
            continue
        attributes = _local_names(element)
        rows = int(attributes.get("number-rows-repeated", 1))
        columns = int(attributes.get("number-columns-repeated", 1))
        is_hidden = attributes.get("visibility", "visible") != "visible"
        if tag.endswith("table-cell"):
            if mark := _open_document_error(element, attributes):
                unseen.errors.extend((row, column + more, mark) for more in range(columns))
            column += columns
        elif tag == "table-row":
            unseen.hidden_rows.extend(range(row, row + rows) if is_hidden else ())
            row, column = row + rows, 0
        elif tag == "table-column":
            end = declared_column + columns
            unseen.hidden_columns.extend(range(declared_column, end) if is_hidden else ())
            declared_column = end
        elif tag == "table":
            by_name[attributes.get("name", "")], unseen = unseen, Unseen([], [], [])
            row = declared_column = 0
        element.clear()
    return by_name


def _open_document_error(cell: ElementTree.Element, attributes: dict[str, str]) -> str | None:
    if "formula" not in attributes:
        return None
    text = "".join(cell.itertext()).strip()
    if "error" in cell.attrib.values() or text.startswith(("#", "Err:")):
        return text if text.startswith("#") else UNKNOWN_ERROR
    return None if len(cell) or "value-type" in attributes else NO_SAVED_VALUE


def _local_names(element: ElementTree.Element) -> dict[str, str]:
    """Give an element's attributes, without their namespaces."""
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
