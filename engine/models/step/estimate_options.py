"""The questions that ESTIMATE asks."""

import numpy as np

from engine.arrays import Array
from engine.running.options import Choice, Option, Proportion, WholeNumber
from engine.running.run import Run


def is_by_ages(run: Run) -> bool:
    return bool(run.options["method"] == "schiefelbein")


def is_by_repeaters(run: Run) -> bool:
    return not is_by_ages(run)


def assumption_by_sex(run: Run, option: str) -> Array:
    """Read one of Schiefelbein's assumptions for each sex: its own, or else that for all pupils."""
    for_all = run.options[option]
    if not _has_two_sexes(run):
        return np.array([for_all])
    by_sex = [run.options[f"{option}_{sex}"] for sex in ("male", "female")]
    return np.array([for_all if own is None else own for own in by_sex])


def _has_two_sexes(run: Run) -> bool:
    return run.dimensions["SEX"].count == 2


def _for_one_sex(name: str, question: str) -> Option:
    """Declare the option by which one sex may differ in one of Schiefelbein's assumptions."""
    return Proportion(
        name,
        question,
        help="With auto, it is the figure given for all pupils.",
        when=lambda run: is_by_ages(run) and _has_two_sexes(run),
    )


OPTIONS = (
    Choice(
        "method",
        "Estimate the rates by which method?",
        {
            "standard": "from the repeaters that schools report (NREPEAT)",
            "schiefelbein": "from pupils by age and grade (ENROLAGE)",
        },
        default="standard",
        help="Schiefelbein's method helps where repeaters are under-reported.",
    ),
    Choice(
        "negative_dropout",
        "What should be done with a negative dropout rate?",
        {
            "keep": "keep it, and list the cells",
            "uis": "scale promotion and repetition down, as UNESCO UIS does",
        },
        default="keep",
        help="It means that a grade gained pupils, by migration or by a miscount.",
        when=is_by_repeaters,
    ),
    Proportion(
        "last_grade_repetition",
        "What share of the last grade repeats it?",
        default=0.05,
        help="Your best estimate. The other grades' rates are worked out from it.",
        when=is_by_ages,
    ),
    _for_one_sex(
        "last_grade_repetition_male", "What share of the last grade repeats it, for boys?"
    ),
    _for_one_sex(
        "last_grade_repetition_female", "What share of the last grade repeats it, for girls?"
    ),
    Proportion(
        "dropout_share",
        "What share of those not promoted drop out?",
        default=0.02,
        help="This is no dropout rate: the rest of those not promoted repeat.",
        when=is_by_ages,
    ),
    _for_one_sex("dropout_share_male", "What share of those not promoted drop out, for boys?"),
    _for_one_sex("dropout_share_female", "What share of those not promoted drop out, for girls?"),
    WholeNumber(
        "open_age",
        "At what age does an open last age group start?",
        lowest=1,
        highest=100,
        help='14 for "14 and over". With auto, AGGENROL follows the last age in ENROLAGE, and '
        "if AGGENROL is empty there is no open group.",
        when=lambda run: run.has("ENROLAGE"),
    ),
)
