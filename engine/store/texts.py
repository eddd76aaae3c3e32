"""The strings of string variables. Their cells hold a key made from the text."""

from engine.arrays import Array, known
from engine.store.contents import Contents, checksum, encode_record
from engine.store.database import Database

LONGEST = 255


class Texts:
    def __init__(self, database: Database, contents: Contents) -> None:
        self._database, self._contents = database, contents
        self._texts: dict[float, str] = {}

    def key(self, text: str) -> float:
        """The cell value that stands for a text."""
        if len(text) > LONGEST:
            raise ValueError(f"the text has {len(text)} characters, and the limit is {LONGEST}")
        key = float(checksum((), encode_record(text)) % 2**53)
        self._texts[key] = text
        return key

    def text(self, key: float) -> str:
        if key not in self._texts:
            with self._database.transaction():
                text = self._contents.record("text", str(int(key)))
            if not isinstance(text, str):
                raise self._database.damaged("the text of a cell is lost")
            self._texts[key] = text
        return self._texts[key]

    def store(self, keys: Array) -> None:
        """Texts are never removed, so undo need not know of them."""
        for key in set(keys[known(keys)].tolist()):
            self._contents.put_record("text", str(int(key)), encode_record(self.text(key)))
