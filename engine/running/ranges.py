"""What any model says of its 80% ranges."""

from collections.abc import Sequence

from engine.arrays import Mask
from engine.running.run import Run


def warn_of_general_ranges(run: Run, where: Mask, dimensions: Sequence[str], source: str) -> None:
    """Warn that the marked series have too short a history to give ranges of their own.

    `source` is a sentence that says where the general figures come from.
    """
    problem = "The 80% range rests on general figures, for want of six years of history"
    run.warn_at(where, dimensions, problem, source)
