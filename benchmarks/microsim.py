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
from typing import NamedTuple

import numpy as np

from benchmarks.measure import HOSTUI, Cost, cost, report, side_by_side
from engine.arrays import Array
from engine.files.samples import new_file
from engine.models.microsim.declaration import MICROSIM
from engine.models.microsim.methods.fertility import FERTILE_AGES, YOUNGEST_MOTHER
from engine.models.microsim.methods.migration import age_group
from engine.models.microsim.methods.simulation import simulate
from engine.models.microsim.setup import setup_of
from engine.running.batch import Batch, set_options
from engine.store.projection import Projection

PERSONS = 250_000
ROUNDS = 5
MOST_MEGABYTES = 250  # For a run of PERSONS.
EVERYTHING_OPTIONS = {"run.until": "2049", "microsim.replicates": "1"}
THREE_PROCESSES_OPTIONS = EVERYTHING_OPTIONS | {
    "microsim.fertility": "macro",
    "microsim.child_mortality": "off",
    "microsim.education": "base",
    "microsim.tables": "none",
}

# The trials.
THREE_PROCESSES = "three processes"
EVERYTHING = "everything"
TEN_TIMES = "everything, 10 times the persons"
NEWORDER_ARRAYS = "neworder, array look-ups"
NEWORDER_JOINS = "neworder, pandas joins"

Command = tuple[str, ...]


class Timing(NamedTuple):
    person_years: float
    seconds: float

    @property
    def speed(self) -> float:
        return self.person_years / self.seconds


def sample_file(path: Path, options: Mapping[str, str], persons: int) -> Path:
    with new_file(path, "microsim", sample=True) as file:
        set_options(file, {**options, "microsim.persons": str(persons)})
    return path


def shares(weights: Array) -> Array:
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


def save_rates(path: Path, rates: Path) -> None:
    """Save a file's figures for neworder, as probabilities by single year of age on 1 January."""
    with Projection(path) as file:
        run = Batch.of(file).run_of(MICROSIM)
        setup = setup_of(run)
        ages = run.dimensions["AGE"].count
        group = age_group(np.arange(ages))
        start = run.entered("POP")[0]
        destinations = run.read("MOVEDEST")[:, :, group]
        # By sex, age and district.
        immigrants = shares(run.read("IMMDEST")[:, group]) * shares(run.read("IMMAGE"))[..., None]
    assert setup.immigration and setup.moves and setup.emigration is not None

    # A person spends half of the year at the next age.
    hazards = setup.mortality
    hazards_at_next_age = np.concatenate([hazards[..., 1:], hazards[..., -1:]], axis=-1)
    infertile_ages = (YOUNGEST_MOTHER, ages - YOUNGEST_MOTHER - FERTILE_AGES)
    birth_rates = np.pad(setup.fertility.rates, ((0, 0), infertile_ages))
    np.savez(
        rates,
        start=start,
        dying=-np.expm1(-(hazards + hazards_at_next_age) / 2),
        newborn_dying=-np.expm1(-hazards[..., 0] / 2),
        bearing=(birth_rates + np.roll(birth_rates, -1, axis=1)) / 2,
        boys=setup.fertility.share_of_boys,
        emigrating=-np.expm1(-setup.emigration[..., group]),
        moving=setup.moves.chances[..., group],
        destinations=(destinations.cumsum(-1) / destinations.sum(-1, keepdims=True))[..., :-1],
        arriving=np.moveaxis(immigrants, -1, 0) * setup.immigration.numbers[:, None, :, None],
    )


def time_ours(path: str) -> None:
    """Simulate a file, and print the person-years and the CPU seconds."""
    with Projection(path) as file:
        setup = setup_of(Batch.of(file).run_of(MICROSIM))
    start = time.process_time()
    census = simulate(setup, replicate=1)["population"]
    print(census.sum() * setup.persons / setup.real_persons, time.process_time() - start)


def timed(command: Command) -> Timing:
    """Run a command that ends by printing its person-years and CPU seconds."""
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    *_, person_years, seconds = printed.split()
    return Timing(float(person_years), float(seconds))


def whole_run(path: Path) -> Cost:
    return cost(*HOSTUI, "run", shutil.copy(path, path.with_name("copy.host")))


def report_speeds(commands: Mapping[str, Command]) -> None:
    rounds = [{name: timed(command) for name, command in commands.items()} for _ in range(ROUNDS)]
    timings = {}
    for name in commands:
        seconds = median(one_round[name].seconds for one_round in rounds)
        timings[name] = Timing(rounds[0][name].person_years, seconds)
        report(f"{name}: million person-years a second", timings[name].speed / 1e6)
    report(
        "person-years, three processes over neworder",
        timings[THREE_PROCESSES].person_years / timings[NEWORDER_ARRAYS].person_years,
        least=0.99,
        most=1.01,
    )
    report(
        "speed, three processes over array look-ups",
        timings[THREE_PROCESSES].speed / timings[NEWORDER_ARRAYS].speed,
        least=1.5,
    )
    report(
        "speed, everything over pandas joins",
        timings[EVERYTHING].speed / timings[NEWORDER_JOINS].speed,
        least=1,
    )
    report(
        "time, 10 times the persons",
        timings[TEN_TIMES].seconds / timings[EVERYTHING].seconds,
        most=11,
    )


def report_whole_processes(files: Mapping[str, Path], theirs: Mapping[str, Command]) -> None:
    trials = [partial(whole_run, path) for path in files.values()]
    trials += [partial(cost, *command) for command in theirs.values()]
    for name, whole in zip([*files, *theirs], side_by_side(trials, rounds=3), strict=True):
        limit = MOST_MEGABYTES if name in (THREE_PROCESSES, EVERYTHING) else None
        report(f"{name}: whole process, CPU seconds", whole.cpu)
        report(f"{name}: MB", whole.megabytes, most=limit)


def main(folder: Path) -> None:
    files = {
        THREE_PROCESSES: sample_file(folder / "three.host", THREE_PROCESSES_OPTIONS, PERSONS),
        EVERYTHING: sample_file(folder / "all.host", EVERYTHING_OPTIONS, PERSONS),
        TEN_TIMES: sample_file(folder / "ten.host", EVERYTHING_OPTIONS, 10 * PERSONS),
    }
    ours: dict[str, Command] = {
        name: (sys.executable, "-m", "benchmarks.microsim", str(path))
        for name, path in files.items()
    }
    rates = folder / "rates.npz"
    save_rates(files[THREE_PROCESSES], rates)
    neworder = (sys.executable, "-m", "benchmarks.microsim_neworder", str(rates), str(PERSONS))
    theirs: dict[str, Command] = {
        NEWORDER_ARRAYS: (*neworder, "arrays"),
        NEWORDER_JOINS: (*neworder, "joins"),
    }
    report_speeds(ours | theirs)
    report_whole_processes(files, theirs)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        time_ours(sys.argv[1])
    else:
        with tempfile.TemporaryDirectory() as temporary:
            main(Path(temporary))
