"""What a file holds, row by row: JSON records, and blocks of cells in layers.

A variable has one layer for what was entered and one for each module that computes it.
Every row has a checksum, so that damage is refused and never read as a number.
"""

import json
from _blake2 import blake2b  # The one that hashlib gives, without loading OpenSSL.
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from engine.store import blocks
from engine.store.blocks import Block
from engine.store.database import Database
from labels.messages import say

ENTERED = "entered"
LINKED = "linked"  # The copy of another file's variable.
FORMULA = "formula"  # Never stored: it is worked out when read.

_AT_ADDRESS = "WHERE variable = ? AND layer = ? AND key = ?"


class Address(NamedTuple):
    variable: str
    layer: str
    key: str


def replicate_layer(module: str, number: int) -> str:
    """Name the layer of one replicate, which a simulation keeps beside their mean."""
    return f"{module}#{number}"


def module_of(layer: str) -> str:
    """Name the module that computed a layer."""
    return layer.partition("#")[0]


def replicate_of(layer: str) -> int:
    """Find the number of the replicate that a layer holds. The mean is 0."""
    return int(layer.partition("#")[2] or 0)


def checksum(place: Sequence[str], data: bytes | None) -> int:
    """Make 64 bits that stand for these bytes in this place. Nothing at all is 0."""
    if data is None:
        return 0
    digest = blake2b("\n".join(place).encode() + b"\0", digest_size=8)
    digest.update(data)
    return int.from_bytes(digest.digest(), "little", signed=True)


def encode_record(body: object) -> bytes | None:
    return None if body is None else json.dumps(body, sort_keys=True).encode()


class Contents:
    """The records and blocks of a file. Use it inside a transaction of the database."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def record_checksums(self) -> dict[tuple[str, str], int]:
        rows = self._database.run("SELECT kind, name, checksum FROM records")
        return {(kind, name): value for kind, name, value in rows}

    def record(self, kind: str, name: str) -> Any:
        data = self.record_bytes(kind, name)
        return None if data is None else json.loads(data)

    def record_bytes(self, kind: str, name: str) -> bytes | None:
        row = self._database.run(
            "SELECT checksum, CAST(body AS BLOB) FROM records WHERE kind = ? AND name = ?",
            (kind, name),
        ).fetchone()
        return self.verified((kind, name), *row) if row else None

    def put_record(self, kind: str, name: str, data: bytes | None) -> None:
        if data is None:
            self._database.run("DELETE FROM records WHERE kind = ? AND name = ?", (kind, name))
        else:
            row = (kind, name, checksum((kind, name), data), data.decode())
            self._database.run("REPLACE INTO records VALUES (?, ?, ?, ?)", row)

    def digests(self) -> dict[tuple[str, str], int]:
        """Read, for each (variable, layer) that has cells, a number that follows from them."""
        rows = self._database.run("SELECT variable, layer, digest FROM layers")
        return {(variable, layer): digest for variable, layer, digest in rows}

    def addresses(self) -> list[Address]:
        return list(
            map(Address._make, self._database.run("SELECT variable, layer, key FROM blocks"))
        )

    def block_checksums(self, variable: str, layer: str) -> dict[str, int]:
        query = "SELECT key, checksum FROM blocks WHERE variable = ? AND layer = ?"
        return dict(self._database.run(query, (variable, layer)))

    def blocks(self, variable: str, layer: str, keys: Sequence[str] | None) -> Iterator[Block]:
        """Read a layer's blocks: those with these keys, or all."""
        query = "SELECT key, checksum, data FROM blocks WHERE variable = ? AND layer = ?"
        if keys is not None:
            query += f" AND key IN ({','.join('?' * len(keys))})"
        for key, expected, data in self._database.run(query, (variable, layer, *(keys or ()))):
            yield blocks.decode(self.verified((variable, layer, key), expected, data))

    def block_bytes(self, address: Address) -> bytes | None:
        row = self._database.run(
            f"SELECT checksum, data FROM blocks {_AT_ADDRESS}", address
        ).fetchone()
        return self.verified(address, *row) if row else None

    def put_block(self, address: Address, data: bytes | None) -> int:
        """Write a block, or with None remove it. Return its checksum."""
        run, layer = self._database.run, address[:2]
        old = self._database.value(f"SELECT checksum FROM blocks {_AT_ADDRESS}", address) or 0
        new = checksum(address, data)
        if data is None:
            run(f"DELETE FROM blocks {_AT_ADDRESS}", address)
        else:
            run("REPLACE INTO blocks VALUES (?, ?, ?, ?, ?)", (*address, new, data))
        # The digest is the XOR of the checksums, so one edit updates it without reading the rest.
        within = "FROM layers WHERE variable = ? AND layer = ?"
        old_digest = self._database.value(f"SELECT digest {within}", layer) or 0
        if digest := old_digest ^ old ^ new:
            run("REPLACE INTO layers VALUES (?, ?, ?)", (*layer, digest))
        else:
            run(f"DELETE {within}", layer)
        return new

    def verify(self) -> None:
        """Refuse unless every row matches its checksum, and every layer its blocks."""
        run = self._database.run
        for *place, expected, data in run(
            "SELECT kind, name, checksum, CAST(body AS BLOB) FROM records"
        ):
            self.verified(place, expected, data)
        digests: dict[tuple[str, str], int] = defaultdict(int)
        for variable, layer, key, expected, data in run("SELECT * FROM blocks"):
            self.verified((variable, layer, key), expected, data)
            digests[variable, layer] ^= expected
        if digests != self.digests():
            raise self._database.damaged("its list of figures does not match the figures")

    def verified(self, place: Sequence[str], expected: int, data: object) -> bytes:
        """Return the bytes of a row, or refuse them unless they match their checksum."""
        if not isinstance(data, bytes) or checksum(tuple(map(str, place)), data) != expected:
            raise self._database.damaged(
                say("part of {name} is not as it was written", name=place[0])
            )
        return data
