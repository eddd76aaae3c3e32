"""Imports damaged text files for some minutes. Anything but a result or a refusal is a fault.

python -m benchmarks.fuzz_import [MINUTES [SEED]]
"""

import os
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import hostui

TABLES = (
    ("ENROL", "year,region,sex,grade,value\n2020,A,M,1,5\n2020,A,F,1,6\n2021,B,M,2,7.5\n"),
    ("ENROL", "Año 2019/20\n\n;H;;M;\nEscuela;1º;2º;1º;2º\nA;1.234,5;2;<10;4\nTotal;5;6;7;8\n* x"),
    ("ENROL", 'Year,Series,Grade 1,Grade 1 girls,Total\n2019,"a\nb",9,4,9\n2020,,8,-,8\nSource:,x'),
    ("ENROL", ",2019,2020\nNorth,3,3\nFirst,1,1\nSecond,2,2\nSouth,9,9\nFirst,4,4\nSecond,5,5\n"),
    ("POP", "\t2019\t2020\nBoys\n4\t1\t2\n5\t3\t4\n6+\t1\t1\nGirls\t\t\nunder 1\t5\t6\n"),
    ("REPEATRT", "Rates (%)\nGrade|2019|2020\n1st|12.5|11\n2nd|9%|..\nTotal|10|11\n"),
    ("HISTORIC", "year,value\n2020,h\n2021,p\n"),
)
PIECES = (
    *',;\t|"\n\r\f\0 %*-~+.:=',
    *("\n\n", "Total", "2019", "Male", "Grade 3", "year", "1e999", "nan", "-1", "1,234", "5-9"),
    *("\ufeff", "\u0663", "\u00b2", "学", "-----\n", "sep=;\n", "9" * 400, "skip", "value", "Jan"),
)
CHOICES: tuple[dict[str, Any], ...] = (
    *[{}] * 12,
    {"sum": True},
    {"at": {"PERIOD": 2020}},
    {"only": "Total"},
    {"value": "B:D", "sum": True},
    {"cells": "B2:E9"},
    {"columns": {"REGION": "A+B"}},
    {"columns": {"REGION": "sections"}},
    {"columns": {"GRADE": "headings"}},
    {"labels": {"Total": "skip", "-": "0"}},
    {"decimal": "comma", "add_levels": True},
)


def damaged(text: str, draw: random.Random) -> bytes:
    parts = re.split(draw.choice(("(\n)", r"([,;\t\n]| +)", "()")), text)
    for _ in range(draw.choice((1, 1, 2, 4, 12))):
        at, size = draw.randrange(len(parts) + 1), draw.choice((0, 1, 1, 2, 30))
        start = draw.randrange(len(parts) + 1)
        parts[at : at + size] = draw.choice(([], [draw.choice(PIECES)], parts[start : start + 4]))
    data = "".join(parts).encode(draw.choice(("utf-8",) * 8 + ("utf-16", "cp1252")), "replace")
    at = draw.randrange(len(data) + 1)
    return draw.choice((data,) * 10 + (data[:at], data[:at] + draw.randbytes(3) + data[at:]))


def fuzz(seconds: float, seed: int, most: int = sys.maxsize) -> Counter[str]:
    """Works in the current folder. Each fault is counted under its traceback."""
    draw, end = random.Random(seed), time.monotonic() + seconds
    outcomes: Counter[str] = Counter()
    with hostui.new("full.host", sample=True) as full, hostui.new("empty.host") as empty:
        printed = [
            (name, "\n".join(str(full.table(name)).split("\n")[:48]))
            for name in ("ENROL", "ENROLAGE", "TARREP", "ENTAGE")
        ]
        while time.monotonic() < end and outcomes.total() < most:
            variable, text = draw.choice((*TABLES, *TABLES, *printed))
            data = damaged(text, draw)
            Path("in.csv").write_bytes(data)
            file, choices = draw.choice((empty, empty, full)), draw.choice(CHOICES)
            variable = draw.choice([variable] * 9 + [draw.choice(TABLES)[0]])
            try:
                str(file.import_file(variable, "in.csv", dry_run=True, **choices))
                outcomes["imported"] += 1
            except hostui.Refusal:
                outcomes["refused"] += 1
            except Exception:
                if (fault := traceback.format_exc(-2)) not in outcomes:
                    print(variable, choices, data[:400], fault, sep="\n")
                outcomes[fault] += 1
    return outcomes


def main(minutes: str = "10", seed: str = "1") -> None:
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        outcomes = fuzz(60 * float(minutes), int(seed))
    imported, refused = outcomes.pop("imported", 0), outcomes.pop("refused", 0)
    print(f"{imported:,} imported, {refused:,} refused, {outcomes.total():,} tracebacks")
    sys.exit(bool(outcomes))


if __name__ == "__main__":
    main(*sys.argv[1:])
