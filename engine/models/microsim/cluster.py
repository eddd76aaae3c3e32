"""A dask cluster as an executor. Its address is given for each run, and never kept in a file."""

import logging
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from importlib import import_module

from engine.models.microsim.memory import Demand
from engine.refusal import Refusal

SECONDS_TO_CONNECT = 5


@contextmanager
def cluster_at(address: str, demand: Demand) -> Iterator[Executor]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise Refusal(
            "microsim.scheduler needs dask. Install hostui[cluster], or leave the option out."
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # It would write over the screen.
    try:
        # A client that fails on the form of an address hangs when it is disposed of.
        distributed.comm.get_address_host_port(address)
        client = distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Refusal(
            f"No dask scheduler answers at {address} ({error}). Check the address, or leave "
            "microsim.scheduler out to run on this machine."
        ) from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        if not (threads := client.nthreads()):
            raise Refusal(f"The cluster at {address} has no workers. Start some, and run again.")
        for name, worker in client.scheduler_info()["workers"].items():
            if worker["memory_limit"]:
                demand.check(
                    worker["memory_limit"] / threads.get(name, 1), "a thread of the cluster"
                )
        try:
            yield client.get_executor(pure=False)
        except (OSError, CancelledError, ImportError, distributed.KilledWorker) as error:
            raise Refusal(
                f"The cluster at {address} did not finish a replicate ({error!r}). Check that its "
                "workers have this version of hostui and enough memory."
            ) from None
