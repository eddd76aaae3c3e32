"""Choosing where the replicates run, and collecting their counts."""

import os
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, wait

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.methods.simulation import simulate
from engine.models.microsim.replicates.memory import free_memory, memory_demand
from engine.progress import Progress, part_of
from engine.running.run import Run
from labels.messages import say

SECONDS_BETWEEN_REPORTS = 0.2


def run_replicates(run: Run, setup: Setup) -> dict[str, Array]:
    """Run as many at once as cores and memory allow. Return each count, by replicate first."""
    replicates = run.options["replicates"]
    scheduler = run.options["scheduler"]
    workers = min(replicates, run.options["workers"] or _cores())
    free = free_memory()
    # What a cluster has free is not known yet, so the estimate must be the close one.
    demand = memory_demand(setup, free=0 if scheduler else free / workers)
    demand.check_results(free, replicates)

    if scheduler:
        from engine.models.microsim.replicates.cluster import cluster_at

        with cluster_at(scheduler, demand, run.progress) as (cluster, progress):
            return _run_on(cluster, setup, replicates, progress)

    free -= replicates * demand.results
    demand.check(free)
    workers = min(workers, int(free // demand.while_running))
    if workers > 1:
        from engine.models.microsim.replicates.processes import ProcessExecutor

        with ProcessExecutor(workers) as processes:
            return _run_on(processes, setup, replicates, run.progress, processes.under_way)
    return _run_here(setup, replicates, run.progress)


def _run_here(setup: Setup, replicates: int, progress: Progress) -> dict[str, Array]:
    results = _empty_results(setup, replicates)
    for index in range(replicates):
        _keep(results, index, simulate(setup, index + 1, part_of(progress, index, replicates)))
    return results


def _run_on(
    executor: Executor,
    setup: Setup,
    replicates: int,
    progress: Progress,
    under_way: Callable[[], float] = lambda: 0,
) -> dict[str, Array]:
    """Hand the replicates to an executor. `under_way` adds up the shares done of those running."""
    results = _empty_results(setup, replicates)
    pending = {executor.submit(simulate, setup, index + 1): index for index in range(replicates)}
    try:
        while pending:
            done = replicates - len(pending)
            doing = say(
                "Simulating: {done} of {total} replicates done", done=done, total=replicates
            )
            progress(doing, (done + under_way()) / replicates)
            for future in wait(pending, SECONDS_BETWEEN_REPORTS, FIRST_COMPLETED).done:
                _keep(results, pending.pop(future), future.result())
    finally:
        for future in pending:
            future.cancel()
    return results


def _empty_results(setup: Setup, replicates: int) -> dict[str, Array]:
    return {name: np.empty((replicates, *shape)) for name, shape in setup.count_shapes.items()}


def _keep(results: dict[str, Array], index: int, counts: dict[str, Array]) -> None:
    """Copy one replicate's counts to their place among the results."""
    for name, values in counts.items():
        results[name][index] = values


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
