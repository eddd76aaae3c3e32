"""Running the replicates: in this process, in others on this machine, or on a dask cluster."""

import os
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, wait

import numpy as np

from engine.arrays import Array
from engine.models.microsim.memory import demand_of, free_memory
from engine.models.microsim.methods.simulation import Setup, simulate
from engine.progress import Progress, part_of
from engine.running.run import Run

SECONDS_BETWEEN_REPORTS = 0.2


def replicate(run: Run, setup: Setup) -> dict[str, Array]:
    """Each count, with the replicates as its first axis."""
    count, free = run.options["replicates"], free_memory()
    workers = min(count, run.options["workers"] or _cores())
    demand = demand_of(setup, 0 if run.options["scheduler"] else free / workers)
    free = demand.left_beside_results(free, count)
    results = {name: np.empty((count, *shape)) for name, shape in setup.counts.items()}

    def keep(number: int, counts: dict[str, Array]) -> None:
        for name, values in counts.items():
            results[name][number] = values

    if run.options["scheduler"]:
        from engine.models.microsim.cluster import cluster_at

        with cluster_at(run.options["scheduler"], demand) as executor:
            _share_out(executor, setup, count, keep, run.progress, lambda: 0)
        return results

    demand.check(free)
    if (workers := min(workers, int(free // demand.replicate()))) > 1:
        from engine.models.microsim.processes import Processes

        with Processes(workers) as processes:
            _share_out(processes, setup, count, keep, run.progress, processes.under_way)
    else:
        for number in range(count):
            keep(number, simulate(setup, number + 1, part_of(run.progress, number, count)))
    return results


def _share_out(
    executor: Executor,
    setup: Setup,
    count: int,
    keep: Callable[[int, dict[str, Array]], None],
    progress: Progress,
    under_way: Callable[[], float],
) -> None:
    """`under_way` is how much of the unfinished replicates is done."""
    pending = {executor.submit(simulate, setup, number + 1): number for number in range(count)}
    try:
        while pending:
            done = count - len(pending)
            progress(f"Simulating: {done} of {count} replicates done", (done + under_way()) / count)
            for future in wait(pending, SECONDS_BETWEEN_REPORTS, FIRST_COMPLETED).done:
                keep(pending.pop(future), future.result())
    finally:
        for future in pending:
            future.cancel()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
