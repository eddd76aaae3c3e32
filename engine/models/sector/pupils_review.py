"""PUPILS' look at what it was given, at the history, and at its own results."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Mask, any_along, known
from engine.methods import plausibility, timeline
from engine.methods.grades import odd_years
from engine.methods.grades.historic_years import by_cell
from engine.methods.targets import has_target
from engine.models.sector.drivers import BY_LEVEL, REGION_AND_LEVEL, by_sex, warn_of_unused
from engine.models.sector.level_figures import Inputs, marks_along_levels
from engine.models.sector.methods.by_grade import GradeProjection
from engine.models.sector.methods.by_total import counted_anew
from engine.models.sector.methods.system import LevelProjection, System
from engine.running.declaration import Results
from engine.running.ranges import warn_of_general_ranges
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from engine.running.year_marks import mark_unusual
from labels.messages import say

BY_GRADE = ("PERIOD", "REGION", "SEX", "LEVEL", "GRADE")
ROUNDING = 0.5  # Of a pupil.
MOST_GER, LEAST_GER = 2.0, 0.002  # Beyond these, the population is in other units or of other ages.
GER_CHANGE, LEAST_GER_CHANGE = 1 / 3, 0.1  # Of the base year's ratio, and in points.
RATE_SHARE, RATE_LEEWAY = 1 / 2, 0.05  # By so much, a rate is far above its history.
USE_LAST = Remedy("Use the latest rates", {"pupils.method": "last"})


def review(
    run: Run, inputs: Inputs, system: System, results: Results, has_no_record: Mapping[int, Mask]
) -> None:
    """Warn of what was assumed, ignored or missing, and of results that cannot be believed."""
    looking = _Review(run, system)
    _review_counts(looking, inputs)
    _review_entries(looking, results)
    _review_population(looking)
    _review_history(looking)
    _review_results(looking, results)
    is_general = looking.marks(
        lambda each: (
            any_along(has_no_record[each.figures.level.position], 1)
            & any_along(each.figures.years.ahead[..., None] & (each.total > 0), (0, 2))
        )
    )
    source = "Those are the errors of national projections."
    warn_of_general_ranges(run, is_general, REGION_AND_LEVEL, source)


@dataclass(frozen=True)
class _Review:
    """A run with its projection. It gathers the marks of each level into one warning."""

    run: Run
    system: System

    def marks(self, find: Callable[[LevelProjection], Mask], axis: int = 1) -> Mask:
        found = ((position, find(each)) for position, each in self.system.items())
        return marks_along_levels(self.run, found, axis)

    def warn(
        self,
        find: Callable[[LevelProjection], Mask],
        dimensions: tuple[str, ...],
        problem: str,
        then: str,
        **how: Any,
    ) -> None:
        """Warn of the cells that `find` marks in any level. It leaves LEVEL out of its marks."""
        where = self.marks(find, dimensions.index("LEVEL"))
        self.run.warn_at(where, dimensions, problem, then, **how)


def _of_grades(find: Callable[[GradeProjection], Mask]) -> Callable[[LevelProjection], Mask]:
    return lambda level: find(level.by_grade) if level.by_grade else np.array(False)


def _base_year(level: LevelProjection) -> Mask:
    years = level.figures.years
    return years.historic & ~years.transitions


def _review_counts(looking: _Review, inputs: Inputs) -> None:
    def unreported(level: LevelProjection) -> Mask:
        return inputs.assumed[level.figures.level.position].has_no_repeaters

    def has_none(level: LevelProjection) -> Mask:
        return any_along(unreported(level), (1, 2)) & ~any_along(
            level.figures.repeaters > 0, (0, 2, 3)
        )

    looking.warn(
        has_none,
        REGION_AND_LEVEL,
        "NREPEAT is empty, so the rates are plain progression ratios",
        "Repeaters are counted with those who move up. Enter NREPEAT to plan for repetition.",
        grid="NREPEAT",
    )
    looking.warn(
        lambda level: unreported(level) & ~has_none(level)[:, None, None],
        BY_GRADE[1:],
        "NREPEAT is empty in every year, and was taken as 0",
        "Enter 0 if nobody repeats there.",
        grid="NREPEAT",
    )
    looking.warn(
        lambda level: level.figures.repeaters > level.figures.enrolment,
        BY_GRADE,
        "NREPEAT is above ENROL, and was not used",
        "Check both figures.",
        harm=Harm.WRONG,
        grid="NREPEAT",
    )
    looking.warn(
        lambda level: inputs.assumed[level.figures.level.position].is_lacking,
        REGION_AND_LEVEL,
        "A region has no figures for a level that others have, and counts as 0 there",
        "Enter its pupils, or 0 if it has none.",
        grid="TOTENROL",
    )
    looking.warn(
        lambda level: (
            by_cell(_base_year(level) & level.figures.has_grades)
            & np.isnan(level.figures.enrolment)
        ),
        BY_GRADE,
        "ENROL is empty in the base year",
        "The pupils that follow from it are missing. If the level is shorter, lower DURATION.",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    looking.warn(
        lambda level: (
            (_base_year(level) & ~level.figures.has_grades)[..., None]
            & np.isnan(level.figures.total)
        ),
        BY_GRADE[:-1],
        "TOTENROL is empty in the base year",
        "Enter it, or 0 if there are no such pupils.",
        harm=Harm.MISSING,
        grid="TOTENROL",
    )
    is_reported = np.any([each.figures.years.historic for each in looking.system.values()], (0, 2))
    looking.warn(
        lambda level: plausibility.first_only(level.figures.years.ahead & is_reported[:, None]),
        BY_LEVEL,
        "Closed, or not yet reported? The pupils stop before those of other levels or regions",
        "They were projected from their own last year. If it has closed, enter 0.",
        grid="TOTENROL",
    )
    if is_reported.all():
        looking.run.warn(
            "No year follows the history, so nothing was projected. Run until a later year.",
            Harm.MISSING,
        )


def _review_entries(looking: _Review, results: Results) -> None:
    """Name the entries that count for nothing where they stand, or that override a projection."""
    run, letters = looking.run, results["HISTORIC"]
    is_ahead = by_sex(letters == ord("p"))
    shape = letters.shape[1:]

    def where_known(name: str) -> Mask:
        if name not in results:
            return np.zeros(shape, bool)
        values = results[name]
        return any_along(known(values), (0, 2, *range(4, values.ndim)))

    has_grades = where_known("REPEATRT")
    warn_of_unused(
        run, ("REPEATRT", "DROPRT", "NREPEAT"), has_grades, "That level has no ENROL by grade."
    )
    for name, reason in (
        ("ENTRT", "It is for a level with grades and no feeder. See TRANSRT, or GER."),
        (
            "TRANSRT",
            "It goes under the receiving level, which needs ENROL by grade, as its FEEDER does.",
        ),
        (
            "FEEDRATIO",
            "It is for a level with totals only, a FEEDER with grades, and no GER target.",
        ),
        ("NER", "It needs that level's pupils and population in the same year."),
    ):
        warn_of_unused(run, [name], where_known("OUTSCHL" if name == "NER" else name), reason)
    warn_of_unused(
        run, ("SCHLPOP", "ENTPOP", "LASTPOP"), where_known("TOTENROL"), "That level has no pupils."
    )
    if run.has("GER"):
        entered = known(run.entered("GER"))
        is_driver = is_ahead & ~has_grades[:, None] & any_along(known(results["SCHLPOP"]), 0)
        run.warn_at(
            entered & ~is_driver & by_sex(known(letters)),
            "GER",
            "GER was entered, and is shown, but moves no pupils",
            "It is a target only in a later year, for a level with a population and totals only. "
            "With grades, set ENTRT, TRANSRT or DROPRT, and clear this.",
            harm=Harm.IGNORED,
        )
    if run.has("NREPEAT"):
        run.warn_at(
            is_ahead[..., None] & known(run.entered("NREPEAT")),
            "NREPEAT",
            "NREPEAT was entered in a projected year, and not used",
            "Enter that year's ENROL too, or a target in REPEATRT.",
            harm=Harm.IGNORED,
        )
    looking.warn(
        lambda level: by_cell(level.figures.years.ahead) & known(level.figures.enrolment),
        BY_GRADE,
        "ENROL was entered in a projected year",
        "It was kept, and later years follow from it.",
        grid="ENROL",
    )
    looking.warn(
        lambda level: np.abs(level.figures.total - level.total) > ROUNDING,
        BY_GRADE[:-1],
        "TOTENROL was entered, and is not the sum of ENROL",
        "GER and the costs use it. The grades and the later years do not.",
        grid="TOTENROL",
    )
    run.warn_at(
        (run.entered("UNUSUAL") == ord("y")) & ~any_along(letters == ord("h"), 2),
        "UNUSUAL",
        "UNUSUAL has no effect outside the history",
        "To plan for an unusual year, enter its rates.",
        harm=Harm.IGNORED,
    )


def _review_population(looking: _Review) -> None:
    def is_held(level: LevelProjection) -> Mask:
        held = np.zeros(level.total.shape[1:], bool)
        if level.by_grade:
            held |= level.by_grade.is_intake_held
        if level.by_total:
            held |= level.by_total.is_held
        return any_along(held, 1)

    def runs_out(level: LevelProjection) -> Mask:
        children = level.figures.population.all_ages
        has_ended = np.isnan(children) & timeline.since(known(children)) & (level.total > 0)
        return plausibility.first_only(any_along(has_ended, 2) & level.figures.years.ahead)

    def jumps(level: LevelProjection) -> Mask:
        marks = _base_year(level) & any_along(counted_anew(level.figures), 1)
        marks = np.roll(marks & ~level.figures.has_grades, 1, axis=0) & level.figures.years.ahead
        if level.by_grade:
            is_unfed = any_along(known(level.by_grade.entry), (0, 2))
            marks |= level.by_grade.history.population_steps.bridged & is_unfed
        return marks

    looking.warn(
        is_held,
        REGION_AND_LEVEL,
        "There is no population to follow, so the intake was held at its last level",
        "Enter a census in POP5, single ages in POP, or the level's children in SCHLPOP.",
        grid="POP5",
    )
    looking.warn(
        runs_out,
        BY_LEVEL,
        "The population ends before the plan does",
        "Its last figure was held, and there is no GER from then on. Enter POP for later years.",
        harm=Harm.MISSING,
        grid="POP",
    )
    looking.warn(
        jumps,
        BY_LEVEL,
        "The population is counted in another way from here",
        "The ratios jump there. With the method auto, the pupils do not.",
        grid="POP",
    )
    looking.warn(
        _of_grades(
            lambda level: (
                level.history.population_steps.ahead & any_along(known(level.entry), (0, 2))
            )
        ),
        BY_LEVEL,
        "The population jumps, and the projected entrants jump with it",
        "A census or another source may count differently. Check POP.",
        harm=Harm.WRONG,
        grid="POP",
    )


def _review_history(looking: _Review) -> None:
    run, method = looking.run, looking.run.options["method"]
    found = {
        id(each.by_grade): odd_years.find(each.by_grade.history, method)
        for each in looking.system.values()
        if each.by_grade
    }

    def warn_of_years(
        find: Callable[[GradeProjection], Mask], problem: str, then: str, harm: Harm
    ) -> None:
        where = looking.marks(_of_grades(find), 2)
        if where.any():
            remedy = mark_unusual(run, any_along(where, 2))
            run.warn_at(where, BY_LEVEL, problem, then, harm=harm, grid="UNUSUAL", remedy=remedy)

    warn_of_years(
        lambda level: odd_years.with_all_if_most(found[id(level)].odd, level.history),
        "The projection leans on an unusual year",
        "If schools were shut, or not the same schools reported, mark the year in UNUSUAL. If the "
        "latest year began a lasting change, use the method last. Check lists any slips.",
        Harm.WRONG,
    )
    warn_of_years(
        lambda level: found[id(level)].new_level,
        "A sudden change in the rates was taken to last",
        "That is right after a reform. If the change will pass, mark those years in UNUSUAL.",
        Harm.ASSUMED,
    )
    looking.warn(
        _of_grades(lambda level: found[id(level)].gains),
        BY_LEVEL,
        "Most grades gained pupils, as if more schools reported next year",
        "If the same schools were not counted in both years, these rates are wrong.",
        harm=Harm.WRONG,
        grid="DROPRT",
    )

    def set_aside(level: GradeProjection) -> Mask:
        years = found[id(level)]
        is_named = years.odd | years.new_level
        is_named |= np.roll(is_named, -1, axis=0) | years.gains
        odd = odd_years.odd_latest(level.history, "dropout") | by_cell(years.odd_dropout)
        return odd_years.set_aside(level.history, odd) & ~by_cell(is_named)

    if method == "auto":
        looking.warn(
            _of_grades(set_aside),
            BY_GRADE,
            "A recent dropout rate is odd, and was set aside",
            "The years around it count instead. If the change will last, use the latest rates.",
            grid="DROPRT",
            remedy=USE_LAST,
        )
    looking.warn(
        _has_one_year,
        REGION_AND_LEVEL,
        "The history is a single year, so its shape was held",
        "Each grade keeps its share of the level. Enter two years in a row to have real rates.",
        grid="ENROL",
    )
    looking.warn(
        _boundary_years,
        BY_LEVEL,
        "Regions were taken to split, merge or exchange pupils",
        "That year's rates are those of all of them together.",
        grid="TOTENROL",
    )
    looking.warn(
        lambda level: (
            _of_grades(lambda each: each.history.grades.opens)(level) & by_cell(_base_year(level))
        ),
        BY_GRADE,
        "A grade has just opened, and has no rates of its own",
        "It takes those of the grade below. Enter REPEATRT or DROPRT to change that.",
        grid="ENROL",
    )


def _has_one_year(level: LevelProjection) -> Mask:
    figures = level.figures
    is_single = ~figures.has_grades & (figures.years.with_data.sum(axis=0) == 1)
    is_single &= any_along(figures.total > 0, (0, 2))
    if level.by_grade:
        is_single |= any_along(level.by_grade.is_shape_held, 1)
    marks: Mask = is_single & any_along(figures.years.ahead, 0)
    return marks


def _boundary_years(level: LevelProjection) -> Mask:
    marks = np.zeros(level.total.shape[:2], bool)
    for change in level.figures.boundary_changes:
        marks[change.year] |= change.regions
    return marks


def _review_results(looking: _Review, results: Results) -> None:
    run, gross = looking.run, results["GER"]
    is_past = by_sex(results["HISTORIC"] == ord("h"))
    is_absurd = (gross > MOST_GER) | ((gross < LEAST_GER) & (results["TOTENROL"] > 100))
    run.warn_at(
        plausibility.first_only(is_absurd),
        "GER",
        "GER is above 200%, or next to nothing",
        "Check that the population is in persons and for the same area, and check ENTAGE and "
        "DURATION.",
        harm=Harm.WRONG,
    )
    is_led = looking.marks(lambda level: _is_led(looking.system, level))
    moves = np.abs(gross - plausibility.base_of(gross, is_past)) > LEAST_GER_CHANGE
    is_far = moves & timeline.since(plausibility.far_from_base(gross, is_past, GER_CHANGE))
    run.warn_at(
        plausibility.first_only(is_far & ~is_past & ~is_absurd.any(axis=0))
        & ~(is_led[:, None] if is_led.any() else is_led),
        "GER",
        "GER changes by more than a third from the base year, with no target",
        "That is right if the level or its feeder has been growing fast. Otherwise look for an "
        "odd year, or a jump in the population.",
        harm=Harm.WRONG,
    )
    looking.warn(
        _of_grades(lambda level: plausibility.first_only(level.is_overdrawn)),
        BY_GRADE,
        "Repetition and dropout came to more than 100%",
        "Dropout was cut, so nobody is promoted there.",
        harm=Harm.WRONG,
        grid="DROPRT",
    )
    for name in {"REPEATRT", "DROPRT", "ENTRT", "TRANSRT"} & results.keys():
        if run.has(name):
            _warn_of_high_targets(run, name, results)
    looking.warn(
        lambda level: _overfills(looking.system, level),
        BY_GRADE[:-1],
        "The streams that share this feeder take more than all its leavers, and than they ever did",
        "Lower TRANSRT for one of them.",
        harm=Harm.WRONG,
        grid="TRANSRT",
    )


def _is_led(system: System, level: LevelProjection) -> Mask:
    """Mark the regions in which a target bears on a level, or on any that feeds it."""
    figures = level.figures
    is_ahead = ~figures.years.transitions
    is_led = any_along(known(figures.total) & figures.years.ahead[..., None], (0, 2))
    for entered in figures.drivers:
        ahead = is_ahead.reshape(*is_ahead.shape, *[1] * (entered.ndim - 2))
        is_led |= any_along(has_target(entered, ahead), tuple(range(1, entered.ndim - 1)))
    feeder = figures.level.feeder
    return is_led if feeder is None else is_led | _is_led(system, system[feeder])


def _warn_of_high_targets(run: Run, name: str, results: Results) -> None:
    """Name the targets far above their history, as 5 typed for 0.5 would be."""
    rates, entered = results[name], run.entered(name)
    is_history = by_sex(results["HISTORIC"] == ord("h"))
    is_history = is_history.reshape(*is_history.shape, *[1] * (rates.ndim - 4))
    highest = np.fmax.reduce(np.where(is_history & np.isnan(entered), rates, np.nan))
    limit = (1 + RATE_SHARE) * np.abs(highest) + RATE_LEEWAY
    if name in ("ENTRT", "TRANSRT"):
        limit = np.maximum(limit, 1 + RATE_LEEWAY)  # To take in everyone is a usual aim.
    run.warn_at(
        plausibility.first_only(entered > limit),
        name,
        say("A target for {rate} is far above its history", rate=name),
        "Check the figure.",
        harm=Harm.WRONG,
    )


def _overfills(system: System, feeder: LevelProjection) -> Mask:
    """Mark the first year in which a feeder's streams together pass 100%, and their record."""
    streams = [
        each.by_grade
        for each in system.values()
        if each.by_grade and each.figures.level.feeder == feeder.figures.level.position
    ]
    if len(streams) < 2:
        return np.array(False)
    together = np.nansum([each.transition for each in streams], axis=0)
    is_past = np.all([each.history.years.transitions for each in streams], axis=0)[..., None]
    record = np.where(is_past, together, 1).max(axis=0, initial=1)
    return plausibility.first_only(~is_past & (together > record + 0.005))
