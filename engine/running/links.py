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
from labels.messages import say


class Link(NamedTuple):
    path: str  # From the working folder. The file keeps it from its own folder, so both can move.
    variable: str

    def record(self, file: Projection) -> dict[str, str]:
        """Write the link as the file keeps it."""
        path = os.path.join(os.path.realpath(os.path.dirname(self.path)), Path(self.path).name)
        with suppress(ValueError):  # On Windows, another drive has no relative path.
            path = os.path.relpath(path, _folder_of(file))
        if _names_a_host(path):
            raise Refusal(
                say("{path} is on another computer. Give its share a drive letter.", path=self.path)
            )
        return {"path": Path(path).as_posix(), "variable": self.variable}

    def leaves_folder_of(self, file: Projection) -> bool:
        """Tell whether the source lies neither in the file's folder nor below it."""
        return not Path(os.path.realpath(self.path)).is_relative_to(_folder_of(file))


def links_of(file: Projection) -> dict[str, Link]:
    """Read a file's links, by the variable that follows each."""
    return {
        name: Link(_from_here(_folder_of(file) / record["path"]), record["variable"])
        for name, record in file.records("link").items()
        if name in file.variables and not _names_a_host(record["path"])
    }


def new_link(file: Projection, path: str, variable: str) -> Link:
    """Make a link, or refuse unless the other file is there and has the variable."""
    with Projection(path) as source:
        if source.path.samefile(file.path):
            raise Refusal(
                say(
                    "{path} is this file itself. Name another one to take {variable} from.",
                    path=source.path,
                    variable=variable,
                )
            )
        if variable.upper() not in source.variables:
            raise Refusal(
                say(
                    "{path} has no variable {variable}. Name a file that has it.",
                    path=source.path,
                    variable=variable,
                )
            )
    return Link(str(projection_path(path)), variable.upper())


def store_link(file: Projection, change: Change, name: str, link: Link | None) -> None:
    """Keep a link, or with None remove it. The copy of another link's values is dropped."""
    held = links_of(file).get(name)
    if not (held and link and is_same(held, link)):
        change.drop_results(name, LINKED)
        change.put_record("pulled", name, None)
    change.put_record("link", name, link.record(file) if link else None)


def is_same(first: Link, second: Link) -> bool:
    same_file = os.path.realpath(first.path) == os.path.realpath(second.path)
    return same_file and first.variable == second.variable


def signature(file: Projection, name: str, link: Link) -> Any:
    """Make a number that changes when the source does. While that is away, use the copy's."""
    try:
        with Projection(link.path, verify=False) as source:
            return signature_of(source, source.variable(link.variable))
    except Refusal:
        return file.record("pulled", name)


def signature_of(source: Projection, variable: Variable) -> int:
    """Make the signature of a variable.

    It covers what the variable was computed from, so a source that awaits a run has changed.
    """
    names = source.sources_of(variable)
    digests = source.digests
    cells = {(name, layer): digests[name, layer] for name, layer in digests if name in names}
    causes = _causes(source, {layer for _, layer in cells})
    cells |= {
        (name, ENTERED): digests[name, ENTERED] for name in causes if (name, ENTERED) in digests
    }
    answers = {key: answer for key, answer in source.records("option").items() if key in causes}
    levels = [(axis.levels, axis.labels.bands) for axis in source.dimensions_of(variable)]
    marks = (variable.formula, sorted(cells.items()), sorted(answers.items()), levels)
    return checksum((), repr(marks).encode())


def _causes(source: Projection, layers: set[str]) -> set[str]:
    """Name the variables, options and modules that these layers were computed from."""
    causes: set[str] = set()
    for module in reversed(source.model.modules):
        if module in layers or module in causes:
            stamp = (source.record("run", module) or {}).get("stamp", {})
            for name, mark in stamp.items():
                causes.add(name)
                if isinstance(mark, dict):  # An input, with a digest for each layer that was read.
                    causes.update(mark)
    return causes


def _folder_of(file: Projection) -> Path:
    """Find a file's folder, the same however the file was reached."""
    return Path(os.path.realpath(file.path)).parent


def _from_here(path: Path) -> str:
    """Write a path from the working folder, if it lies within that."""
    whole = projection_path(os.path.normpath(path))
    with suppress(ValueError, OSError):
        return str(whole.relative_to(Path.cwd()))
    return str(whole)


def _names_a_host(path: str) -> bool:
    """Tell whether Windows would connect to a host, which no file from elsewhere may cause."""
    return path.replace("\\", "/").startswith(("//", "/??/"))
