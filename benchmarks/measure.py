"""What the benchmarks share: the cost of a whole process, and a table of ratios against limits."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

HOSTUI = (sys.executable, "-m", "hostui")
SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"

# A child's peak memory starts from its parent's, so a small process stands in between.
_GO_BETWEEN = """
import os, sys
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, used = os.wait4(child, 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
sys.exit(status > 0)
"""


class Cost(NamedTuple):
    cpu: float  # Seconds, user and system.
    megabytes: float
    wall: float


def cost(*command: str | os.PathLike[str]) -> Cost:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-Sc", _GO_BETWEEN, *command], capture_output=True)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stderr.decode()}")
    cpu, megabytes = map(float, done.stdout.split())
    return Cost(cpu, megabytes, time.perf_counter() - start)


def python(code: str) -> Cost:
    return cost(sys.executable, "-c", code)


def side_by_side(trials: Sequence[Callable[[], Cost]], rounds: int = 5) -> list[Cost]:
    """Each trial's median. They take turns, so that a busy machine slows all alike."""
    costs = [[trial() for trial in trials] for _ in range(rounds)]
    return [sorted(each)[rounds // 2] for each in zip(*costs, strict=True)]


def report(
    what: str, figure: float, *, most: float | None = None, least: float | None = None
) -> None:
    verdict = ""
    if most is not None:
        verdict += f"at most {most:,g}: {'holds' if figure <= most else 'MISSED'}  "
    if least is not None:
        verdict += f"at least {least:,g}: {'holds' if figure >= least else 'MISSED'}"
    print(f"{what:<62}{figure:>10,.2f}  {verdict}".rstrip())
