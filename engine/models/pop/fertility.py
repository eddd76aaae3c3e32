"""Fertility by age: as entered, or from the total and an age pattern."""

import numpy as np

from engine import shipped
from engine.arrays import Array, Mask, any_along, known
from engine.models.pop.methods.population import age_pattern
from engine.models.pop.yearly import every_year, warn_if_late
from engine.running.options import Choice
from engine.running.run import Run
from engine.store.contents import ENTERED

ROUNDING = 0.5  # How far from 100 a printed pattern may add up.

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
        return np.array(
            shipped.definitions("models", "pop", "coefficients", "fertility_patterns.toml")[name],
            float,
        )
    given = run.read("MODFERT")
    used = any_along(known(given), 1)
    totals, shares = given[:, 0], given[:, 1:]
    if used.sum() == 1:  # It holds at every level of fertility, so it needs no TFR.
        totals[used] = 0
    then = "Fill in the pattern, or clear it."
    run.refuse_at(used[:, None] & np.isnan(given), "MODFERT", "MODFERT is empty", then)
    sums = shares.sum(axis=1)
    percent = np.where(sums < 2, 100 * sums, sums)  # Typing 16% stores 0.16.
    if (wrong := np.abs(percent - 100) > ROUNDING).any():
        problem = f"The shares in MODFERT add up to {percent[wrong][0]:.4g}, not 100"
        run.refuse_at(wrong, ["MFROWS"], problem, "Correct them.")
    repeated = (totals == totals[:, None]).sum(axis=0) > 1
    run.refuse_at(repeated, ["MFROWS"], "Patterns in MODFERT have the same TFR", "Keep one.")
    shares /= sums[:, None]
    return given[np.argsort(totals)[: used.sum()]]
