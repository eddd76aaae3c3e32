"""Fertility by age: as entered, or from the total and an age pattern."""

import numpy as np

from engine import shipped
from engine.arrays import Array, Mask, known, some
from engine.methods.population import age_pattern
from engine.modules.options import Choice
from engine.modules.pop.yearly import every_year, warn_if_late
from engine.modules.run import Run
from engine.store.contents import ENTERED

ROUNDING = 0.005  # How far from the whole a printed pattern may add up.

OPTION = Choice(
    "fertility",
    "At which ages do women give birth?",
    {
        "asfr": "as entered in ASFR",
        "sub-saharan": "TFR, in the UN's pattern for Sub-Saharan Africa",
        "arab": "TFR, in the UN's pattern for Arab countries",
        "asian": "TFR, in the UN's pattern for Asia",
        "user": "TFR, in your own pattern, MODFERT",
    },
    help="With auto: asfr if ASFR was entered, else user if MODFERT was, else sub-saharan.",
)


def choice(run: Run) -> str:
    if run.options["fertility"] is not None:
        return str(run.options["fertility"])
    return "asfr" if run.has("ASFR") else "user" if run.has("MODFERT") else "sub-saharan"


def fertility(run: Run, steps: Mask) -> dict[str, Array]:
    """TFR and ASFR in every year."""
    pattern = choice(run)
    source, derived = ("ASFR", "TFR") if pattern == "asfr" else ("TFR", "ASFR")
    given = every_year(run, source)
    warn_if_late(run, source, given, steps, "The births that follow from it are missing.")
    if (derived, ENTERED) in run.file.digests:
        run.warn(
            f"{derived} was entered, but with pop.fertility {pattern} the births follow from "
            f"{source}. Tables still show what was entered: clear {derived} to see what was used."
        )
    if pattern == "asfr":
        return {"ASFR": given, "TFR": 5 * given.sum(axis=-1)}
    return {"TFR": given, "ASFR": age_pattern(given, _patterns(run, pattern))}


def _patterns(run: Run, name: str) -> Array:
    if name != "user":
        return np.array(shipped.definitions("coefficients", "fertility_patterns.toml")[name], float)
    given = run.read("MODFERT")
    used = some(known(given), 0)
    if used.sum() == 1:  # It holds at every level of fertility, so it needs no TFR.
        given[0, used] = 0
    then = "Fill in the pattern, or clear it."
    run.refuse_at(used & np.isnan(given), "MODFERT", "MODFERT is empty", then)
    sums = given[1:].sum(axis=0)
    whole = np.where(sums < 2, 1, 100)  # Typing 16% stores 0.16.
    wrong = np.abs(sums / whole - 1) > ROUNDING
    if wrong.any():
        problem = f"The shares in MODFERT add up to {(100 * sums / whole)[wrong][0]:.4g}, not 100"
        run.refuse_at(wrong, ["MFROWS"], problem, "Correct them.")
    repeated = (given[0] == given[0, :, None]).sum(axis=0) > 1
    run.refuse_at(repeated, ["MFROWS"], "Patterns in MODFERT have the same TFR", "Keep one.")
    given[1:] /= sums
    patterns = given.T[used]
    return np.asarray(patterns[np.argsort(patterns[:, 0])])
