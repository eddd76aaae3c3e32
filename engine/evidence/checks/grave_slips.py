"""Check's worst findings, as a warning of a run: the counts that can hardly be right."""

import numpy as np

from engine.arrays import Array, Integers, Mask, known, with_axes
from engine.evidence.checks.entered_counts import GRAVE_EXCESS, slips_in, without_untaught
from engine.evidence.checks.slips import is_filling_up, likely_slip
from engine.evidence.checks.suspect_cells import roughly
from engine.running.run import Run
from engine.running.run_warning import Harm
from engine.store.contents import ENTERED
from engine.store.variable import Variable
from labels.messages import say, sentences


def warn_of_grave_slips(
    run: Run, variable: Variable, values: Array, regions: Integers | None
) -> None:
    """Warn of a variable's grave slips, in the regions at these positions or else in all."""
    part = np.s_[:] if regions is None else np.s_[:, regions]
    is_unusual = np.broadcast_to(_is_unusual(run, variable), values.shape)[part]
    typed = without_untaught(variable, np.where(is_unusual, np.nan, values[part]))
    if not known(typed).any():
        return
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        slips = slips_in(typed, [run.dimensions[name] for name in variable.dimensions])
    is_grave = (slips.excess > GRAVE_EXCESS) & ~is_filling_up(run.file, variable.name, typed)
    if regions is not None:
        is_grave &= ~_is_odd_throughout(slips.excess > 1, known(typed))
    if not is_grave.any():
        return
    worst = np.argmax(np.where(is_grave, np.abs(typed - slips.expected), -1))
    value, expected = float(typed.flat[worst]), float(slips.expected.flat[worst])
    where = np.zeros(values.shape, bool)
    where[part] = is_grave
    misfit = say(
        "Where {typed} was entered, the figures around it suggest about {expected}.",
        typed=variable.exact(value),
        expected=roughly(expected),
    )
    run.warn_at(
        where,
        variable.name,
        say("{variable} looks mistyped", variable=variable.name),
        sentences(misfit, likely_slip(value, expected) or "", "Check lists each finding."),
        harm=Harm.WRONG,
    )


def _is_odd_throughout(is_slip: Mask, has_figure: Mask) -> Mask:
    """Mark the years in which most of a region's figures misfit. The models name such a year."""
    within_year = tuple(range(2, is_slip.ndim))
    slips = is_slip.sum(axis=within_year, keepdims=True)
    return np.asarray((slips > 1) & (2 * slips > has_figure.sum(axis=within_year, keepdims=True)))


def _is_unusual(run: Run, variable: Variable) -> Mask:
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
