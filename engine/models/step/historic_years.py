"""HISTORIC, INCLUDE and UNUSUAL: which years are history, and which give usable rates."""

from engine.arrays import Mask
from engine.methods import timeline
from engine.methods.grades.historic_years import HistoricYears
from engine.running.run import Run

YEAR_AND_REGION = ("PERIOD", "REGION")


def historic_years(run: Run, has_data: Mask) -> HistoricYears:
    """Take the years up to the last with data as history, unless HISTORIC says otherwise."""
    entered = run.entered("HISTORIC")
    historic = timeline.historic_years(has_data, entered == ord("h"), entered == ord("p"))
    return HistoricYears(historic, with_data=has_data & historic)


def years_left_out(run: Run) -> Mask:
    """Mark the years for which the planner entered INCLUDE n."""
    left_out: Mask = run.entered("INCLUDE") == ord("n")
    return left_out


def unusual_years(run: Run) -> Mask:
    """Mark the years for which the planner entered UNUSUAL y."""
    unusual: Mask = run.entered("UNUSUAL") == ord("y")
    return unusual


def first_to_last(run: Run, marks: Mask) -> str:
    """Name the first and last marked years, as in 2012-2022."""
    years = run.levels("PERIOD")[marks.any(axis=1)]
    return f"{years[0]}-{years[-1]}" if years.size else "no years"
