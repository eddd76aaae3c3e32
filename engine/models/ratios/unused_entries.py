"""The cells that were entered for RATIOS and had no effect."""

import numpy as np

from engine.arrays import Mask, any_along, known
from engine.methods import grade_spans
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.outlook import Outlook, follows_ratios
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say


def warn_of_unused_entries(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Name each entry that changes no result, with the reason."""
    _warn_of_closed_schools(run, outlook)
    if run.has("ENTRY"):
        _warn_of_entry(run, history, outlook)
    _warn_of_births(run, history, outlook)
    _warn_of_ratios(run, outlook)
    if run.has("YEARRATIO"):
        _warn_of_yearly_ratios(run, history, outlook)
    has_figures = np.zeros_like(history.included)
    has_figures[: history.base + 1] = history.has_figures
    _warn(
        run,
        ~history.included & ~has_figures,
        "INCLUDE",
        "INCLUDE is not used in a year that has no historic ENROL",
        "To plan for an unusual year, enter its ENTRY or YEARRATIO.",
    )


def _warn(run: Run, where: Mask, variable: str, problem: str, then: str = "") -> None:
    run.warn_at(where, variable, problem, then, harm=Harm.IGNORED)


def _warn_of_closed_schools(run: Run, outlook: Outlook) -> None:
    is_closed = ~any_along(outlook.fitted.span, (1, 2))
    for name in filter(run.has, ("TOPGRADE", "SWING", "RECOVERY")):
        problem = say("{variable} is not used for a school that is closed", variable=name)
        _warn(run, known(run.entered(name)) & is_closed, name, problem)
    if run.has("RECOVERYG"):
        _warn(
            run,
            known(run.entered("RECOVERYG")) & ~any_along(outlook.fitted.span, 1),
            "RECOVERYG",
            "RECOVERYG is not used in a grade that the school does not teach",
        )


def _warn_of_entry(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    span, ahead = outlook.fitted.span, history.ahead[:, None, None]
    entry = outlook.pins.entry
    typed = grade_spans.in_entry_grade(history.enrolment, span)
    differs = np.abs(entry - typed) > 0
    _warn(run, outlook.in_swing & known(entry), "ENTRY", "ENTRY is not used during a swing")
    _warn(
        run,
        ~ahead & (differs | (known(entry) & np.isnan(typed))),
        "ENTRY",
        "ENTRY is not used in a historic year",
        "Correct ENROL there.",
    )
    _warn(
        run,
        ahead & differs,
        "ENTRY",
        "ENTRY is not used where ENROL was entered for the entry grade",
        "Clear one of them.",
    )
    _warn(
        run,
        ahead & known(entry) & ~any_along(span, 2),
        "ENTRY",
        "ENTRY is not used for a school with no pupils in the base year",
        "For a school that will open, enter its ENROL in each year.",
    )


def _warn_of_births(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Name the births, and the shares of them, that give no school an entry grade."""
    could_use_births = follows_ratios(history, outlook) & known(outlook.births)
    uses_births = any_along(could_use_births & np.isnan(outlook.pins.entry), 0)
    _warn(
        run,
        known(outlook.pins.birth_ratio) & ~uses_births,
        "BIRTHRT",
        "BIRTHRT is not used, since no entry grade comes from BIRTHS",
        "Enter BIRTHS for the children still to enter, or clear ENTRY.",
    )
    is_projected = any_along(follows_ratios(history, outlook), 0)
    has_births = any_along(known(history.births), 0) & is_projected
    run.warn_at(
        has_births & uses_births & np.isnan(outlook.birth_ratio),
        "BIRTHRT",
        "BIRTHS is not used, since it starts too late to give BIRTHRT",
        "Enter the births of an entry grade in the history, or enter BIRTHRT.",
        harm=Harm.IGNORED,
    )
    run.warn_at(
        has_births & ~uses_births,
        ["REGION", "SEX"],
        "BIRTHS is not used for any projected entry grade",
        "Enter the births of the children still to enter, or clear ENTRY.",
        harm=Harm.IGNORED,
        grid="BIRTHS",
    )


def _warn_of_ratios(run: Run, outlook: Outlook) -> None:
    fitted, is_pinned = outlook.fitted, known(outlook.pins.ratios)
    _warn(
        run,
        is_pinned & fitted.entry,
        "RATIO",
        "RATIO is not used in an entry grade",
        "Enter its pupils in ENTRY.",
    )
    _warn(
        run,
        is_pinned & ~fitted.span,
        "RATIO",
        "RATIO is not used in a grade that the school does not teach",
        "If it will add the grade, enter TOPGRADE.",
    )


def _warn_of_yearly_ratios(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    is_pinned, ahead = known(outlook.pins.yearly_ratios), history.ahead[:, None, None, None]
    _warn(
        run,
        is_pinned & ~ahead,
        "YEARRATIO",
        "YEARRATIO is not used in a historic year",
        "Correct ENROL, enter RATIO, or leave the year out with INCLUDE.",
    )
    is_fed = outlook.fitted.span & ~outlook.fitted.entry
    applies = is_fed & ~outlook.in_swing[..., None] & np.isnan(history.enrolment)
    _warn(
        run,
        is_pinned & ahead & ~applies,
        "YEARRATIO",
        "YEARRATIO is not used where no ratio gives the grade",
        "That is so in an entry grade, a grade that is not taught, a swing, and an entered ENROL.",
    )
