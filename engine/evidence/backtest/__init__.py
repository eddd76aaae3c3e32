"""Back-test: each method projects from each past year, and is scored against what happened."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.editing.levels import current_level
from engine.evidence.backtest.by_level import errors_by_level
from engine.evidence.backtest.scoring import MEASURES, PastProjection, score
from engine.evidence.backtest.setup import BackTestSetup
from engine.methods import backtesting
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.reports.library import DisplayKind
from engine.reports.table import Axis, Heading, Table
from engine.reports.tabulate import source_of
from engine.running.batch import Batch
from engine.running.catalogue import model_part
from engine.store.model import DEFAULT_MODEL, model_names
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing, plural, say, sentences

TABLE_NAME = "BACKTEST"
NO_CHANGE = "no change"  # The method that any other should beat: enrolment stays as it was.
USUAL_HORIZON = 5
LONGEST_HORIZON = 30
LEAST_YEARS = backtesting.LEAST_MOVES + 2  # Those before an origin, the origin and one outcome.
TIE_DECIMALS = 9  # Of errors that agree so far, the first method's is the least.


@dataclass(frozen=True)
class BackTestResult:
    source: str
    methods: list[str]
    measures: Mapping[str, str]  # The title of each, by its key.
    errors: Array  # By measure, method and horizon: a share of the pupils who were there.
    projections: list[PastProjection]
    notes: tuple[str, ...]

    def figures(self, kind: DisplayKind) -> Table:
        """Lay out the errors. A table has a row for each method, and a graph a line."""
        measures = [Heading(key, label) for key, label in self.measures.items()]
        methods = Axis("METHOD", "Method", [Heading(name, name) for name in self.methods])
        horizons = range(1, self.errors.shape[-1] + 1)
        if kind == "table":
            headings = [
                Heading(years, plural(years, "{count:,} year", "{count:,} years"), years)
                for years in horizons
            ]
            rows = methods
            columns = Axis("HORIZON", "Years ahead", [*headings, Heading(0, "Mean")])
            values = np.concatenate([self.errors, self.errors.mean(-1, keepdims=True)], axis=-1)
        else:
            headings = [Heading(years, str(years), years) for years in horizons]
            rows = Axis("HORIZON", "Years ahead", headings)
            columns = methods
            values = self.errors.swapaxes(1, 2)
        title = "Past errors by method and years ahead"
        return Table(
            name=TABLE_NAME,
            title=title,
            source=self.source,
            notes=self.notes,
            out_of_date="",
            variables=[Variable(TABLE_NAME, title, unit="%", decimals=2)],
            page_axes=[Axis("MEASURE", "Measure", measures)],
            row_axes=[rows],
            column_axes=[columns],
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
) -> BackTestResult:
    """Score each of the model's methods on the file's history, or on that of one `region`."""
    part = model_part(file.model.name, "backtest")
    if part is None:
        raise _no_back_test(file.model.name)
    if not 1 <= horizon <= LONGEST_HORIZON:
        raise Refusal(
            say(
                "A back-test looks 1 to {longest} years ahead, and not {horizon}.",
                longest=LONGEST_HORIZON,
                horizon=horizon,
            )
        )
    with file.reading(), np.errstate(over="ignore", invalid="ignore"):
        batch = Batch.of(file)
        setup: BackTestSetup = part.set_up_backtest(batch)
        regions = file.dimensions["REGION"]
        years = batch.period.levels
        source = source_of(file)
        in_use = str(batch.answer(setup.method_option))
    if region is not None:
        level = current_level(regions, region)
        setup.history.origins[:, np.array(regions.levels) != level] = False
        source = say("{source}, {region} alone", source=source, region=regions.label(level))

    forecasts = setup.forecasts | {NO_CHANGE: _no_change(setup.history)}
    with np.errstate(over="ignore", invalid="ignore"):
        errors, projections = score(
            setup.history, forecasts, horizon, years, progress, are_levels=bool(setup.levels)
        )
    if not projections:
        raise Refusal(
            say(
                "There is too little history for a back-test. It needs {years} years in a row "
                "with their figures filled in. Enter or import more years.",
                years=LEAST_YEARS,
            )
        )
    origins = sorted({projection.origin for projection in projections})
    errors_in_totals, *_ = errors
    mean_errors = dict(zip(forecasts, errors_in_totals.mean(-1), strict=True))
    notes = (
        _verdict(mean_errors, in_use, len(origins), setup.method_option),
        _how_it_was_tested(origins, setup.caveat),
    )
    measures = dict(MEASURES)
    if setup.levels:
        by_level = errors_by_level(setup, forecasts, errors.shape[-1], years)
        measures |= {"grades": "Error level by level", **{title: title for title in by_level}}
        errors = np.array([*errors, *by_level.values()])
    return BackTestResult(source, list(forecasts), measures, errors, projections, notes)


def _no_back_test(model: str) -> Refusal:
    default_first = sorted(model_names(), key=lambda name: name != DEFAULT_MODEL)
    return Refusal(
        say(
            "There is no back-test for the model {model}, only for {others}.",
            model=model,
            others=listing(name for name in default_first if model_part(name, "backtest")),
        )
    )


def _no_change(history: backtesting.PastRecord) -> backtesting.Forecast:
    """Make the forecast that holds enrolment as it was at the origin."""

    def from_origin(origin: int, horizon: int) -> Array:
        return np.broadcast_to(history.actual[origin], (horizon, *history.actual.shape[1:]))

    return from_origin


def _verdict(errors: Mapping[str, float], in_use: str, origin_count: int, option: str) -> str:
    """Say which method had the least error, and how the one in use compares."""
    best = min(errors, key=lambda method: round(errors[method], TIE_DECIMALS))
    if best != in_use and in_use in errors:
        least = say(
            "Least error in the total: {best}, {error:.2%}; {in_use}, in use, had "
            "{error_in_use:.2%}.",
            best=best,
            error=errors[best],
            in_use=in_use,
            error_in_use=errors[in_use],
        )
    else:
        least = say("Least error in the total: {best}, {error:.2%}.", best=best, error=errors[best])
    if best == in_use:
        return sentences(least, "It is the method in use.")
    caution = plural(
        origin_count,
        "With {count:,} past year, a small lead may be luck.",
        "With {count:,} past years, a small lead may be luck.",
    )
    if best == NO_CHANGE:
        return sentences(least, caution)
    return sentences(least, caution, say("To change, set {option}.", option=option))


def _how_it_was_tested(origins: Sequence[int], caveat: str) -> str:
    projected_from = plural(
        len(origins),
        "Each method projected from {count:,} past year, {first}, with what was known then.",
        "Each method projected from {count:,} past years, {first}-{last}, with what was known "
        "then.",
        first=origins[0],
        last=origins[-1],
    )
    return sentences(projected_from, caveat, "Errors are a share of the pupils who came.")
