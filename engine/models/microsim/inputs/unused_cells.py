"""Entries that have no effect, in an input that the run does read."""

import numpy as np

from engine.arrays import Array, any_along, known, with_axes
from engine.models.microsim.methods.education import Education
from engine.models.microsim.methods.people import OLDEST
from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.methods.starting_population import YOUNGEST_ADULT
from engine.models.microsim.options import RECORDS, chosen_start
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import say


def warn_of_unused_cells(run: Run, setup: Setup) -> None:
    _starting_population(run)
    if run.options["fertility"] == "micro" and chosen_start(run) == "stable":
        _later_fertility(run)
    if setup.fertility.micro and run.options["fertility"] != "micro":
        _aligned_trend(run, setup.fertility.micro.trend)
    if setup.education and setup.start.educations and "EDUCSHARE" not in run.passed_over:
        _schooling_of_children(run, setup.education)
    if setup.education:
        run.warn_at(
            np.array(setup.education.by_mother_from < 0),
            "REFINEDFROM",
            "REFINEDFROM is before the first year, which was used in its place",
            "The mothers of earlier cohorts are not known.",
        )
    if setup.education and setup.education.mode == "once":
        _cohorts_after_alignment(run, setup.education)


def _starting_population(run: Run) -> None:
    """Name the years of POP, and the records, that did not start the run."""
    source = chosen_start(run)
    is_entered = any_along(known(run.entered("POP")), (1, 2, 3))  # By year.
    is_first = np.arange(len(is_entered)) == 0
    run.warn_at(
        is_entered & ~is_first,
        ["PERIOD"],
        "POP was entered after the first year, but not used",
        "Tables show those entries in place of the simulated figures, and nothing follows from "
        "them. Clear them, or let PERIOD start there.",
        harm=Harm.IGNORED,
        grid="POP",
    )
    if source != "pop":
        run.warn_at(
            is_entered & is_first,
            ["PERIOD"],
            "POP was entered, but did not start the run",
            "Tables show those entries in place of the simulated figures. Clear them, or start "
            "from them.",
            harm=Harm.IGNORED,
            grid="POP",
            remedy=Remedy("Start from POP", {"microsim.start": "pop"}),
        )
    if source != "records" and run.has(RECORDS):
        run.warn(
            say(
                "The imported records were not used, as this run had microsim.start={source}.",
                source=source,
            ),
            Harm.IGNORED,
            Remedy("Start from the records", {"microsim.start": "records"}),
        )


def _later_fertility(run: Run) -> None:
    """Name the years of TFR after the first, which alone shapes a stable population."""
    is_later = run.levels("PERIOD") > run.dimensions["PERIOD"].start
    run.warn_at(
        known(run.entered("TFR")) & is_later,
        "TFR",
        "TFR was not used after the first year",
        "With microsim.fertility=micro, it only gives the stable population its ages.",
        harm=Harm.IGNORED,
        remedy=Remedy("Align births to TFR", {"microsim.fertility": "aligned"}),
    )


def _aligned_trend(run: Run, trend: Array) -> None:
    """Warn of a trend that is the same for all birth orders, since alignment takes it out."""
    run.warn_at(
        np.array((trend != 1).any() and (trend == trend[:, :1]).all()),
        (),
        "BIRTHTREND did not change the number of births",
        "Births were aligned to TFR. Put the trend in TFR, or do not align them.",
        harm=Harm.IGNORED,
        grid="BIRTHTREND",
        remedy=Remedy("Use the trend, and not TFR", {"microsim.fertility": "micro"}),
    )


def _schooling_of_children(run: Run, education: Education) -> None:
    """Name the age groups of EDUCSHARE that hold no adult. The oldest entered is open."""
    weights = run.entered("EDUCSHARE")
    ages = run.levels("AGE5")
    adult_from = max(education.graduates_before, YOUNGEST_ADULT)
    next_group = ages + run.dimensions["AGE5"].increment
    oldest = ages[any_along(known(weights), (0, 1, 3))].max(initial=0)
    run.warn_at(
        any_along(weights > 0, (0, 1, 3)) & (next_group <= adult_from) & (ages < oldest),
        ["AGE5"],
        say("EDUCSHARE was not used for those under {age}", age=adult_from),
        "Their schooling follows ENTERPROB and GRADPROB. Clear those cells.",
        harm=Harm.IGNORED,
        grid="EDUCSHARE",
    )


def _cohorts_after_alignment(run: Run, education: Education) -> None:
    """Name the probabilities that change after the one cohort that the model `once` meets."""
    aligned = max(education.by_mother_from, 0)
    year = run.dimensions["PERIOD"].start + aligned
    is_later = with_axes(run.levels("BORN") > year, ["BORN"], ["BORN", "DISTRICT", "SEX"])
    for name, chances in zip(("ENTERPROB", "GRADPROB"), education.born_here, strict=True):
        if OLDEST + aligned >= len(chances):
            return
        entered = run.entered(name)
        differs = known(entered) & ~np.isclose(entered, chances[OLDEST + aligned])
        run.warn_at(
            any_along(differs & is_later, (1, 2)),
            ["BORN"],
            say("{variable} was not used for births after {year}", variable=name, year=year),
            "With microsim.education=once, those children follow only their mothers' schooling.",
            harm=Harm.IGNORED,
            grid=name,
            remedy=Remedy("Meet the figures of every cohort", {"microsim.education": "aligned"}),
        )
