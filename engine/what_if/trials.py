"""Running a model again and again in memory, with other values of some inputs."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from engine.arrays import Array
from engine.notation.numbers import restyled
from engine.progress import Progress, part_of
from engine.refusal import Refusal
from engine.reports.cell_totals import NamedCells, as_one_figure, cells_named, yearly_totals
from engine.reports.large_sums import UNNAMED, figure_in_words
from engine.running.batch import Batch
from engine.running.declaration import Module
from engine.running.linked_values import read_linked
from engine.running.outcome import standing_warnings
from engine.running.run_warning import Harm, RunWarning
from engine.running.runner import results_of
from engine.running.states import states, why_waiting
from engine.settings import settings
from engine.store.blocks import Block
from engine.store.contents import LINKED
from engine.store.in_memory import InMemory
from engine.store.projection import Projection
from engine.store.totals import variables_in_totals
from labels.messages import say

Layers = dict[str, dict[str, Array]]  # Results, by layer and variable.
Entries = Mapping[str, Sequence[Block]]  # By variable.


class Trials:
    """A file's results under other entries. `file` reads the file as a run would leave it now.

    Only the modules between the inputs and the results are run again.
    """

    def __init__(self, file: Projection, results: Sequence[str], progress: Progress) -> None:
        self._stored, self._revision = file, file.revision
        self.file = InMemory(file)
        self._batch = Batch.of(self.file)
        self._modules, self._dimensions = self._batch.modules, self._batch.dimensions
        linked = {
            name: read_linked(file, name, link, self._dimensions)
            for name, link in self._batch.links.items()
        }
        self._to_end = {
            name: each.to_end for name, each in linked.items() if each.later is not None
        }
        self._memory: dict[str, object] = {}
        self._wanted = self._behind(results)

        self._now: Layers = {LINKED: {name: each.values for name, each in linked.items()}}
        stale = [state.module for state in states(file) if state.state != "done"]
        self._now = self._run([self._modules[name] for name in stale], {}, progress)
        self._suppose({}, self._now)
        self.results = [as_one_figure(self.file, cells_named(self.file, text)) for text in results]
        self.present = self._figures()

    def figures(self, entries: Entries, progress: Progress) -> Array:
        """Work out the results with these entries, by variable. A module may refuse them."""
        try:
            self._suppose(entries, self._run(self.following(entries), entries, progress))
            return self._figures()
        finally:
            self._suppose({}, self._now)

    def doubts(self, entries: Entries, progress: Progress) -> list[RunWarning]:
        """Run in full with these entries, and list the new warnings that results may be wrong."""
        warnings: list[RunWarning] = []
        try:
            self._run(self._moved_by(entries), entries, progress, warnings)
        finally:
            self._suppose({}, self._now)
        standing = standing_warnings(self._stored)
        return [each for each in warnings if each.harm == Harm.WRONG and each not in standing]

    def _moved_by(self, names: Collection[str]) -> list[Module]:
        moved, following = {*names}, []
        for module in self._modules.values():
            if moved & self._sources(module.inputs):
                following.append(module)
                moved |= {*module.outputs}
        return following

    def following(self, names: Collection[str]) -> list[Module]:
        """List the modules through which some variables reach the results."""
        needed, kept = {*self._wanted}, []
        for module in reversed(self._moved_by(names)):
            if needed & {*module.outputs}:
                kept.append(module)
                needed |= self._sources(module.inputs)
        return kept[::-1]

    def check_unchanged(self) -> None:
        if self._stored.revision != self._revision:
            raise Refusal(say("{path} was changed meanwhile. Ask again.", path=self.file.path))

    def _behind(self, results: Sequence[str]) -> set[str]:
        """Name all the variables that the results, and their totals, are worked out from."""
        found: set[str] = set()
        names = {
            self.file.variable(text.split()[0] if text.strip() else "").name for text in results
        }
        while names := self._sources(names) - found:
            found |= names
            variables = [self.file.variables[name] for name in names]
            names = {name for each in variables for name in (*variables_in_totals(each), each.gaps)}
        return found

    def _sources(self, names: Collection[str]) -> set[str]:
        variables = self.file.variables
        held = [variables[name] for name in names if name in variables]
        return {source for variable in held for source in self.file.sources_of(variable)}

    def _run(
        self,
        modules: list[Module],
        entries: Entries,
        progress: Progress,
        warnings: list[RunWarning] | None = None,
    ) -> Layers:
        """Run some modules. Given a list for their warnings, they leave nothing out."""
        layers = dict(self._now)
        self._suppose(entries, layers)
        for number, module in enumerate(modules):
            run = self._batch.run_of(module, layers)
            run.linked_to_end, run.memory = self._to_end, self._memory
            run.wanted = self._wanted if warnings is None else None
            run.progress = part_of(progress, number, len(modules))
            run.progress(say("Running {module}", module=module.name), 0)
            layers[module.name] = {} if why_waiting(module, run) else results_of(module, run)
            if warnings is not None:
                warnings += run.warnings
        return layers

    def _suppose(self, entries: Entries, layers: Layers) -> None:
        self.file.suppose(entries, layers, self._dimensions)

    def _figures(self) -> Array:
        return np.array([yearly_totals(self.file, cells).sum() for cells in self.results])


def shown(file: Projection, cells: NamedCells, value: float) -> str:
    """Write a result with its unit, if that is a percentage or a currency."""
    variable = cells.variable
    currency = file.unit_of(variable) if variable.unit == UNNAMED else UNNAMED
    return restyled(figure_in_words(variable, value, currency), settings().decimal)
