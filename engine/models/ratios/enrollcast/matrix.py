"""From progression ratios to the matrix that advances enrolment by a year."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from engine.models.ratios.enrollcast.arguments import (
    BadArgument,
    as_text,
    checked_frame,
    checked_grades,
    checked_numbers,
    listed,
)
from labels.messages import say


def projection_matrix(
    ratios: pd.DataFrame, grade_order: Sequence[Any] | None = None
) -> pd.DataFrame:
    """Make the matrix that has next year's grades in the rows and this year's in the columns.

    The row of the entry grade is zero.
    """
    ratios = checked_frame("ratios", ratios, ("grade_from", "grade_to", "ratio"))
    feeders = checked_grades("grade_from", ratios["grade_from"])
    receivers = checked_grades("grade_to", ratios["grade_to"])
    chain = _chain(dict(zip(feeders, receivers, strict=True)))
    if grade_order is None:
        as_given = {as_text(grade): grade for grade in (*ratios["grade_from"], *ratios["grade_to"])}
        grades = [as_given[grade] for grade in chain]
    else:
        grades = list(grade_order)
    if checked_grades("grade_order", grades) != chain:
        raise BadArgument(
            say(
                "`grade_order`: expected {wanted}, as in `ratios`, but got {given}.",
                wanted=listed(chain),
                given=listed(grades),
            )
        )
    ratio_from = dict(zip(feeders, checked_numbers("ratio", ratios["ratio"]), strict=True))
    matrix = np.diag([ratio_from[grade] for grade in chain[:-1]], k=-1)
    return pd.DataFrame(matrix, index=grades, columns=grades)


def _chain(next_grade: Mapping[str, str]) -> list[str]:
    """List the grades upwards from the one that nothing feeds. Refuse if that leaves any out."""
    entry_grades = [grade for grade in next_grade if grade not in next_grade.values()]
    chain = entry_grades[:1]
    while chain and chain[-1] in next_grade:
        chain.append(next_grade[chain[-1]])
    if len(chain) != len(next_grade) + 1:
        links = [
            say("{feeder} to {receiver}", feeder=feeder, receiver=receiver)
            for feeder, receiver in next_grade.items()
        ]
        raise BadArgument(
            say(
                "`ratios`: expected one chain of grades, each fed by the one below, "
                "but got {links}.",
                links=listed(links),
            )
        )
    return chain
