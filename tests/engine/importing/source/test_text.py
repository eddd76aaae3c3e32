"""Encodings, delimiters and damage in text files."""

import csv
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.fuzz_import import fuzz
from engine.importing.source.cells import Coder
from engine.importing.source.fast_csv import code_lines
from hostui import Refusal
from tests.support.sources import cells, delimited

ROWS = [["année", "école", "value"], [2020, "Peña", 1234.5], [], [" 2020 ", " Zürich, Ost", 7]]


@pytest.mark.parametrize(
    ("delimiter", "encoding", "ending"),
    [
        (",", "utf-8-sig", "\r\n"),
        (";", "cp1252", "\r"),
        ("\t", "utf-16", "\r\n"),
        ("|", "utf-16-be", "\n"),
        (",", "utf-32", "\n"),
    ],
)
def test_any_usual_form_of_text(empty, delimiter, encoding, ending):
    empty.import_file("TOTENROL", delimited(ROWS, "in.txt", delimiter, encoding, ending))
    assert cells(empty, "TOTENROL") == {(2020, "Peña"): 1234.5, (2020, "Zürich, Ost"): 7}


def test_another_code_page_is_asked_for_and_then_remembered(empty):
    for year in (2020, 2021):
        delimited([["year", "region", "n"], [year, "Москва", 5]], f"{year}.csv", encoding="cp1251")
    with pytest.raises(Refusal, match="--encoding"):
        empty.import_file("TOTENROL", "2020.csv")
    with pytest.raises(Refusal, match="There is no encoding 'klingon'"):
        empty.import_file("TOTENROL", "2020.csv", encoding="klingon")
    empty.import_file("TOTENROL", "2020.csv", encoding="cp1251")
    empty.import_file("TOTENROL", "2021.csv")
    assert cells(empty, "TOTENROL") == {(2020, "Москва"): 5, (2021, "Москва"): 5}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"year,grade,value\n", "no rows of figures"),
        (b"<html><table>", "web page"),
        (b"\x89PNG\0\0\1\x81", "is not text"),
        ("año,é\n".encode() + b"\xe9", "line 2: a character is not in UTF-8"),
        ("year,北京小学,n".encode("gbk"), "--encoding"),
        (b"PK\x03\x04 cut short", "no readable workbook"),
        (b"," * 20_000, "more than 16,384 columns"),
        (b"\n" * 12_000_001, "more than 12,000,000 rows"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_no_table_is_refused(empty, data, cause):
    Path("in.csv").write_bytes(data)
    with pytest.raises(Refusal, match=cause):
        empty.import_file("ENROL", "in.csv")


def test_a_large_file_keeps_its_figures_and_its_line_numbers(empty):
    rows = [[2020 + at % 10, f"School, no. {at // 10}", at + 0.123456] for at in range(6000)]
    empty.import_file("TOTENROL", delimited([["Title"], ["year", "school", "n"], *rows]))
    assert cells(empty, "TOTENROL") == {(year, name): n for year, name, n in rows}
    rows[5000][2] = -1.5
    with pytest.raises(Refusal, match=r"line 5003, column 'n': -1\.5 is negative"):
        empty.import_file("TOTENROL", delimited([["Title"], ["year", "school", "n"], *rows]))


@given(
    st.lists(st.lists(st.text('ab1 é,"\n', max_size=10), min_size=2, max_size=2), min_size=1),
    st.booleans(),
)
def test_lines_coded_in_bulk_are_as_csv_reads_them(rows, are_plain):
    stream, coder = io.StringIO(), Coder()
    rows = [
        [cell.replace('"', "").replace("\n", "") if are_plain else cell for cell in row]
        for row in rows
    ]
    csv.writer(stream, lineterminator="\n").writerows(rows)
    codes = code_lines(stream.getvalue().encode(), ",", coder)
    if are_plain or codes is not None:
        wanted = list(csv.reader(io.StringIO(stream.getvalue()), skipinitialspace=True))
        assert [[coder.cells[code] for code in row] for row in codes] == wanted


def test_damaged_files_are_read_or_refused():
    assert fuzz(seconds=600, seed=1, most=60).keys() == {"imported", "refused"}
