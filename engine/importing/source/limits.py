"""How large a source may be."""

from engine.refusal import Refusal
from labels.messages import say

MEGABYTE = 2**20
MOST_BYTES = 500 * MEGABYTE
MOST_ROWS = 12_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 80_000_000


def check_size(name: str, *, rows: int, columns: int) -> None:
    """Refuse a table that has too many rows, columns or cells."""
    if rows > MOST_ROWS:
        raise Refusal(
            say(
                "{name} has more than {most:,} rows. Import it in parts.", name=name, most=MOST_ROWS
            )
        )
    if columns > MOST_COLUMNS:
        raise Refusal(
            say(
                "{name} has more than {most:,} columns. Import it in parts.",
                name=name,
                most=MOST_COLUMNS,
            )
        )
    if rows * columns > MOST_CELLS:
        raise Refusal(
            say(
                "{name} has more than {most:,} cells. Import it in parts.",
                name=name,
                most=MOST_CELLS,
            )
        )
