"""A dask cluster as an executor. Its address is given for each run, and never kept in a file."""

import logging
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any

from engine.models.microsim.replicates.memory import MemoryDemand
from engine.progress import Progress
from engine.refusal import Refusal
from labels.messages import say

SECONDS_TO_CONNECT = 5
SECONDS_WITHOUT_WORKERS = 15  # Long enough for dask to start a dead worker again.


@contextmanager
def cluster_at(
    address: str, demand: MemoryDemand, progress: Progress
) -> Iterator[tuple[Executor, Progress]]:
    """Connect to a scheduler whose workers can hold a replicate. Its failures become refusals.

    Report progress through what it yields, which ends the wait once no worker is left.
    """
    distributed = _import_dask()
    with _connect(distributed, address) as client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        _check_workers(client, address, demand)
        try:
            yield client.get_executor(pure=False), _watching_workers(client, address, progress)
        except (OSError, CancelledError, ImportError, distributed.KilledWorker) as error:
            raise Refusal(
                say(
                    "The cluster at {address} did not finish a replicate ({error!r}). Check that "
                    "its workers have this version of hostui and enough memory.",
                    address=address,
                    error=error,
                )
            ) from None


def _watching_workers(client: Any, address: str, progress: Progress) -> Progress:
    last_seen = time.monotonic()

    def report(doing: str, share: float) -> None:
        nonlocal last_seen
        if client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen < SECONDS_WITHOUT_WORKERS:
            doing = "Waiting for the cluster's workers"
        else:
            raise Refusal(
                say(
                    "All the workers of the cluster at {address} have stopped, and nothing was "
                    "changed. Start some, and run again.",
                    address=address,
                )
            )
        progress(doing, share)

    return report


def _import_dask() -> ModuleType:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise Refusal(
            "microsim.scheduler needs dask. Install hostui[cluster], or leave the option out."
        ) from None
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # It would write over the screen.
    return distributed


def _connect(distributed: ModuleType, address: str) -> Any:
    try:
        # A client that fails on the form of an address hangs when it is disposed of.
        distributed.comm.get_address_host_port(address)
        return distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Refusal(
            say(
                "No dask scheduler answers at {address} ({error}). Check the address, or leave "
                "microsim.scheduler out to run on this machine.",
                address=address,
                error=error,
            )
        ) from None


def _check_workers(client: Any, address: str, demand: MemoryDemand) -> None:
    """Refuse a cluster with no workers, or with too little memory for a replicate a thread."""
    threads = client.nthreads()
    if not threads:
        raise Refusal(
            say(
                "The cluster at {address} has no workers. Start some, and run again.",
                address=address,
            )
        )
    for name, worker in client.scheduler_info()["workers"].items():
        if limit := worker["memory_limit"]:
            demand.check_on_cluster(free=limit / threads.get(name, 1))
