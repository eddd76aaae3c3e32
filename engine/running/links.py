"""Which variables follow one of another file, and whether that has changed."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from engine.refusal import Refusal
from engine.store.change import Change
from engine.store.contents import ENTERED, LINKED, checksum
from engine.store.projection import Projection, projection_path
from engine.store.variable import Variable


class Link(NamedTuple):
    path: str  # From the working folder. The file keeps it from its own folder, so both can move.
    variable: str

    def record(self, file: Projection) -> dict[str, str]:
        path = os.path.join(os.path.realpath(os.path.dirname(self.path)), Path(self.path).name)
        with suppress(ValueError):  # On Windows, another drive has no relative path.
            path = os.path.relpath(path, _folder_of(file))
        if _names_a_host(path):
            raise Refusal(f"{self.path} is on another computer. Give its share a drive letter.")
        return {"path": Path(path).as_posix(), "variable": self.variable}


def links_of(file: Projection) -> dict[str, Link]:
    return {
        name: Link(_from_here(_folder_of(file) / record["path"]), record["variable"])
        for name, record in file.records("link").items()
        if name in file.variables and not _names_a_host(record["path"])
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
    return Link(str(projection_path(path)), variable.upper())


def store_link(file: Projection, change: Change, name: str, link: Link | None) -> None:
    """The copy of what another link gave must not pass for this one's."""
    held = links_of(file).get(name)
    if not (held and link and is_same(held, link)):
        change.drop_results(name, LINKED)
        change.put_record("pulled", name, None)
    change.put_record("link", name, link.record(file) if link else None)


def is_same(first: Link, second: Link) -> bool:
    return (os.path.realpath(first.path), first.variable) == (
        os.path.realpath(second.path),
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
    """It covers what the variable was computed from, so a source that awaits a run has changed."""
    names = source.sources_of(variable)
    cells = {place: digest for place, digest in source.digests.items() if place[0] in names}
    causes: set[str] = set()
    for module in reversed(source.model.modules):
        if any(layer == module for _, layer in cells) or module in causes:
            stamp = (source.record("run", module) or {}).get("stamp", {})
            causes |= {
                *stamp,
                *(at for mark in stamp.values() if type(mark) is dict for at in mark),
            }
    cells |= {at: n for at, n in source.digests.items() if at[0] in causes and at[1] == ENTERED}
    answers = {key: answer for key, answer in source.records("option").items() if key in causes}
    levels = [(d.levels, d.labels.bands) for d in source.dimensions_of(variable)]
    marks = (variable.formula, sorted(cells.items()), sorted(answers.items()), levels)
    return checksum((), repr(marks).encode())


def _folder_of(file: Projection) -> Path:
    """The same however the file was reached."""
    return Path(os.path.realpath(file.path)).parent


def _from_here(path: Path) -> str:
    whole = Path(os.path.normpath(path))
    with suppress(ValueError, OSError):
        return str(whole.relative_to(Path.cwd()))
    return str(whole)


def _names_a_host(path: str) -> bool:
    """Windows would connect to it, which a file from someone else must not bring about."""
    return path.replace("\\", "/").startswith("//")
