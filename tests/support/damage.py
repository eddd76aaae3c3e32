"""Spoiling a file in a chosen place, and reading the one figure that tells files apart."""

import resource
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from unittest.mock import patch

import hostui
from benchmarks.durability import PAGE, flip


def make(name, value):
    """A file with one cell of ENROL."""
    with hostui.new(name) as file:
        file.set_dimension("PERIOD", first=2020, last=2030)
        file.set("ENROL", value, period=2020, grade=1)
        return file.path


def put(name, value, grade=1):
    with hostui.open(name) as file:
        file.set("ENROL", value, period=2020, grade=grade)


def figures(name):
    with hostui.open(name) as file:
        return file.read("ENROL")["value"].tolist()


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def spoil(path, table="blocks"):
    """Flip a bit of the first ENROL in a table or an index that has one page."""
    ((page,),) = sql(path, f"SELECT rootpage FROM sqlite_master WHERE name = '{table}'")
    at = Path(path).read_bytes().index(b"ENROL", (page - 1) * PAGE, page * PAGE)
    flip(Path(path), 8 * at)


@contextmanager
def no_file_beyond(size):
    """Writing fails past this size, as on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        with patch("sys.dont_write_bytecode", True):  # An import would leave half a .pyc.
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
