"""RATIOS looks at its own results: odd years that they lean on, and classes far from the past."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import grade_spans, plausibility, trends
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.methods import odd_years, progression
from engine.models.ratios.methods.odd_years import Leeway
from engine.models.ratios.methods.progression import Moves
from engine.models.ratios.outlook import Outlook, outlook_of
from engine.running.run import Run
from engine.running.run_warning import Entry, Harm, Remedy
from labels.messages import listing, plural, say, sentences

ALL_CLASSES = Leeway(least=0.02, chance=1.0)
ONE_SCHOOLS_CLASSES = Leeway(least=0.1, chance=1.5)
ENTRY_GRADES = Leeway(least=0.1, chance=2.5)  # New classes vary more than those that move up.
LEAST_EFFECT = 0.01  # An odd year that moves no result by this share is let pass.
YEARS_COMPARED = 5  # Ahead, with an odd year and without it.
YEARS_JUDGED = 10  # Further ahead, a steady trend too leaves its history behind.
FAR = 0.5  # The share by which a class may pass the largest, or fall below the smallest.
FEW_PUPILS = 5  # And so many pupils more, by chance.
ABOVE_BIRTHS = 1.1  # Families move in, so entrants may pass their births so far.


def review(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Warn of the results that are probably wrong, each with its likely cause."""
    if not history.ahead.any():
        return
    if run.options["method"] != "weighted":  # There the planner has weighed each year.
        _warn_of_odd_years(run, history, outlook)
    _warn_of_far_classes(run, history, outlook)
    _warn_of_entrants_above_births(run, history, outlook)


def _warn_of_odd_years(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Look for odd years in all schools together, and then in each school."""
    first = progression.transitions(history.has_data, outlook.averaging.most)[0]
    past = history.usable_until(history.base)[first - 1 :]
    ratios = np.where(known(outlook.pins.ratios), np.nan, outlook.fitted.ratios)
    by_school = _summed(Moves.of(past[1:], progression.from_below(past[:-1]) * ratios), (2, 3))
    entrants = grade_spans.in_entry_grade(past, history.span)
    entry_grades = _summed(Moves.of(entrants[1:], entrants[:-1]), (1, 2))

    is_odd = odd_years.without_rebounds(odd_years.departures(_summed(by_school, (1,)), ALL_CLASSES))
    is_odd |= odd_years.spikes(odd_years.departures(entry_grades, ENTRY_GRADES))
    in_all_schools = np.zeros_like(history.included)
    in_all_schools[first : history.base + 1] = is_odd
    if is_odd.any() and _warn_of_leaning(run, history, outlook, in_all_schools):
        return

    departure = odd_years.departures(by_school, ONE_SCHOOLS_CLASSES)
    pull = 1 - trends.median(by_school.ratios)  # Of the ratios used, from those of a usual year.
    leans = odd_years.without_rebounds(departure) & (np.sign(departure) * pull > LEAST_EFFECT)
    in_one_school = np.zeros((len(in_all_schools), len(pull)), bool)
    in_one_school[first : history.base + 1] = leans & ~any_along(outlook.in_swing, (0, 2))
    run.warn_at(
        in_one_school & (run.options["method"] != "median"),
        ["PERIOD", "REGION"],
        "A school's ratios lean on one unusual year",
        "Its area may have changed, or a figure may be wrong. If that will not happen again, enter "
        "its RATIO, or use the median.",
        harm=Harm.WRONG,
        grid="YEARRATIO",
        remedy=Remedy("Use the median of the yearly ratios", {"ratios.method": "median"}),
    )


def _summed(moves: Moves, axes: tuple[int, ...]) -> Moves:
    return Moves.of(*(np.nansum(counts, axis=axes) for counts in moves))


def _warn_of_leaning(run: Run, history: SchoolHistory, outlook: Outlook, is_odd: Mask) -> bool:
    """Warn if the results would differ without the odd years. Return whether they would."""
    without = replace(history, included=history.included & ~is_odd)
    if not progression.transitions(without.has_data):
        return False
    compared = slice(history.base + 1, history.base + 1 + YEARS_COMPARED)
    with_years, without_years = (
        np.nansum(each.enrolment[compared], axis=(1, 2))
        for each in (outlook, outlook_of(run, without, outlook.pins))
    )
    effect = fill_missing(np.abs(ratio(without_years, with_years) - 1), 0).max()
    if effect < LEAST_EFFECT:
        return False
    years = run.levels("PERIOD")[is_odd].tolist()
    named = listing(map(str, years))
    advice = say(
        "If that will not happen again, leave out {years}, which changes a grade by up to "
        "{effect:.0%}.",
        years=named,
        effect=effect,
    )
    run.warn_at(
        is_odd,
        "INCLUDE",
        plural(
            len(years),
            "The projection leans on an unusual year",
            "The projection leans on unusual years",
        ),
        sentences(_cause_of_odd_years(history, is_odd), advice),
        harm=Harm.WRONG,
        remedy=Remedy(
            say("Leave out {years}", years=named),
            entries=[Entry("INCLUDE", ord("n"), {"PERIOD": years})],
        ),
    )
    return True


def _cause_of_odd_years(history: SchoolHistory, is_odd: Mask) -> str:
    years = np.flatnonzero(is_odd)
    was_open, is_open = (any_along(history.past[at] > 0, (2, 3)) for at in (years - 1, years))
    if (was_open != is_open).any(axis=1).all():
        return "A school closed or opened then, so pupils may have changed schools."
    return "Classes or entry grades changed far more than in other years."


def _warn_of_far_classes(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Name each school's first class that is unlike any that it had in that grade or below."""
    judged = slice(history.base + 1, history.base + 1 + YEARS_JUDGED)
    projected = outlook.enrolment[judged]
    largest = np.fmax.accumulate(np.fmax.reduce(history.past), axis=-1)
    smallest = np.fmin.accumulate(np.fmin.reduce(history.past), axis=-1)
    is_winding_down = any_along(outlook.pins.entry == 0, 0)[..., None]
    too_large = projected > (1 + FAR) * largest + FEW_PUPILS
    too_small = (projected < (1 - FAR) * smallest - FEW_PUPILS) & ~is_winding_down
    too_small &= ~((projected == 0) & (outlook.fitted.base == 0))  # An added grade is yet to fill.
    for is_far, problem in (
        (too_large, "A grade grows far beyond its history"),
        (too_small, "A grade collapses to under half of its history"),
    ):
        if not is_far.any():
            continue
        unexplained = np.zeros(outlook.enrolment.shape, bool)
        first_year = plausibility.first_only(any_along(is_far, 3))[..., None]
        unexplained[judged] = grade_spans.lowest(is_far & first_year)
        for applies, grid, cause in _causes_of_far_classes(history, outlook):
            run.warn_at(unexplained & applies, "ENROL", problem, cause, harm=Harm.WRONG, grid=grid)
            unexplained &= ~applies


def _causes_of_far_classes(history: SchoolHistory, outlook: Outlook) -> list[tuple[Mask, str, str]]:
    """List where each cause applies, its variable and its words. The first that applies holds."""
    entry = outlook.fitted.entry
    is_entered = known(outlook.pins.entry)[..., None]
    from_births = known(outlook.entrants)[..., None]
    has_pin = known(outlook.pins.yearly_ratios)
    return [
        (known(history.enrolment), "ENROL", "It was entered in ENROL. Check the figure."),
        (outlook.in_swing[..., None], "RECOVERY", "It comes from RECOVERY. Check the multipliers."),
        (entry & is_entered, "ENTRY", "It was entered in ENTRY. Check the figure."),
        (entry & from_births, "BIRTHS", "It comes from BIRTHS and BIRTHRT. Check them."),
        (entry, "ENTRY", "It follows the trend of the entry grade. Enter ENTRY if that will end."),
        (has_pin, "YEARRATIO", "It comes from the YEARRATIO that was entered. Check the figure."),
        (
            ~entry,
            "RATIO",
            "The likely cause is a RATIO far from 1, as where most pupils join from outside the "
            "grade below. Enter a RATIO that fits the years ahead.",
        ),
    ]


def _warn_of_entrants_above_births(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Name the entry grades that pass their births, by more than the school's ever have."""
    span, births = outlook.fitted.span, outlook.births
    if not known(births).any():
        return
    past_shares: Array = ratio(
        grade_spans.in_entry_grade(history.past, span), births[: history.base + 1]
    )
    most = ABOVE_BIRTHS * np.fmax(np.fmax.reduce(past_shares), 1) * births
    run.warn_at(
        plausibility.first_only(grade_spans.in_entry_grade(outlook.enrolment, span) > most),
        "ENTRY",
        "The entry grade has more pupils than children were born",
        "Check ENTRY, BIRTHRT and BIRTHS.",
        harm=Harm.WRONG,
    )
