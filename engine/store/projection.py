"""A projection file, open: what the rest of the engine reads and changes."""

import math
import os
import stat
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from engine.arrays import Array, fill_missing, first_marked
from engine.refusal import Refusal, look_up, refusing
from engine.store import blocks, datasets, school_levels
from engine.store.blocks import Levels, Window
from engine.store.change import Change
from engine.store.contents import (
    ENTERED,
    FORMULA,
    LINKED,
    Address,
    Contents,
    replicate_layer,
    replicate_of,
)
from engine.store.creating import create_file
from engine.store.database import Database
from engine.store.history import History
from engine.store.lineage import Descent, descent
from engine.store.model import (
    dimension_from,
    load_model,
    model_names,
)
from engine.store.own_variables import variables_from
from engine.store.texts import Texts
from engine.store.variable import Variable
from engine.store.watch import Lost
from labels import Dimension
from labels.messages import listing, say

SUFFIX = ".host"
ENDINGS = (SUFFIX, ".bak", ".backup", ".db", ".sqlite", ".tmp")  # Any other dot is in the name.
MOST_CELLS = 70_000_000  # In one array: 560 MB.
MOST_KEYS = 500  # With more blocks than this, one scan beats looking each up.

Digests = Mapping[tuple[str, str], int]


def projection_path(name: str | os.PathLike[str]) -> Path:
    """Find the path meant by a name. It gets .host, unless it has an ending or a file has it."""
    path = Path(os.path.expanduser(name))
    is_whole = path.suffix.lower() in ENDINGS or os.path.isfile(path)
    return path if is_whole else Path(f"{path}{SUFFIX}")


def short_name(path: Path) -> str:
    """Give a file's name without .host. Any other dot is part of the name."""
    return path.stem if path.suffix.lower() == SUFFIX else path.name


class Projection:
    """An open file. It sees other people's changes at once, and is for one thread at a time.

    Opening checks all of it. Leave that out, with `verify`, only if no figure will be read.
    """

    def __init__(self, name: str | os.PathLike[str], *, verify: bool = True) -> None:
        self.path = projection_path(name)
        if not os.path.isfile(self.path):
            raise Refusal(
                say("There is no file {path}. Check the name, or use `hostui new`.", path=self.path)
            )
        self._database = Database(self.path)
        self.contents = Contents(self._database)
        self._revision: object = None
        self._replicate = 0
        self._change: Change | None = None
        self._checksums: Mapping[tuple[str, str], int] = {}
        self._digests: Digests = {}
        self._dimensions: dict[str, Dimension] = {}
        self._variables: Mapping[str, Variable] = {}
        self._displaced: frozenset[str] = frozenset()
        self.texts = Texts(self._database, self.contents)
        try:
            with self._database.transaction():
                self._database.verify_format()
                self.history = History(self._database, self.contents)
                if verify:
                    self.verify_whole()
                self.model = load_model(self._model_name())
                self._variables = self.model.variables
        except BaseException:
            self.close()
            raise

    @classmethod
    def create(
        cls, name: str | os.PathLike[str], model_name: str, dimensions: Sequence[Dimension] = ()
    ) -> Self:
        """Make an empty file, with these dimensions in place of the model's. None is replaced."""
        path = projection_path(name)
        create_file(path, load_model(model_name), dimensions)
        return cls(path)

    def close(self) -> None:
        self._database.close()

    def copy_into(self, empty: Path, *, with_history: bool) -> None:
        self._database.copy_into(empty, with_history=with_history)

    def verify_whole(self) -> None:
        """Refuse the file unless every page is sound, and every part matches its checksum."""
        with self._database.transaction():
            self._database.verify_pages()
            self.contents.verify()
            self.history.verify()

    def holds_the_same_as(self, other: "Projection") -> bool:
        """Compare the figures and records of two files by their checksums."""
        with self.reading(), other.reading():
            return (self._digests, self._checksums) == (other._digests, other._checksums)

    def descent_from(self, copy: "Projection", copied_at: datetime) -> Descent:
        """Judge by their histories whether another file was copied from this one."""
        with self._database.transaction(), copy._database.transaction():
            try:
                return descent(self._database.run, copy._database.run, copied_at)
            except (ValueError, TypeError):
                raise self._database.damaged("its history cannot be read") from None

    @property
    def mode(self) -> int:
        """Who may read and write the file."""
        return stat.S_IMODE(self._database.watch.status.st_mode)

    @property
    def loss(self) -> Lost | None:
        """The refusal that all work meets, if the file was deleted, replaced or overwritten."""
        try:
            with self._database.transaction():
                return None
        except Refusal as refusal:
            return refusal if isinstance(refusal, Lost) else None

    @contextmanager
    def rescuing(self) -> Iterator[None]:
        """Read one moment of the file, even if it has been deleted, moved or replaced."""
        self._database.watch.is_rescuing = True
        try:
            with self.reading():
                yield
        finally:
            self._database.watch.is_rescuing = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Read everything inside from one moment of the file."""
        with self._database.transaction():
            if (revision := self._database.revision()) != self._revision:
                try:
                    self._catch_up()
                except (TypeError, KeyError, ValueError, AttributeError) as error:
                    raise self._database.damaged("a definition in it makes no sense") from error
                self._revision = revision
            yield

    @contextmanager
    def change(self, summary: str) -> Iterator[Change]:
        """Make one transaction and one step of undo. It is on the disk when the block ends.

        One that is made within another is part of that.
        """
        if self._change:
            yield self._change
            return
        change = Change(summary, self.contents, self.history, self.texts, self._check_cells)
        with self._database.transaction(write=True):
            self._change = change
            try:
                yield change
            finally:
                self._change = None
            if change.number is not None:
                self.history.end(change.number, change.size)
        if change.number is not None:
            self.history.claim(change.number)

    @property
    def revision(self) -> object:
        """A mark that differs whenever the file may have changed."""
        with self.reading():
            return self._revision

    @property
    def dimensions(self) -> Mapping[str, Dimension]:
        with self.reading():
            return self._dimensions

    @property
    def digests(self) -> Digests:
        """For each (variable, layer) that has cells, a number that follows from those cells."""
        with self.reading():
            return self._digests

    @property
    def variables(self) -> Mapping[str, Variable]:
        """The model's variables, with the user's changes to them, and then the user's own."""
        with self.reading():
            return self._variables

    @property
    def displaced(self) -> frozenset[str]:
        """The names of the model's variables that the user's own have taken the place of."""
        with self.reading():
            return self._displaced

    @property
    def description(self) -> str:
        return str(self.record("file", "description") or "")

    def variable(self, name: str) -> Variable:
        if name.upper() in (*self.model.views, *self.model.links, "BATCHOPT"):
            raise Refusal(
                say(
                    "{name} shows options, and has no cells. See `hostui options`.",
                    name=name.upper(),
                )
            )
        return look_up(name, self.variables, say("There is no variable {name!r}.", name=name))

    def variable_of_model(self, name: str) -> Variable:
        """Find one of the model's variables. Refuse if the user's own has taken its place."""
        if name in self.displaced:
            raise Refusal(
                say(
                    "That needs the model's {name}, and this file has its own variable of that "
                    "name. Copy yours under another name, and delete it.",
                    name=name,
                )
            )
        return self.variables[name]

    def dimension(self, name: str) -> Dimension:
        return look_up(name, self.dimensions, say("There is no dimension {name!r}.", name=name))

    def dimensions_of(self, variable: Variable) -> list[Dimension]:
        dimensions = self.dimensions
        return [dimensions[name] for name in variable.dimensions]

    def record(self, kind: str, name: str) -> Any:
        """Read one JSON record, or None."""
        with self.reading():
            return self.contents.record(kind, name) if (kind, name) in self._checksums else None

    def records(self, kind: str) -> dict[str, Any]:
        """Read all the records of a kind, by name."""
        with self.reading():
            names = [name for its_kind, name in self._checksums if its_kind == kind]
            return {name: self.record(kind, name) for name in names}

    def sources_of(self, variable: Variable) -> list[str]:
        """List a variable's name, and those of all that its formula rests on."""
        if not variable.formula:
            return [variable.name]
        from engine.store.derived import variables_behind

        with refusing(variable.name):
            return variables_behind(variable, self.variables)

    def layers(self, variable: Variable) -> list[str]:
        """List the layers that hold cells of a variable. A later one wins; ENTERED is last."""
        digests = self.digests
        layers = [FORMULA] if variable.formula else []
        for layer in (*self.model.modules, LINKED, ENTERED):
            if (variable.name, layer) in digests:
                replicate = replicate_layer(layer, self._replicate)
                layers.append(replicate if (variable.name, replicate) in digests else layer)
        return layers

    def replicates(self, variable: Variable) -> int:
        """Count the replicates that a simulation has kept beside their mean."""
        names, digests = self.sources_of(variable), self.digests
        return max((replicate_of(layer) for name, layer in digests if name in names), default=0)

    @contextmanager
    def replicate(self, number: int) -> Iterator[None]:
        """Read this replicate, inside the block, in place of the mean."""
        self._replicate = number
        try:
            yield
        finally:
            self._replicate = 0

    def is_entered_along(self, dimension: str) -> bool:
        """Tell whether anything was entered along a dimension, at a current or hidden level."""
        users = (user for user in self.variables.values() if dimension in user.dimensions)
        return any((variable.name, ENTERED) in self.digests for variable in users)

    def axes(self, variable: Variable, window: Window | None = None) -> list[Levels]:
        """List the levels along each dimension: those of the window, or else the current ones."""
        window, dimensions = window or {}, self.dimensions
        axes = [window.get(name, dimensions[name].levels) for name in variable.dimensions]
        self.check_size(variable.name, [len(axis) for axis in axes], variable.dimensions)
        return axes

    @staticmethod
    def check_size(name: str, shape: Sequence[int], dimensions: Sequence[str]) -> None:
        """Refuse an array that would be too large."""
        if (cells := math.prod(shape)) > MOST_CELLS:
            raise Refusal(
                say(
                    "{name} would have {cells:,} cells, and the limit is {limit:,}. Use fewer "
                    "levels of {dimensions}, or split the file.",
                    name=name,
                    cells=cells,
                    limit=MOST_CELLS,
                    dimensions=listing(dimensions, "or"),
                )
            )

    def read(
        self, variable: Variable, window: Window | None = None, layers: Sequence[str] | None = None
    ) -> Array:
        """Read a variable's values, with NaN where there is none.

        With `layers`, only those are read, in that order, and no default applies.
        """
        with self.reading():
            axes = self.axes(variable, window)
            canvas = blocks.Canvas(axes, self.default_of(variable) if layers is None else math.nan)
            keys = blocks.keys_within(axes, MOST_KEYS)
            for layer in self.layers(variable) if layers is None else layers:
                if layer == FORMULA:
                    from engine.store.derived import evaluate

                    levels = dict(zip(variable.dimensions, axes, strict=True))
                    canvas.values = fill_missing(evaluate(self, variable, levels), canvas.values)
                for block in self.contents.blocks(variable.name, layer, keys):
                    canvas.paint(block)
            return canvas.values

    def default_of(self, variable: Variable) -> float:
        """Find what an empty cell counts as. The first and last school age follow the grades."""
        entrance = self.model.entrance
        ages = (entrance.get("variable"), entrance.get("last_variable"))
        if None in ages or variable.name not in ages:
            return variable.default
        runs = self.records("run").values()
        if runs and not any("details" in record for record in runs):
            return variable.default  # The first release made these results, with fixed ages.
        grades = self.dimensions[entrance["grades"]]
        if variable.name == entrance["variable"]:
            return float(entrance["age_in_grade_one"] + grades.start - 1)
        return float(self.read(self.variables[entrance["variable"]])) + grades.count - 1

    def dataset(self, name: str) -> datasets.Dataset | None:
        with self.reading():
            data = self.contents.block_bytes(Address(name, ENTERED, datasets.KEY))
        return None if data is None else datasets.decode(data)

    def show(self, variable: Variable, value: float, *, exact: bool = False) -> str:
        """Show a cell as tables do, or with all its decimals. An empty cell is no text."""
        if math.isnan(value):
            return ""
        if variable.type == "string":
            return self.texts.text(value)
        if variable.type == "character":
            return chr(int(value))
        return variable.exact(value) if exact else variable.show(value)

    def place(self, variable: Variable, levels: Sequence[int]) -> str:
        """Name a cell with its variable, as in "ENROL (2021, Male, Third)"."""
        where = name_cell(self.dimensions_of(variable), levels)
        return f"{variable.name} ({where})" if where else variable.name

    def unit_of(self, variable: Variable) -> str:
        """Give a variable's unit. That of money is the currency, if one has been named."""
        if variable.unit != "money" or self.model.currency in ("", *self.displaced):
            return variable.unit
        currency = self.variables[self.model.currency]
        return self.show(currency, self.read(currency).item()) or variable.unit

    def durations(self, *, entered_only: bool = True) -> Array:
        """Read how many grades each level of school has, by its position."""
        layers = [LINKED, ENTERED] if entered_only else None
        return self.read(self.variables[school_levels.DURATION], layers=layers)

    def _check_cells(self, variable: Variable, cells: blocks.Cells) -> None:
        """Refuse the first value that may not be entered, or not in its cell."""
        if (row := first_marked(variable.unacceptable(cells.values))) is not None:
            with refusing(self.place(variable, cells.levels[row].tolist())):
                variable.check(cells.values[row])
        if school_levels.has_grades_in_levels(self.model, variable):
            is_beyond = school_levels.beyond_duration(variable, cells.levels, self.durations())
            if (row := first_marked(is_beyond & (abs(cells.values) > 0))) is not None:
                raise Refusal(
                    say(
                        "{place}: that level has no such grade. Grades count from 1 within each "
                        "level. If it lasts longer, raise DURATION.",
                        place=self.place(variable, cells.levels[row].tolist()),
                    )
                )

    def _model_name(self) -> str:
        name = self.contents.record("file", "model")
        if name is None:
            raise self._database.damaged("it names no model")
        if name not in model_names():
            raise Refusal(
                say(
                    "{path} is for the model {name!r}, and this hostui has only {models}. Upgrade "
                    "hostui to open it.",
                    path=self.path,
                    name=name,
                    models=listing(model_names()),
                )
            )
        return str(name)

    def _catch_up(self) -> None:
        """Read again the definitions that have changed."""
        checksums = self.contents.record_checksums()
        changed = {key for key, _ in checksums.items() ^ self._checksums.items()}
        if any(kind in ("dimension", "labels") for kind, _ in changed):
            # A dimension that the model gained after the file was made has its shipped levels.
            dimensions = dict(self.model.dimensions)
            for kind, name in sorted(checksums):
                if kind == "dimension":
                    record = self.contents.record(kind, name)
                    labels = self.contents.record("labels", record["labels"])
                    dimensions[name] = dimension_from(record, labels)
            self._dimensions = dimensions
        if any(kind == "variable" for kind, _ in changed):
            names = [name for kind, name in checksums if kind == "variable"]
            records = {name: self.contents.record("variable", name) for name in names}
            self._variables, self._displaced = variables_from(self.model, records)
        self._checksums, self._digests = checksums, self.contents.digests()


def name_cell(dimensions: Sequence[Dimension], levels: Sequence[int]) -> str:
    """Name a cell, as in "2021, Male, Third". A dimension with one level is left out."""
    return ", ".join(
        dimension.mention(level)
        for dimension, level in zip(dimensions, levels, strict=True)
        if dimension.count > 1 or dimension.kind == "time"
    )
