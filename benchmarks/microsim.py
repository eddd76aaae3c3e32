"""The microsimulation's speed and memory on one core, beside neworder. It needs the extra `bench`.

Each side simulates the sample's country for 50 years. Speed is person-years for each CPU second
of the simulation, from drawing the starting population to the last count. Whole processes, which
also start up and save their results, are measured too.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.measure import HOSTUI, Cost, cost, report, side_by_side
from engine.files.samples import new_file
from engine.models.microsim.declaration import MICROSIM
from engine.models.microsim.methods.fertility import AGES, YOUNGEST
from engine.models.microsim.methods.migration import age_group
from engine.models.microsim.methods.simulation import simulate
from engine.models.microsim.setup import setup_of
from engine.running.batch import Batch, set_options
from engine.store.projection import Projection

PERSONS, ROUNDS = 250_000, 5
EVERYTHING = {"run.until": "2049", "microsim.replicates": "1"}
THREE_PROCESSES = EVERYTHING | {
    "microsim.fertility": "macro",
    "microsim.child_mortality": "off",
    "microsim.education": "base",
    "microsim.tables": "none",
}


def make(path: Path, options: Mapping[str, str], persons: int) -> Path:
    with new_file(path, "microsim", sample=True) as file:
        set_options(file, {**options, "microsim.persons": str(persons)})
    return path


def save_rates(path: Path, rates: Path) -> None:
    """The file's figures as probabilities by single year of age."""
    with Projection(path) as file:
        run = Batch.of(file).run_of(MICROSIM)
        setup, group = setup_of(run), age_group(np.arange(run.dimensions["AGE"].count))
        start, goals = run.entered("POP")[0], run.read("MOVEDEST")[:, :, group]
        landing, ages = run.read("IMMDEST")[:, group], run.read("IMMAGE")
    assert setup.immigration and setup.moves and setup.emigration is not None
    arriving = (
        landing / landing.sum(-1, keepdims=True) * (ages / ages.sum(-1, keepdims=True))[..., None]
    )
    hazards = setup.mortality
    over_a_year = (hazards + np.concatenate([hazards[..., 1:], hazards[..., -1:]], axis=-1)) / 2
    bearing = np.pad(setup.fertility.rates, ((0, 0), (YOUNGEST, len(group) - YOUNGEST - AGES)))
    np.savez(
        rates,
        start=start,
        dying=-np.expm1(-over_a_year),
        newborn_dying=-np.expm1(-hazards[..., 0] / 2),
        bearing=(bearing + np.roll(bearing, -1, axis=1)) / 2,
        boys=setup.fertility.boys,
        emigrating=-np.expm1(-setup.emigration[..., group]),
        moving=setup.moves.chances[..., group],
        destinations=(goals.cumsum(-1) / goals.sum(-1, keepdims=True))[..., :-1],
        arriving=np.moveaxis(arriving, -1, 0) * setup.immigration.numbers[:, None, :, None],
    )


def time_ours(path: str) -> None:
    with Projection(path) as file:
        setup = setup_of(Batch.of(file).run_of(MICROSIM))
    start = time.process_time()
    census = simulate(setup, 1)["population"]
    print(census.sum() * setup.persons / setup.real_persons, time.process_time() - start)


def timed(command: tuple[str, ...]) -> tuple[float, float]:
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    person_years, seconds = map(float, printed.split()[-2:])
    return person_years, seconds


def whole_run(path: Path) -> Cost:
    return cost(*HOSTUI, "run", shutil.copy(path, path.with_name("copy.host")))


def main(folder: Path) -> None:
    files = {
        "three processes": make(folder / "three.host", THREE_PROCESSES, PERSONS),
        "everything": make(folder / "all.host", EVERYTHING, PERSONS),
        "everything, 10 times the persons": make(folder / "ten.host", EVERYTHING, 10 * PERSONS),
    }
    save_rates(files["three processes"], rates := folder / "rates.npz")
    theirs = (sys.executable, "-m", "benchmarks.microsim_neworder", str(rates), str(PERSONS))
    commands: dict[str, tuple[str, ...]] = {
        **{
            name: (sys.executable, "-m", "benchmarks.microsim", str(path))
            for name, path in files.items()
        },
        "neworder, array look-ups": (*theirs, "arrays"),
        "neworder, pandas joins": (*theirs, "joins"),
    }
    rounds = [[timed(command) for command in commands.values()] for _ in range(ROUNDS)]
    lived = [years for years, _ in rounds[0]]
    seconds = [median(each for _, each in trial) for trial in zip(*rounds, strict=True)]
    speed = [years / each for years, each in zip(lived, seconds, strict=True)]
    for name, each in zip(commands, speed, strict=True):
        report(f"{name}: million person-years a second", each / 1e6)
    report(
        "person-years, three processes over neworder", lived[0] / lived[3], least=0.99, most=1.01
    )
    report("speed, three processes over array look-ups", speed[0] / speed[3], least=1.5)
    report("speed, everything over pandas joins", speed[1] / speed[4], least=1)
    report("time, 10 times the persons", seconds[2] / seconds[1], most=11)

    trials = [partial(whole_run, path) for path in files.values()]
    trials += [partial(cost, *commands[name]) for name in [*commands][3:]]
    for name, whole in zip(commands, side_by_side(trials, rounds=3), strict=True):
        report(f"{name}: whole process, CPU seconds", whole.cpu)
        report(f"{name}: MB", whole.megabytes, most=250 if name in [*files][:2] else None)


if __name__ == "__main__":
    if sys.argv[1:]:
        time_ours(sys.argv[1])
    else:
        with tempfile.TemporaryDirectory() as temporary:
            main(Path(temporary))
