"""What the sheets of a workbook share: formats of numbers, and the set-up of a page."""

from typing import Any

from engine.files.output import source_line
from engine.reports.formats.paper_sizes import MARGIN, Paper
from engine.reports.table import Table
from labels.messages import say
from labels.text import printable, shorten

LINE_HEIGHT = 15  # In points.
ACROSS_PORTRAIT = 84  # Characters that fit across a page at full size.
ACROSS_LANDSCAPE = 120
INCH = 25.4
LONGEST_SOURCE = 70


def number_format(table: Table, variable_number: int) -> str:
    """Give Excel's format for a variable's figures. The cell holds the whole of a large sum."""
    variable = table.variables[variable_number]
    decimals = variable.decimals if table.decimals is None else table.decimals
    whole = "0" if variable.unit == "year" else "#,##0"
    digits = f"{whole}.{'0' * decimals}" if decimals else whole
    return (
        f"{digits}%" if variable.is_rate else digits + commas_for(table.multiple(variable_number))
    )


def commas_for(multiple: int) -> str:
    """Give the end of a format that divides by a multiple: a comma for each thousand."""
    return "," * (len(str(multiple)) // 3)


def set_up_page(sheet: Any, paper: Paper, source: str, out_of_date: str) -> None:
    sheet.set_paper(paper.number_in_excel)
    margin = MARGIN / INCH
    sheet.set_margins(margin, margin, margin, margin)
    if out_of_date:
        sheet.set_header("&L&BOUT OF DATE")
    # Excel fills in &P and &N. &L and &R start the left and the right, and && is an ampersand.
    left = source_line(shorten(printable(source), LONGEST_SOURCE)).replace("&", "&&")
    right = say("Page {page} of {pages}", page="&P", pages="&N")
    sheet.set_footer(f"&L&8{left}&R&8{right}")
