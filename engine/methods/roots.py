"""Where a function of one number is 0, found with few calls of it."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

MOST_STEPS = 40
EXACT = 1e-11  # As a share of the function's size, a miss that counts as none.
JUMP = 1e-6  # One that is still larger, between two points that have met, is a jump.
MET = 1e-10  # Of the distance at which two points started.


class Point(NamedTuple):
    at: float
    miss: float  # The function's value. It is NaN where it has none.


class Roots(NamedTuple):
    found: list[Point]
    jumps: list[tuple[Point, Point]]  # Either side of a step across 0.
    scanned: list[Point]


def find_roots(function: Callable[[float], float], scan: Sequence[float], *, whole: bool) -> Roots:
    """Try some points in rising order, and close in wherever the sign changes between two.

    With `whole`, only whole numbers are tried.
    """
    scanned = [Point(at, function(at)) for at in scan]
    points = [point for point in scanned if not math.isnan(point.miss)]
    misses = sorted(abs(point.miss) for point in points)
    size = misses[len(misses) // 2] if misses else 0
    roots = Roots([point for point in points if abs(point.miss) <= EXACT * size], [], scanned)
    for low, high in pairwise(points):
        if low.miss * high.miss < 0 and low not in roots.found and high not in roots.found:
            near = max(abs(low.miss), abs(high.miss))
            low, high = _close_in(function, low, high, EXACT * near, whole=whole)
            best = min(low, high, key=lambda point: abs(point.miss))
            if abs(best.miss) <= JUMP * near:
                roots.found.append(best)
            else:
                roots.jumps.append((low, high))
    roots.found.sort()
    return roots


def _close_in(
    function: Callable[[float], float], low: Point, high: Point, tolerance: float, *, whole: bool
) -> tuple[Point, Point]:
    """Narrow two points of opposite sign by the secant of the last two tried, or by halving."""
    least_width = 1 if whole else MET * (high.at - low.at)
    before, latest = low, high
    for _ in range(MOST_STEPS):
        if high.at - low.at <= least_width or min(abs(low.miss), abs(high.miss)) <= tolerance:
            break
        rise = latest.miss - before.miss
        at = latest.at - latest.miss * (latest.at - before.at) / rise if rise else math.nan
        is_slow = (before, latest) != (low, high) and abs(latest.miss) > abs(before.miss) / 2
        if whole or is_slow or not low.at < at < high.at:
            at = (low.at + high.at) // 2 if whole else (low.at + high.at) / 2
        before, latest = latest, Point(at, function(at))
        if math.isnan(latest.miss):
            break
        low, high = (latest, high) if latest.miss * low.miss > 0 else (low, latest)
    return low, high
