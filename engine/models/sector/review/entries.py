"""Warnings about the counts, the targets and the population that were entered."""

import numpy as np

from engine.arrays import Mask, any_along, known
from engine.methods import plausibility, timeline
from engine.methods.grades.historic_years import by_cell
from engine.models.sector.drivers import BY_LEVEL, REGION_AND_LEVEL, by_sex, warn_of_unused
from engine.models.sector.level_figures import Inputs
from engine.models.sector.methods.by_total import counted_anew
from engine.models.sector.methods.system import LevelProjection
from engine.models.sector.review.levels import BY_GRADE, LevelReview, base_year, of_grades
from engine.running.declaration import Results
from engine.running.run_warning import Harm

ROUNDING = 0.5  # Of a pupil.


def review_counts(looking: LevelReview, inputs: Inputs) -> None:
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
            by_cell(base_year(level) & level.figures.has_grades) & np.isnan(level.figures.enrolment)
        ),
        BY_GRADE,
        "ENROL is empty in the base year",
        "The pupils that follow from it are missing. If the level is shorter, lower DURATION.",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    looking.warn(
        lambda level: (
            (base_year(level) & ~level.figures.has_grades)[..., None]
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


def review_entries(looking: LevelReview, results: Results) -> None:
    """Name the entries that count for nothing where they stand, or that override a projection."""
    run, letters = looking.run, results["HISTORIC"]
    is_ahead = by_sex(letters == ord("p"))
    shape = letters.shape[1:]

    def where_known(name: str) -> Mask:
        if name not in results:
            return np.zeros(shape, bool)
        values = results[name]
        return any_along(known(values), (0, 2, *range(4, values.ndim)))

    has_grades = where_known("ENTRANTS")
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


def review_population(looking: LevelReview) -> None:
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
        marks = base_year(level) & any_along(counted_anew(level.figures), 1)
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
        of_grades(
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
