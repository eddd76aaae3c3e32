"""Back-test: each method projects from each past year, and is scored against what happened."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known, ratio
from engine.editing.levels import current_level
from engine.evidence.backtest_methods import BackTestMethods
from engine.methods import backtesting
from engine.progress import Progress, silently
from engine.refusal import Refusal, counted
from engine.reports.library import Kind
from engine.reports.table import Axis, Heading, Table
from engine.reports.tabulate import source_of
from engine.running.batch import Batch
from engine.running.catalogue import model_part
from engine.store.model import DEFAULT_MODEL, model_names
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing, say

NAME, NO_CHANGE = "BACKTEST", "no change"
USUAL_HORIZON, LONGEST_HORIZON = 5, 30
MEASURES = {
    "total": "Error in each total",
    "grades": "Error grade by grade",
    "bias": "Bias: above 0, the projections were too high",
}


class Projected(NamedTuple):
    """Summed over the regions that took part."""

    method: str
    origin: int
    period: int
    projected: float
    outcome: float


@dataclass(frozen=True)
class BackTest:
    source: str
    methods: list[str]
    errors: Array  # By measure, method and horizon: a share of the pupils who were there.
    projections: list[Projected]
    notes: tuple[str, ...]

    def figures(self, kind: Kind) -> Table:
        """A table has a row for each method, and a graph a line."""
        measures = Axis("MEASURE", "Measure", [Heading(*each) for each in MEASURES.items()])
        methods = Axis("METHOD", "Method", [Heading(name, name) for name in self.methods])
        years = range(1, self.errors.shape[-1] + 1)
        if kind == "table":
            headings = [*(Heading(n, counted(n, "year"), n) for n in years), Heading(0, "Mean")]
            rows, columns = methods, Axis("HORIZON", "Years ahead", headings)
            values = np.concatenate([self.errors, self.errors.mean(-1, keepdims=True)], axis=-1)
        else:
            rows = Axis("HORIZON", "Years ahead", [Heading(n, str(n), n) for n in years])
            columns, values = methods, self.errors.swapaxes(1, 2)
        title = "Past errors by method and years ahead"
        variable = Variable(NAME, title, unit="%", decimals=2)
        return Table(
            *(NAME, title, self.source, self.notes, "", [variable], [measures], [rows], [columns]),
            values=values,
            projected=np.zeros(values.shape, bool),
            decimals=None,
            texts={},
        )


def back_test(
    file: Projection,
    horizon: int = USUAL_HORIZON,
    region: str | None = None,
    progress: Progress = silently,
) -> BackTest:
    """With `region`, that one alone is scored."""
    part = model_part(file.model.name, "backtest")
    if part is None:
        models = sorted(model_names(), key=lambda name: name != DEFAULT_MODEL)
        raise Refusal(
            say(
                "There is no back-test for the model {model}, only for {others}.",
                model=file.model.name,
                others=listing(name for name in models if model_part(name, "backtest")),
            )
        )
    if not 1 <= horizon <= LONGEST_HORIZON:
        raise Refusal(f"A back-test looks 1 to {LONGEST_HORIZON} years ahead, and not {horizon}.")
    with file.reading(), np.errstate(over="ignore", invalid="ignore"):
        batch = Batch.of(file)
        contest: BackTestMethods = part.methods(batch)
        regions, years, source = file.dimensions["REGION"], batch.period.levels, source_of(file)
        in_use = str(batch.answer(contest.option))
    if region is not None:
        level = current_level(regions, region)
        contest.record.origins[:, np.array(regions.levels) != level] = False
        source += f", {regions.label(level)} alone"
    with np.errstate(over="ignore", invalid="ignore"):
        errors, projections = _scores(contest, horizon, years, progress)
    if not projections:
        raise Refusal(
            f"There is too little history for a back-test. It needs {backtesting.LEAST_MOVES + 2} "
            "years in a row with their figures filled in. Enter or import more years."
        )
    methods = [*contest.forecasts, NO_CHANGE]
    origins = sorted({each.origin for each in projections})
    span = f"{origins[0]}-{origins[-1]}" if len(origins) > 1 else str(origins[0])
    notes = (
        _verdict(
            dict(zip(methods, errors[0].mean(-1), strict=True)),
            in_use,
            len(origins),
            contest.option,
        ),
        f"Each method projected from {counted(len(origins), 'past year')}, {span}, with what was "
        f"known then. {contest.caveat} Errors are a share of the pupils who came.",
    )
    return BackTest(source, methods, errors, projections, notes)


def _scores(
    contest: BackTestMethods, horizon: int, years: range, progress: Progress
) -> tuple[Array, list[Projected]]:
    """Every method is scored on the same projections: those that all of them could make."""
    record, projections = contest.record, []

    def no_change(origin: int, ahead: int) -> Array:
        return np.broadcast_to(record.actual[origin], (ahead, *record.actual.shape[1:]))

    forecasts = contest.forecasts | {NO_CHANGE: no_change}
    sums, pupils = np.zeros((len(MEASURES), len(forecasts), horizon)), np.zeros(horizon)
    rounds = zip(*(backtesting.trials(record, f, horizon) for f in forecasts.values()), strict=True)
    for number, trials in enumerate(rounds):
        origin, outcome = years[trials[0].origin], trials[0].outcome
        progress(f"Projecting from {origin}", number / record.origins.any(axis=1).sum())
        misses = np.array([trial.projected - outcome for trial in trials])
        usable = np.isfinite(misses.sum(axis=(0, -1)))[..., None]
        misses[:, ~usable[..., 0]] = 0
        totals, came = misses.sum(axis=(3, 4)), np.where(usable, outcome, 0).sum(axis=(1, 2, 3))
        bias = totals.sum(axis=-1)
        by_grade = np.abs(misses.sum(axis=3)).sum(axis=(2, 3))
        sums[..., : len(came)] += [np.abs(totals).sum(axis=-1), by_grade, bias]
        pupils[: len(came)] += came
        projections += [
            Projected(method, origin, origin + 1 + at, float(came[at] + miss[at]), float(came[at]))
            for method, miss in zip(forecasts, bias, strict=True)
            for at in np.flatnonzero(came).tolist()
        ]
    errors = ratio(sums, pupils)
    return errors[..., np.logical_and.accumulate(known(errors[0, 0]))], projections


def _verdict(errors: Mapping[str, float], in_use: str, origins: int, option: str) -> str:
    best = min(errors, key=lambda method: round(errors[method], 9))
    verdict = f"Least error in the total: {best}, {errors[best]:.2%}"
    if best == in_use:
        return f"{verdict}. It is the method in use."
    ours = f"; {in_use}, in use, had {errors[in_use]:.2%}" if in_use in errors else ""
    luck = f"With {counted(origins, 'past year')}, a small lead may be luck."
    return f"{verdict}{ours}. {luck}" + f" To change, set {option}." * (best != NO_CHANGE)
