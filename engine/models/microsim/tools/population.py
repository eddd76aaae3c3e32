"""Importing a starting population: one weighted record for each person."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing
from engine.editing.levels import is_placeholder
from engine.importing.source.rows import ENDINGS, Row, Source, open_source
from engine.models.microsim.methods.people import ABROAD, FEMALE, GRADUATE, OLDEST
from engine.models.microsim.options import RECORDS
from engine.models.microsim.tools import population_columns as cells
from engine.models.microsim.tools.answers import NeededFile
from engine.models.microsim.tools.entering import name_levels
from engine.notation.csv_escaping import unescaped
from engine.notation.numbers import DecimalMark, is_doubtful, is_number
from engine.progress import Progress
from engine.refusal import Refusal, counted
from engine.running.batch import Batch
from engine.running.declaration import Tool
from engine.running.options import Text, WholeNumber
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels import fold
from labels.messages import listing

MOST_RECORDS = 5_000_000
ROWS_AT_ONCE = 50_000
NOT_KNOWN = ("", "NA", "N/A", ".", "NaN", "NULL")
REQUIRED = ("weight", "birth", "age", "sex", "district")
EVENTS = {"married": "age_at_marriage", "last_birth": "age_at_last_birth"}
YOUNGEST_EVENT = 5


class Column(NamedTuple):
    """Its different texts, and which of them each record has."""

    heading: str
    texts: dict[str, int]
    codes: Integers


class Sheet(NamedTuple):
    source: Source
    lines: Integers
    columns: dict[str, Column]
    ignored: list[str]
    by_position: bool

    def refuse(self, wrong: Mask, cause: str) -> None:
        if count := int(wrong.sum()):
            others = f" The same is true of {counted(count - 1, 'other record')}." * (count > 1)
            place = self.source.place(int(self.lines[wrong.argmax()]))
            raise Refusal(f"{place}: {cause}.{others} Correct it; nothing was imported.")

    def read(self, name: str, reader: cells.Reader) -> Array:
        heading, texts, codes = self.columns[name]
        values = np.full(len(texts), math.nan)
        for text, code in texts.items():
            try:
                if text.strip() not in NOT_KNOWN:
                    values[code] = reader(text.strip())
                elif name in REQUIRED:
                    raise ValueError("there is no value, and every record needs one")
            except ValueError as error:
                self.refuse(codes == code, f"under {heading}, {error}")
        return values[codes]


def import_population(file: Projection, answers: Mapping[str, Any], progress: Progress) -> str:
    source = open_source(answers["file"], answers["sheet"], answers["encoding"])
    sheet = _sheet(source, answers["records"], progress)
    with file.change(f"Import the starting population {source.name}") as change:
        notes = [*source.notes, *_adopt_names(file, change, sheet)]
        records = _records(file, sheet)
        here = (records["district"] != ABROAD) & ~(records.pop("pool", np.zeros(())) > 0)
        if not (total := records["weight"][here].sum()):
            raise Refusal(f"{source.name} has no resident with a weight above 0. Check the file.")
        change.put_dataset(RECORDS, {name: column[here] for name, column in records.items()})
        Batch.of(file, {"microsim.start": "auto"}).remember(change)
    if away := int((~here).sum()):
        notes.append(f"Left out {counted(away, 'record')} of persons abroad or in a pool.")
    if sheet.ignored:
        notes.append(f"Not used: {listing(sheet.ignored)}.")
    if ("POP", ENTERED) in file.digests:
        notes.append("Runs now start from these records. Clear POP, or tables show its entries.")
    how = "by position, as DYNAMIS-POP's" if sheet.by_position else "by their headings"
    read = (
        f"Read {counted(int(here.sum()), 'record')} for {total:,.0f} persons on 1 January "
        f"{file.dimensions['PERIOD'].start}. The columns were taken {how}."
    )
    return "\n".join([read, *notes])


def _sheet(source: Source, most: int | None, progress: Progress) -> Sheet:
    rows = (row for row in source.rows if any(str(cell).strip() for cell in row[1]))
    headings, positions, by_position = _header(source, rows)
    texts: dict[str, dict[str, int]] = {name: {} for name in positions}
    lines: list[Integers] = []
    codes: dict[str, list[Integers]] = {name: [] for name in positions}
    wanted = islice(rows, most)
    while chunk := [*islice(wanted, ROWS_AT_ONCE)]:
        for line, row in chunk:
            if len(row) <= max(positions.values()) or any(row[len(headings) :]):
                raise Refusal(
                    f"{source.place(line)} has {counted(len(row), 'cell')} under "
                    f"{len(headings)} headings. Correct it; nothing was imported."
                )
        lines.append(np.array([line for line, _ in chunk]))
        if (count := sum(map(len, lines))) > MOST_RECORDS:
            raise Refusal(
                f"{source.name} has more than {MOST_RECORDS:,} records. Import a random sample."
            )
        progress(f"Read {count:,} records", 0)
        for name, at in positions.items():
            seen = texts[name]
            numbered = (seen.setdefault(_text(row[at]), len(seen)) for _, row in chunk)
            codes[name].append(np.fromiter(numbered, np.int32, len(chunk)))
    if not lines:
        raise Refusal(f"{source.name} has headings and no records. Check the file.")
    columns = {
        name: Column(headings[at] or name, texts[name], np.concatenate(codes[name]))
        for name, at in positions.items()
    }
    ignored = [text for at, text in enumerate(headings) if text and at not in positions.values()]
    return Sheet(source, np.concatenate(lines), columns, ignored, by_position)


def _header(source: Source, rows: Iterator[Row]) -> tuple[list[str], dict[str, int], bool]:
    """The first row with more than a title in it."""
    for line, row in rows:
        headings = [_text(cell).strip() for cell in row]
        while not headings[-1]:
            headings.pop()
        if sum(map(bool, headings)) > 1:
            try:
                return headings, *cells.columns_of(headings)
            except ValueError as error:
                raise Refusal(f"{source.place(line)}: {error}.") from None
    raise Refusal(f"{source.name} has no row of headings. Check the file.")


def _text(cell: str | float) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15e}"


def _adopt_names(file: Projection, change: Change, sheet: Sheet) -> list[str]:
    """A dimension that has no names yet takes those of the records."""
    notes = []
    for name, dimension in (("district", "DISTRICT"), ("ethnicity", "ETHNIC")):
        if name in sheet.columns and is_placeholder(file, file.dimensions[dimension]):
            texts = {unescaped(" ".join(text.split())) for text in sheet.columns[name].texts}
            texts -= {*NOT_KNOWN}
            names = {fold(text): text for text in sorted(texts) if fold(text) != "abroad"}
            if not all(map(cells.is_code, names)) and not file.is_entered_along(dimension):
                name_levels(file, change, dimension, [names[key] for key in sorted(names)])
                notes.append(f"{dimension} is now {file.dimensions[dimension].outline()}.")
    return notes


def _decimal_mark(sheet: Sheet) -> DecimalMark:
    if sheet.source.delimiter in ("", ","):
        return "."
    texts = [text.strip() for column in sheet.columns.values() for text in column.texts]
    if any(is_number(text, ",") and not is_number(text, ".") for text in texts):
        return ","
    if not any(is_number(text, ".") and not is_number(text, ",") for text in texts):
        for _, seen, codes in sheet.columns.values():
            for text in filter(is_doubtful, seen):
                cause = f"{text} may have a decimal mark or a thousands mark. Write four decimals"
                sheet.refuse(codes == seen[text], cause)
    return "."


def _records(file: Projection, sheet: Sheet) -> dict[str, Array]:
    dimensions, decimal = file.dimensions, _decimal_mark(sheet)
    year, districts = dimensions["PERIOD"].start, dimensions["DISTRICT"]
    time, age = cells.number(1000, 2400, decimal), cells.number(0, OLDEST - 1, decimal)
    readers = {
        "weight": cells.number(0, 1e9, decimal),
        "birth": time,
        "age": age,
        "sex": cells.sex(dimensions["SEX"]),
        "district": cells.place(districts, coded_abroad=sheet.by_position),
        "birthplace": cells.place(districts, coded_abroad=True),
        "ethnicity": cells.level(dimensions["ETHNIC"]),
        "education": cells.level(dimensions["EDUC"], cells.EDUCATION),
        "secondary_grade": cells.number(0, dimensions["SECGRADE"].count, decimal, whole=True),
        "attending": cells.yes_or_no,
        "parity": cells.number(0, cells.MOST_CHILDREN, decimal, whole=True),
        "pool": cells.number(0, 1000, decimal, whole=True),
        **dict.fromkeys(EVENTS, cells.event(time, cells.NO_EVENT, decimal)),
        **dict.fromkeys(EVENTS.values(), cells.event(age, 98, decimal)),
    }
    if "district" not in sheet.columns and districts.count > 1:
        raise Refusal(
            f"{sheet.source.name} has no column district, and this file has several. Add it."
        )
    count = len(sheet.lines)
    records = {"weight": np.ones(count), "district": np.zeros(count)}
    records |= {name: sheet.read(name, readers[name]) for name in sheet.columns}
    _date_events(sheet, records, year)
    if "secondary_grade" in records and "education" in records:
        early = (records["secondary_grade"] > 0) & (records["education"] < GRADUATE)
        sheet.refuse(early, "the person has a secondary grade, and did not finish primary school")
    return records


def _date_events(sheet: Sheet, records: dict[str, Array], year: int) -> None:
    """Turn ages into times, and check that they are in order."""
    ages = records.pop("age", None)
    if ages is not None and "birth" not in records:
        records["birth"] = year - ages - _is_whole(ages)
    birth, woman = records["birth"], records["sex"] == FEMALE
    start = f"1 January {year}, where PERIOD starts"
    sheet.refuse(
        (birth > year) | ((birth == year) & _is_whole(birth)), f"the birth is after {start}"
    )
    sheet.refuse(birth < year - OLDEST, f"the person would be over {OLDEST - 1} on {start}")
    for name, by_age in EVENTS.items():
        ages = records.pop(by_age, None)
        if ages is not None and name not in records:
            middle = (_is_whole(birth) + _is_whole(ages)) / 2
            sheet.refuse(
                woman & np.isfinite(ages) & (birth + ages >= year + 1),
                f"{by_age} is more than the age",
            )
            time = np.minimum(birth + ages + middle, year) - 0.01  # A whole one is only a year.
            records[name] = np.where(np.isfinite(ages), time, ages)
        if name in records:
            time = records[name] = np.where(woman, fill_missing(records[name], math.inf), math.inf)
            sheet.refuse(np.isfinite(time) & (time > year), f"{name} is after {start}")
            sheet.refuse(
                time < birth + YOUNGEST_EVENT, f"{name} is before the age of {YOUNGEST_EVENT}"
            )
    if "last_birth" in records:
        records["last_birth"][np.isinf(records["last_birth"])] = math.nan


def _is_whole(values: Array | Sequence[float]) -> int:
    """1 if a column gives whole years only."""
    return int(np.array_equal(values, np.floor(values), equal_nan=True))


IMPORT_POPULATION = Tool(
    "import-population",
    "Read a starting population from records of persons",
    (
        NeededFile("file", "Which file of records?", endings=ENDINGS),
        WholeNumber(
            "records",
            "How many of its records?",
            1,
            MOST_RECORDS,
            help="With auto: all. To take only the first, they must be in random order, and "
            "REALPOP must give the real size.",
        ),
        Text("sheet", "Which sheet, if it is a workbook?", meaning="the name of a sheet"),
        Text("encoding", "Which encoding, if it is text?", meaning="a name such as cp1252"),
    ),
    import_population,
)
