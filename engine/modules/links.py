"""Which variables follow one of another file, and whether that has changed."""

import os
from typing import Any, NamedTuple

from engine.refusal import Refusal
from engine.store.change import Change
from engine.store.contents import LINKED, checksum
from engine.store.projection import Projection, projection_path
from engine.store.variable import Variable


class Link(NamedTuple):
    path: str  # From the working folder. The file keeps it from its own folder, so both can move.
    variable: str

    def record(self, file: Projection) -> dict[str, str]:
        return {"path": os.path.relpath(self.path, file.path.parent), "variable": self.variable}


def links_of(file: Projection) -> dict[str, Link]:
    records = file.records("link")
    return {
        name: Link(os.path.normpath(file.path.parent / record["path"]), record["variable"])
        for name, record in records.items()
        if name in file.variables
    }


def new_link(file: Projection, path: str, variable: str) -> Link:
    """Refused unless the other file is there and has the variable."""
    with Projection(path) as source:
        if source.path.samefile(file.path):
            raise Refusal(
                f"{source.path} is this file itself. Name another one to take {variable} from."
            )
        if variable.upper() not in source.variables:
            raise Refusal(f"{source.path} has no variable {variable}. Name a file that has it.")
    return Link(os.path.normpath(projection_path(path)), variable.upper())


def store_link(file: Projection, change: Change, name: str, link: Link | None) -> None:
    """The copy of what another link gave must not pass for this one's."""
    held = links_of(file).get(name)
    if not (held and link and is_same(held, link)):
        change.drop_results(name, LINKED)
        change.put_record("pulled", name, None)
    change.put_record("link", name, link.record(file) if link else None)


def is_same(first: Link, second: Link) -> bool:
    return (os.path.abspath(first.path), first.variable) == (
        os.path.abspath(second.path),
        second.variable,
    )


def signature(file: Projection, name: str, link: Link) -> Any:
    """A number that changes when the source does. While that is away, the copy's."""
    try:
        with Projection(link.path) as source:
            return signature_of(source, source.variable(link.variable))
    except Refusal:
        return file.record("pulled", name)


def signature_of(source: Projection, variable: Variable) -> int:
    cells = sorted(
        item for item in source.digests.items() if item[0][0] in source.sources_of(variable)
    )
    levels = [(d.levels, d.labels.bands) for d in source.dimensions_of(variable)]
    return checksum((), repr((variable.formula, cells, levels)).encode())
