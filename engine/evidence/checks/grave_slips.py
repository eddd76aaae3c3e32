"""The counts that a run has read, and that can hardly be right."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known, with_axes
from engine.evidence.checks.entered_counts import GRAVE_EXCESS, slips_in, without_untaught
from engine.evidence.checks.slips import is_filling_up, likely_slip
from engine.evidence.checks.suspect_cells import roughly
from engine.evidence.counts_read import CountsRead
from engine.running.run import Run
from engine.running.run_warning import Harm
from engine.store.contents import ENTERED
from engine.store.variable import Variable
from labels.messages import say, sentences


class GraveSlips(NamedTuple):
    """One variable's grave slips, and what the figures around them suggest."""

    counts: CountsRead
    where: Mask
    expected: Array  # Only where there is a slip. The zeros elsewhere take no memory.

    def by_cell(self, years: Mask) -> Mask:
        """Shape marks by year and region to broadcast against the counts."""
        return years.reshape(*years.shape, *[1] * (self.where.ndim - 2))

    def without_years(self, years: Mask) -> "GraveSlips":
        if self.counts.rough_regions is None:
            return self
        return self._replace(where=self.where & ~self.by_cell(years))

    def warn(self) -> None:
        if not self.where.any():
            return
        run, variable, typed, _ = self.counts
        worst = np.argmax(np.where(self.where, np.abs(typed - self.expected), -1))
        value, expected = float(typed.flat[worst]), float(self.expected.flat[worst])
        misfit = say(
            "Where {typed} was entered, the figures around it suggest about {expected}.",
            typed=variable.exact(value),
            expected=roughly(expected),
        )
        may_be_true = self.counts.is_enrolment and run.file.model.unusual
        if_true = "If it is true, mark its year as unusual." if may_be_true else ""
        run.warn_at(
            self.where,
            variable.name,
            say("{variable} looks mistyped", variable=variable.name),
            sentences(
                misfit, likely_slip(value, expected) or "", "Check lists each finding.", if_true
            ),
            harm=Harm.WRONG,
        )


def find_grave_slips(counts: CountsRead) -> GraveSlips:
    """Look for grave slips in the rough regions, outside the years that are marked as unusual."""
    run, variable, values, regions = counts
    found = GraveSlips(counts, np.zeros(values.shape, bool), np.zeros(values.shape))
    part = np.s_[:] if regions is None else np.s_[counts.years, regions]
    is_unusual = np.broadcast_to(marked_unusual(run, variable), values.shape)[part]
    typed = without_untaught(variable, np.where(is_unusual, np.nan, values[part]))
    if not known(typed).any():
        return found
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        slips = slips_in(typed, [run.dimensions[name] for name in variable.dimensions])
    is_grave = (slips.excess > GRAVE_EXCESS) & ~is_filling_up(run.file, variable.name, typed)
    if regions is not None:
        is_grave &= ~_is_odd_throughout(slips.excess > 1, known(typed))
    found.where[part] = is_grave
    found.expected[found.where] = slips.expected[is_grave]
    return found


def _is_odd_throughout(is_slip: Mask, has_figure: Mask) -> Mask:
    """Mark the years in which most of a region's figures misfit. The models name such a year."""
    within_year = tuple(range(2, is_slip.ndim))
    slips = is_slip.sum(axis=within_year, keepdims=True)
    return np.asarray((slips > 1) & (2 * slips > has_figure.sum(axis=within_year, keepdims=True)))


def marked_unusual(run: Run, variable: Variable) -> Mask:
    """Mark the years that the planner has called unusual, shaped to broadcast."""
    nowhere = np.zeros([1] * len(variable.dimensions), bool)
    mark = run.file.model.unusual
    if not mark or mark["variable"] in run.file.displaced:
        return nowhere
    marks = run.file.variables[mark["variable"]]
    if not {*marks.dimensions} <= {*variable.dimensions}:
        return nowhere
    letters = run.file.read(marks, {"PERIOD": run.dimensions["PERIOD"].levels}, [ENTERED])
    return with_axes(letters == ord(mark["letter"]), marks.dimensions, variable.dimensions)
