"""The microsimulation beside POP and beside its own inputs, and what shared luck gains."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import SHARED, report
from engine.arrays import Array
from engine.editing.structure import set_dimension
from engine.editing.typed_values import set_cells
from engine.files.samples import new_file
from engine.models.microsim.declaration import MICROSIM
from engine.models.microsim.reading import Inputs
from engine.running.batch import Batch
from engine.running.declaration import Results
from engine.running.runner import run_modules
from engine.running.tools import use_tool
from engine.store.projection import Projection

CLOSED = {"immigration": "no", "emigration": "no"}


def replicates(file: Projection, until: int, **options: object) -> Results:
    answers = {f"microsim.{name}": str(answer) for name, answer in options.items()}
    return MICROSIM.calculate(Batch.of(file, answers | {"run.until": str(until)}).run_of(MICROSIM))


def beside_pop(folder: Path) -> None:
    with new_file(folder / "pop.host", "pop", sample=True) as pop:
        until = pop.dimensions["PERIOD"].start + 30
        set_dimension(pop, "REGION", count=1)  # Here all districts have the same rates.
        for name in ("EXTMIG", "NATLMIG", "MIGRATE", "MIGDEST"):
            set_cells(pop, name, None, {})
        run_modules(Batch.of(pop, {"run.until": str(until)}))
        expected = pop.read(pop.variables["POP"])[30].sum(axis=0)
    with new_file(folder / "from-pop.host", "microsim") as file:
        use_tool(file, "from-pop", {"file": str(folder / "pop.host")})
        each = replicates(file, until, persons=250_000, replicates=16, tables="none")["POP"]
    each = each[:, 30].sum(axis=1)
    gap, error = each.mean(axis=0) - expected, each.std(axis=0, ddof=1)
    report("POP after 30 years: total, difference in %", 100 * gap.sum() / expected.sum())
    report("  by sex and age: largest difference in %", 100 * np.abs(gap / expected).max())
    report("  largest, in standard deviations of one replicate", np.abs(gap / error).max(), most=2)
    report("  root mean square, in standard errors of 16", np.sqrt(((4 * gap / error) ** 2).mean()))


def beside_inputs(file: Projection) -> None:
    inputs = Inputs(Batch.of(file).run_of(MICROSIM))
    for mode in ("macro", "aligned-age"):
        options = {"fertility": mode, "child_mortality": "off", "tables": "fertility mortality"}
        results = replicates(file, 2050, persons=250_000, replicates=2, **options)
        rates = results["BIRTHSAGE"].sum(axis=0) / results["WOMENYEARS"].sum(axis=0)
        gap = rates.sum(axis=-1) / inputs.figures("TFR") - 1
        report(f"TFR, {mode}: mean difference in %", 100 * gap.mean())
    report(
        "life expectancy: mean difference in years",
        (results["SIMLEXP"] - inputs.figures("LEXP")).mean(),
    )


def births(file: Projection) -> Array:
    results = replicates(file, 2050, persons=10_000, replicates=200, tables="none", **CLOSED)
    return np.asarray(results["BIRTHS"].sum(axis=(2, 3)))


def shared_luck(base: Projection, universal: Projection) -> None:
    first, second = births(base), births(universal)
    spans = {
        "all births": (first.sum(axis=1), second.sum(axis=1)),
        "yearly, 2041-2050": (first[:, -10:], second[:, -10:]),
    }
    for name, (one, other) in spans.items():
        gain = (one.var(axis=0) + other.var(axis=0)).sum() / (other - one).var(axis=0).sum()
        report(f"shared luck cuts the variance, times: {name}", gain, least=5)


def first_example(name: str, base: Projection, universal: Projection) -> None:
    """The two figures that the guide gives: universal schooling against composition alone."""
    options = {"persons": 250_000, "replicates": 2, "tables": "mortality marriage", **CLOSED}
    pair = (
        replicates(base, 2050, education="once", **options),
        replicates(universal, 2050, **options),
    )
    deaths = [each["CHILDDEATHS"][:, -1].sum() for each in pair]
    ages = [
        np.nansum((each["MARRYAGE"] * each["BRIDES"])[:, -1]) / each["BRIDES"][:, -1].sum()
        for each in pair
    ]
    report(f"{name}: fewer child deaths in 2050, %", 100 * (1 - deaths[1] / deaths[0]))
    report(f"{name}: later first marriage in 2050, years", ages[1] - ages[0])


def main(folder: Path) -> None:
    beside_pop(folder)
    base, universal = (
        new_file(folder / name, "microsim", sample=True) for name in ("a.host", "b.host")
    )
    with base, universal:
        use_tool(universal, "universal-primary", {})
        beside_inputs(base)
        shared_luck(base, universal)
        first_example("sample", base, universal)
    if (parameters := SHARED / "dynamis" / "PersonCore.dat").exists():
        base, universal = (new_file(folder / name, "microsim") for name in ("c.host", "d.host"))
        with base, universal:
            for file in (base, universal):
                use_tool(file, "import-parameters", {"file": str(parameters)})
            use_tool(universal, "universal-primary", {})
            first_example(parameters.name, base, universal)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
