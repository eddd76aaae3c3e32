"""The strings of string variables. Their cells hold a key made from the text."""

from engine.arrays import Array, known
from engine.store.contents import Contents, checksum, encode_record
from engine.store.database import Database
from labels.messages import say

LONGEST = 255
_KEYS = 2**53  # A float holds every whole number below this.


class Texts:
    """The texts of one file, by their keys."""

    def __init__(self, database: Database, contents: Contents) -> None:
        self._database, self._contents = database, contents
        self._texts: dict[float, str] = {}

    def key(self, text: str) -> float:
        """Make the cell value that stands for a text."""
        if len(text) > LONGEST:
            raise ValueError(
                say(
                    "the text has {length} characters, and the limit is {limit}",
                    length=len(text),
                    limit=LONGEST,
                )
            )
        key = float(checksum((), encode_record(text)) % _KEYS)
        self._texts[key] = text
        return key

    def text(self, key: float) -> str:
        """Read the text that a cell value stands for."""
        if key not in self._texts:
            with self._database.transaction():
                text = self._contents.record("text", str(int(key)))
            if not isinstance(text, str):
                raise self._database.damaged("the text of a cell is lost")
            self._texts[key] = text
        return self._texts[key]

    def store(self, keys: Array) -> None:
        """Keep the texts of these cells. None is ever removed, so undo need not know of them."""
        for key in set(keys[known(keys)].tolist()):
            self._contents.put_record("text", str(int(key)), encode_record(self.text(key)))
