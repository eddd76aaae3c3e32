"""A long table: finding its headings, telling which column is which, and reading the columns."""

from collections.abc import Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers
from engine.exchange.levels import headings_of
from engine.exchange.sources import Cell, Row, Source
from engine.progress import Progress
from engine.refusal import Refusal, listing
from engine.store.variable import Variable
from labels import Dimension, fold

ROWS_ABOVE_HEADINGS = 50
ROWS_AT_A_TIME = 20_000
MOST_ROWS = 12_000_000


class Column(NamedTuple):
    """Each distinct cell once, in order of appearance, and for each row which one it holds."""

    heading: str
    distinct: Sequence[Cell]
    codes: Integers

    def first_row(self, position: int) -> int:
        return int(np.argmax(self.codes == position))


class LongTable(NamedTuple):
    numbers: Integers  # Of the rows, in the source.
    labels: dict[str, Column]  # By dimension.
    values: Column
    unused: list[str]


def as_text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else repr(cell).removesuffix(".0")


def read_long_table(
    source: Source,
    variable: Variable,
    dimensions: Sequence[Dimension],
    mapped: Mapping[str, str],
    value: str | None,
    progress: Progress,
) -> LongTable:
    """`mapped` gives the heading of a dimension's column, and `value` that of the values."""
    words = {
        d.name: {fold(mapped[d.name])} if d.name in mapped else headings_of(d, dimensions)
        for d in dimensions
    }
    top = [row for row in islice(source.rows, ROWS_ABOVE_HEADINGS) if any(map(as_text, row[1]))]
    if not top:
        raise Refusal(f"{source.name} is empty. Choose the file or sheet that has the figures.")
    expected = {fold(value or "value"), fold(variable.name)}.union(*words.values())
    start = max(range(len(top)), key=lambda at: len(expected & set(_folded(top[at]))))
    headings = [as_text(cell) for cell in top[start][1]]
    while not headings[-1]:
        headings.pop()

    place = source.place(top[start][0])
    reserved = {fold(heading) for heading in (*mapped.values(), value or "")}
    positions = {}
    for name, wanted in words.items():
        found = _find(place, headings, wanted if name in mapped else wanted - reserved, name)
        if found is not None:
            positions[name] = found
        elif name in mapped:
            raise _no_column(place, mapped[name], headings)
    rows = chain(top[start + 1 :], source.rows)
    numbers, columns = _read_columns(source._replace(rows=rows), headings, progress)

    rest = [at for at, column in enumerate(columns) if at not in positions.values()]
    rest = [at for at in rest if headings[at] or any(map(as_text, columns[at].distinct))]
    chosen = _value_column(place, variable, headings, rest, value)
    unused = [headings[at] or f"number {at + 1}" for at in rest if at != chosen]
    labels = {name: columns[at] for name, at in positions.items()}
    return LongTable(numbers, labels, columns[chosen], unused)


def _folded(row: Row) -> list[str]:
    return [fold(as_text(cell)) for cell in row[1]]


def _find(place: str, headings: list[str], words: set[str], role: str) -> int | None:
    found = [at for at, heading in enumerate(headings) if fold(heading) in words]
    if len(found) > 1:
        flag = "--value COLUMN" if role == "the values" else f"--map {role}=COLUMN"
        raise Refusal(
            f"{place}: the columns {listing(repr(headings[at]) for at in found)} could each be "
            f"{role}. Choose one with {flag}, or give them different headings."
        )
    return found[0] if found else None


def _no_column(place: str, heading: str, headings: list[str]) -> Refusal:
    return Refusal(f"{place}: there is no column {heading!r}. The columns are {listing(headings)}.")


def _value_column(
    place: str, variable: Variable, headings: list[str], rest: list[int], value: str | None
) -> int:
    words = {fold(value)} if value else {"value", fold(variable.name)}
    if (found := _find(place, headings, words, "the values")) is not None:
        return found
    if value:
        raise _no_column(place, value, headings)
    if len(rest) == 1:
        return rest[0]
    if not rest:
        raise Refusal(f"{place}: no column is left for the values of {variable.name}. Add one.")
    raise Refusal(
        f"{place}: cannot tell which of {listing(repr(headings[at]) for at in rest[:8])} holds "
        f"{variable.name}. The file needs a row of headings, then one value a row. Name the column "
        "with --value COLUMN, and that of a dimension with --map DIM=COLUMN."
    )


def _read_columns(
    source: Source, headings: list[str], progress: Progress
) -> tuple[Integers, list[Column]]:
    width = len(headings)
    seen: list[dict[Cell, int]] = [{} for _ in headings]
    codes: list[list[Integers]] = [[] for _ in headings]
    numbers: list[int] = []
    while batch := list(islice(source.rows, ROWS_AT_A_TIME)):
        rows = [row for row in batch if _holds_data(source, row, width)]
        numbers += [number for number, _ in rows]
        if len(numbers) > MOST_ROWS:
            raise Refusal(f"{source.name} has more than {MOST_ROWS:,} rows. Import it in parts.")
        for at, (known, parts) in enumerate(zip(seen, codes, strict=True)):
            found = [known.setdefault(cells[at], len(known)) for _, cells in rows]
            parts.append(np.array(found, np.int32))
        progress(f"Read {len(numbers):,} rows", 0.5 * len(numbers) / (len(numbers) + 200_000))
    if not numbers:
        raise Refusal(f"{source.name} has headings but no rows of figures under them.")
    columns = zip(headings, seen, codes, strict=True)
    return np.array(numbers), [Column(h, list(d), np.concatenate(c)) for h, d, c in columns]


def _holds_data(source: Source, row: Row, width: int) -> bool:
    """False for a blank row. A row of the wrong length is refused: its cells may have slipped."""
    number, cells = row
    if not any(map(as_text, cells)):
        return False
    if len(cells) < width or (len(cells) > width and any(map(as_text, cells[width:]))):
        advice = (
            "Put a number that has a comma in quotation marks."
            if len(cells) > width and source.delimiter == ","
            else "Complete the row, or remove it if it is a note."
        )
        raise Refusal(
            f"{source.place(number)}: there are {len(cells)} cells under {width} headings. {advice}"
        )
    return True
