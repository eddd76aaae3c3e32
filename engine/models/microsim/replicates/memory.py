"""Whether a run fits in memory. One that does not is refused before it starts.

Sizes are in bytes.
"""

import math
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.methods.simulation import peak_growth
from engine.refusal import Refusal
from labels.messages import say, sentences

MEGABYTE = 2**20
PROCESS_SIZE = 100 * MEGABYTE  # Python, numpy and one block's working arrays.
PERSON_SIZE = 80  # At the peak.
PERSON_WITH_CAREER_SIZE = 140
TALLY_CELL_SIZE = 8  # In a replicate that is running.
RESULT_CELL_SIZE = 30  # In one that is on its way to the file.
FREE_IF_UNKNOWN = 2048 * MEGABYTE

FASTEST_GROWTH = 1.06  # A year, by births alone.
TRIAL_MARGIN = 1.1  # On the growth that a small trial finds.
SHARE_TO_ADVISE = 0.98  # Of the persons who would just fit.
FEWEST_PERSONS_TO_ADVISE = 100


class MemoryDemand(NamedTuple):
    """The memory that a replicate needs."""

    persons: int
    per_person: float  # For a person at the start, with those who will be born or arrive.
    fixed: float  # For a replicate of any size.
    results: float  # For its results, which are kept until all replicates are done.

    @property
    def while_running(self) -> float:
        return self.fixed + self.persons * self.per_person

    def check(self, free: float) -> None:
        """Refuse a replicate that does not fit in what is free on this machine."""
        if self.while_running > free:
            cause = say(
                "{persons:,} persons would need about {needed:,.0f} MB of memory, and this machine "
                "has {free:,.0f} MB for them.",
                persons=self.persons,
                needed=self.while_running / MEGABYTE,
                free=free / MEGABYTE,
            )
            raise Refusal(sentences(cause, self._advice(free)))

    def check_on_cluster(self, free: float) -> None:
        """Refuse a replicate that does not fit in what one thread of a cluster has."""
        if self.while_running > free:
            cause = say(
                "{persons:,} persons would need about {needed:,.0f} MB of memory, and a thread of "
                "the cluster has {free:,.0f} MB for them.",
                persons=self.persons,
                needed=self.while_running / MEGABYTE,
                free=free / MEGABYTE,
            )
            raise Refusal(sentences(cause, self._advice(free)))

    def check_results(self, free: float, replicates: int) -> None:
        """Refuse more replicates than this machine can keep the results of."""
        needed = replicates * self.results + self.fixed
        if needed <= free:
            return
        cause = say(
            "The results would need about {needed:,.0f} MB of memory, and this machine has "
            "{free:,.0f} MB free.",
            needed=needed / MEGABYTE,
            free=free / MEGABYTE,
        )
        fitting = int((free - self.fixed) / self.results)
        if fitting > 0:
            advice = say(
                "Run {replicates} or fewer replicates, or fewer groups of tables.",
                replicates=fitting,
            )
        else:
            advice = "Run fewer years or districts, or fewer groups of tables."
        raise Refusal(sentences(cause, advice))

    def _advice(self, free: float) -> str:
        fitting = int(SHARE_TO_ADVISE * (free - self.fixed) / self.per_person)
        if fitting < FEWEST_PERSONS_TO_ADVISE:
            return "Run fewer years or fewer groups of tables, or free some memory."
        unit = 10 ** (len(str(fitting)) - 2)  # To round down to two significant digits.
        return say(
            "Set microsim.persons to {persons:,} or fewer, and make up for it with replicates.",
            persons=fitting // unit * unit,
        )


def memory_demand(setup: Setup, free: float) -> MemoryDemand:
    """Estimate a replicate's memory.

    A small trial finds how far the population grows, unless any growth would fit well in `free`.
    """
    cells = sum(math.prod(shape) for shape in setup.count_shapes.values())
    records_size = sum(column.nbytes for column in setup.start.records.columns.values())
    fixed = PROCESS_SIZE + 2 * records_size + TALLY_CELL_SIZE * cells
    person_size = PERSON_WITH_CAREER_SIZE if setup.school else PERSON_SIZE

    arriving = setup.immigration.numbers.sum() / setup.real_persons if setup.immigration else 0
    growth = (1 + arriving) * FASTEST_GROWTH**setup.years
    if fixed + setup.persons * growth * person_size > free / 2:
        growth_alone = replace(
            setup, count_shapes={}, school=None, immunisation=None, human_capital=None, moves=None
        )
        growth = TRIAL_MARGIN * peak_growth(growth_alone)
    return MemoryDemand(
        persons=setup.persons,
        per_person=person_size * growth,
        fixed=fixed,
        results=RESULT_CELL_SIZE * cells,
    )


def free_memory() -> float:
    """Find the least that the machine, a container or a limit on this process allows."""
    limits = [
        _free_on_machine(),
        _container_limit("memory.max"),
        _container_limit("memory/memory.limit_in_bytes"),
        _free_address_space(),
    ]
    least = min((limit for limit in limits if limit is not None), default=FREE_IF_UNKNOWN)
    return max(least, 0)


def _free_on_machine() -> float | None:
    """Ask Linux what is available, or else take half of all the memory."""
    with suppress(OSError, ValueError, IndexError):
        _, _, available = Path("/proc/meminfo").read_text().partition("MemAvailable:")
        return 1024 * int(available.split()[0])
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2
    return None


def _container_limit(cgroup_file: str) -> float | None:
    with suppress(OSError, ValueError):
        return int(Path("/sys/fs/cgroup", cgroup_file).read_text())
    return None


def _free_address_space() -> float | None:
    """Find what is left under this process's limit on address space, if it has one."""
    with suppress(ImportError, OSError):
        import resource

        limit, _ = resource.getrlimit(resource.RLIMIT_AS)
        if limit != resource.RLIM_INFINITY:
            pages_mapped = int(Path("/proc/self/statm").read_text().split()[0])
            return limit - pages_mapped * resource.getpagesize()
    return None
