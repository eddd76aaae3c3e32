"""Writing tables as people's files, and reading back what a file holds."""

import csv
from pathlib import Path

from xlsxwriter import Workbook


def text_file(text, name="in.csv"):
    """The lines of an indented string, in UTF-8."""
    lines = text.strip("\n").rstrip().split("\n")
    margin = min(len(line) - len(line.lstrip(" ")) for line in lines if line.strip())
    Path(name).write_text("".join(f"{line[margin:]}\n" for line in lines), "utf-8")
    return name


def delimited(rows, name="in.csv", delimiter=",", encoding="utf-8", ending="\n"):
    with open(name, "w", encoding=encoding, newline="") as stream:
        csv.writer(stream, delimiter=delimiter, lineterminator=ending).writerows(rows)
    return name


def workbook(sheets, name="in.xlsx", merged=()):
    """`sheets` has each sheet's rows. `merged` are ranges of top, left, bottom and right."""
    with Workbook(name, {"strings_to_formulas": False}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for corners in merged:
                sheet.merge_range(*corners, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return name


def cells(file, variable="ENROL"):
    """Entered values by their levels, without a region or a sex that is the only one."""
    frame = file.read(variable, entered=True)
    only = {"Region 1", "Both sexes"}
    rows = frame.itertuples(index=False, name=None)
    return {tuple(level for level in row[:-1] if level not in only): row[-1] for row in rows}
