"""The microsimulation beside POP and its own inputs, and the gain from common random numbers."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import SHARED, report
from engine.arrays import Array
from engine.editing.dimension_changes import set_dimension
from engine.editing.typed_values import set_cells
from engine.files.samples import new_file
from engine.models.microsim.declaration import MICROSIM
from engine.models.microsim.inputs.reader import InputReader
from engine.running.batch import Batch
from engine.running.declaration import Results
from engine.running.runner import run_modules
from engine.running.tools import use_tool
from engine.store.projection import Projection

CLOSED = {"immigration": "no", "emigration": "no"}
YEARS_BESIDE_POP = 30
REPLICATES_BESIDE_POP = 16


def simulated(file: Projection, until: int, **options: object) -> Results:
    """Run, and return each result by replicate first."""
    answers = {f"microsim.{name}": str(answer) for name, answer in options.items()}
    return MICROSIM.calculate(Batch.of(file, answers | {"run.until": str(until)}).run_of(MICROSIM))


def beside_pop(folder: Path) -> None:
    """Set the last year's population, by sex and age, beside that of the model pop."""
    with new_file(folder / "pop.host", "pop", sample=True) as pop:
        until = pop.dimensions["PERIOD"].start + YEARS_BESIDE_POP
        set_dimension(pop, "REGION", count=1)  # Here all districts have the same rates.
        for name in ("EXTMIG", "NATLMIG", "MIGRATE", "MIGDEST"):
            set_cells(pop, name, None, {})
        run_modules(Batch.of(pop, {"run.until": str(until)}))
        expected = pop.read(pop.variables["POP"])[YEARS_BESIDE_POP].sum(axis=0)
    with new_file(folder / "from-pop.host", "microsim") as file:
        use_tool(file, "from-pop", {"file": str(folder / "pop.host")})
        results = simulated(
            file, until, persons=250_000, replicates=REPLICATES_BESIDE_POP, tables="none"
        )
    by_replicate = results["POP"][:, YEARS_BESIDE_POP].sum(axis=1)
    gap = by_replicate.mean(axis=0) - expected
    in_deviations = np.abs(gap / by_replicate.std(axis=0, ddof=1))
    in_errors = np.sqrt(REPLICATES_BESIDE_POP) * in_deviations
    report(
        f"POP after {YEARS_BESIDE_POP} years: total, difference in %",
        100 * gap.sum() / expected.sum(),
    )
    report("  by sex and age: largest difference in %", 100 * np.abs(gap / expected).max())
    report("  largest, in standard deviations of one replicate", in_deviations.max(), most=2)
    report(
        f"  root mean square, in standard errors of {REPLICATES_BESIDE_POP}",
        np.sqrt((in_errors**2).mean()),
    )


def beside_inputs(file: Projection) -> None:
    """Set the simulated total fertility and life expectancy beside those entered."""
    inputs = InputReader(Batch.of(file).run_of(MICROSIM))
    for mode in ("macro", "aligned-age"):
        options = {"fertility": mode, "child_mortality": "off", "tables": "fertility mortality"}
        results = simulated(file, 2050, persons=250_000, replicates=2, **options)
        rates = results["BIRTHSAGE"].sum(axis=0) / results["WOMENYEARS"].sum(axis=0)
        gap = rates.sum(axis=-1) / inputs.figures("TFR") - 1
        report(f"TFR, {mode}: mean difference in %", 100 * gap.mean())
    report(
        "life expectancy: mean difference in years",
        (results["SIMLEXP"] - inputs.figures("LEXP")).mean(),
    )


def births(file: Projection) -> Array:
    """Simulate the births, by replicate and year."""
    results = simulated(file, 2050, persons=10_000, replicates=200, tables="none", **CLOSED)
    return np.asarray(results["BIRTHS"].sum(axis=(2, 3)))


def common_random_numbers(base: Projection, universal: Projection) -> None:
    """Set the variance of a difference in births beside that of unrelated replicates."""
    in_base, in_universal = births(base), births(universal)
    spans = {
        "all births": (in_base.sum(axis=1), in_universal.sum(axis=1)),
        "yearly, 2041-2050": (in_base[:, -10:], in_universal[:, -10:]),
    }
    for name, (first, second) in spans.items():
        unrelated = (first.var(axis=0) + second.var(axis=0)).sum()
        paired = (second - first).var(axis=0).sum()
        report(f"common random numbers, variance cut: {name}", unrelated / paired, least=5)


def last_child_deaths(results: Results) -> float:
    return float(results["CHILDDEATHS"][:, -1].sum())


def last_age_at_marriage(results: Results) -> float:
    brides = results["BRIDES"][:, -1]
    return float(np.nansum(results["MARRYAGE"][:, -1] * brides) / brides.sum())


def first_example(name: str, base: Projection, universal: Projection) -> None:
    """Report the guide's two figures: universal schooling against composition alone."""
    options = {"persons": 250_000, "replicates": 2, "tables": "mortality marriage", **CLOSED}
    composition = simulated(base, 2050, education="once", **options)
    schooling = simulated(universal, 2050, **options)
    fewer_deaths = 1 - last_child_deaths(schooling) / last_child_deaths(composition)
    years_later = last_age_at_marriage(schooling) - last_age_at_marriage(composition)
    report(f"{name}: fewer child deaths in 2050, %", 100 * fewer_deaths)
    report(f"{name}: later first marriage in 2050, years", years_later)


def main(folder: Path) -> None:
    beside_pop(folder)
    with (
        new_file(folder / "sample.host", "microsim", sample=True) as base,
        new_file(folder / "sample-universal.host", "microsim", sample=True) as universal,
    ):
        use_tool(universal, "universal-primary", {})
        beside_inputs(base)
        common_random_numbers(base, universal)
        first_example("sample", base, universal)

    parameters = SHARED / "dynamis" / "PersonCore.dat"
    if not parameters.exists():
        return
    with (
        new_file(folder / "dynamis.host", "microsim") as base,
        new_file(folder / "dynamis-universal.host", "microsim") as universal,
    ):
        for file in (base, universal):
            use_tool(file, "import-parameters", {"file": str(parameters)})
        use_tool(universal, "universal-primary", {})
        first_example(parameters.name, base, universal)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
