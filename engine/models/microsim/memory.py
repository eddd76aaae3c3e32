"""Whether a run fits in memory. One that does not is refused before it starts."""

import math
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from engine.models.microsim.methods.simulation import Setup, peak_growth
from engine.refusal import Refusal

PROCESS = 100 * 2**20  # Python, numpy and one block's working arrays.
PERSON, PUPIL = 80, 140  # Bytes at the peak, without and with a school career.
CELL, KEPT_CELL = 8, 30  # In a replicate that is running, and in one on its way to the file.
FASTEST_GROWTH = 1.06  # A year, by births alone.
UNKNOWN_MACHINE = 2**31


class Demand(NamedTuple):
    """In bytes."""

    persons: int
    each: float  # For a person at the start, with those who will be born or arrive.
    fixed: float  # For a replicate of any size.
    tables: float  # For a replicate's results.

    def replicate(self) -> float:
        return self.fixed + self.persons * self.each

    def check(self, free: float, where: str = "this machine") -> None:
        if self.replicate() <= free:
            return
        fitting = int(0.98 * (free - self.fixed) / self.each)
        fitting -= fitting % 10 ** max(len(str(fitting)) - 2, 0)
        advice = (
            f"Set microsim.persons to {fitting:,} or fewer, and make up for it with replicates."
            if fitting >= 100
            else "Run fewer years or fewer groups of tables, or free some memory."
        )
        raise Refusal(
            f"{self.persons:,} persons would need about {_megabytes(self.replicate())} of memory, "
            f"and {where} has {_megabytes(free)} for them. {advice}"
        )

    def left_beside_results(self, free: float, replicates: int) -> float:
        if replicates * self.tables + self.fixed > free:
            fitting = int((free - self.fixed) / self.tables)
            fewer = f"{fitting} or fewer replicates" if fitting > 0 else "fewer years or districts"
            raise Refusal(
                f"The results would need about {_megabytes(replicates * self.tables + self.fixed)} "
                f"of memory, and this machine has {_megabytes(free)} free. Run {fewer}, or fewer "
                "groups of tables."
            )
        return free - replicates * self.tables


def demand_of(setup: Setup, free: float) -> Demand:
    """A small trial finds how far the population grows, unless any growth would fit in `free`."""
    cells = sum(map(math.prod, setup.counts.values()))
    records = sum(column.nbytes for column in setup.start.records.columns.values())
    each = PUPIL if setup.school else PERSON
    arriving = setup.immigration.numbers.sum() / setup.real_persons if setup.immigration else 0
    growth = (1 + arriving) * FASTEST_GROWTH**setup.years
    fixed = PROCESS + 2 * records + CELL * cells
    if fixed + setup.persons * growth * each > free / 2:
        lean = replace(setup, counts={}, school=None, immunisation=None, capital=None, moves=None)
        growth = 1.1 * peak_growth(lean)
    return Demand(setup.persons, each * growth, fixed, KEPT_CELL * cells)


def free_memory() -> float:
    """The least that the machine, a container or a limit on this process allows."""
    limits: list[float] = []
    with suppress(OSError, ValueError, IndexError):
        available = Path("/proc/meminfo").read_text().partition("MemAvailable:")[2]
        limits.append(1024 * int(available.split()[0]))
    if not limits:
        with suppress(AttributeError, ValueError, OSError):
            limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2)
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    with suppress(ImportError, OSError):
        import resource

        if (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            mapped = int(Path("/proc/self/statm").read_text().split()[0])
            limits.append(limit - mapped * resource.getpagesize())
    return max(min(limits, default=UNKNOWN_MACHINE), 0)


def _megabytes(size: float) -> str:
    return f"{size / 2**20:,.0f} MB"
