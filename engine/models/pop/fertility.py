"""Fertility by age: as entered, or from the total and an age pattern."""

import numpy as np

from engine import coefficients
from engine.arrays import Array, Mask, any_along, known
from engine.methods.population import age_pattern
from engine.models.pop.ages import GROUP_YEARS
from engine.models.pop.assumptions import read_for_every_year, warn_if_late
from engine.running.declaration import Switch
from engine.running.options import Choice
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from engine.store.contents import ENTERED
from labels.messages import say

PERCENT_TOLERANCE = 0.5  # How far from 100 a printed pattern may add up.
PROPORTIONS_BELOW = 2  # Shares with a smaller sum are proportions: typing 16% stores 0.16.
ROUNDING = {"TFR": 0.05, "ASFR": 0.0005}  # By this much, an entry may differ from what was used.

OPTION = Choice(
    "fertility",
    "At which ages do women give birth?",
    {
        "asfr": "as entered in ASFR",
        **coefficients.FERTILITY_PATTERNS,
        "user": "TFR, in your own pattern, MODFERT",
    },
    help="With auto: asfr if ASFR was entered, else user if MODFERT was, else sub-saharan.",
)
SWITCH = Switch(("MODFERT",), "fertility", ("user",), "Use your own patterns of fertility")


def chosen_pattern(run: Run) -> str:
    """Give the answer to pop.fertility, or with auto the one that suits what was entered."""
    if run.options["fertility"] is not None:
        return str(run.options["fertility"])
    if run.has("ASFR"):
        return "asfr"
    if run.has("MODFERT"):
        return "user"
    return "sub-saharan"


def read_fertility(run: Run, projected: Mask) -> dict[str, Array]:
    """Read TFR or ASFR for every year, and derive the other. Return both."""
    pattern = chosen_pattern(run)
    source, derived = ("ASFR", "TFR") if pattern == "asfr" else ("TFR", "ASFR")
    values = read_for_every_year(run, source)
    warn_if_late(run, source, values, projected, "The births that follow from it are missing.")
    if pattern == "asfr":
        rates = {"ASFR": values, "TFR": GROUP_YEARS * values.sum(axis=-1)}
    else:
        patterns = (
            _own_patterns(run) if pattern == "user" else coefficients.fertility_patterns(pattern)
        )
        rates = {"TFR": values, "ASFR": age_pattern(values, patterns)}
    if (derived, ENTERED) in run.file.digests:
        _warn_if_overridden(run, source, derived, rates[derived])
    return rates


def _warn_if_overridden(run: Run, source: str, derived: str, used: Array) -> None:
    """Name the entries of the derived variable that differ from what the births followed."""
    entered = run.entered(derived)
    if derived == "ASFR":
        remedy = Remedy("Use ASFR", {"pop.fertility": "asfr"})
    else:
        pattern = "user" if run.has("MODFERT") else "sub-saharan"
        remedy = Remedy("Use TFR", {"pop.fertility": pattern})
    run.warn_at(
        known(entered) & ~(np.abs(entered - used) <= ROUNDING[derived]),
        derived,
        say(
            "{derived} was entered, but with pop.fertility {pattern} it was not used",
            derived=derived,
            pattern=chosen_pattern(run),
        ),
        say(
            "The births follow from {source}. Tables still show what was entered: clear {derived} "
            "to see what was used.",
            source=source,
            derived=derived,
        ),
        harm=Harm.IGNORED,
        remedy=remedy,
    )


def _own_patterns(run: Run) -> Array:
    """Read and check MODFERT. Each row is a TFR and its shares by age, in order of TFR."""
    rows = run.read("MODFERT")
    used = any_along(known(rows), 1)
    if used.sum() == 1:  # It holds at every level of fertility, so it needs no TFR.
        rows[used, 0] = 0
    run.refuse_at(
        used[:, None] & np.isnan(rows),
        "MODFERT",
        "MODFERT is empty",
        "Fill in the pattern, or clear it.",
    )

    totals, shares = rows[:, 0], rows[:, 1:]
    sums = shares.sum(axis=1)
    percent = np.where(sums < PROPORTIONS_BELOW, 100 * sums, sums)
    wrong = np.abs(percent - 100) > PERCENT_TOLERANCE
    if wrong.any():
        problem = say("The shares in MODFERT add up to {sum:.4g}, not 100", sum=percent[wrong][0])
        run.refuse_at(wrong, ["MFROWS"], problem, "Change that row so that they do.")
    repeated = (totals == totals[:, None]).sum(axis=0) > 1
    run.refuse_at(repeated, ["MFROWS"], "Patterns in MODFERT have the same TFR", "Keep one.")

    patterns = np.column_stack([totals, shares / sums[:, None]])
    by_total = np.argsort(totals)  # The empty rows come last.
    return patterns[by_total[: used.sum()]]
