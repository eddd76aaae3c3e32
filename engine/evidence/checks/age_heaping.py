"""The check for age heaping: too many people at the ages that end in 0 or 5."""

import numpy as np

from engine.arrays import Mask, known
from engine.evidence.checks.entered_counts import EnteredCounts
from engine.evidence.checks.suspect_cells import CellIndex, SuspectCells
from engine.methods import outliers
from labels import Dimension
from labels.messages import say


def find_age_heaping(counts: EnteredCounts) -> list[SuspectCells]:
    """Check each variable whose last dimension is single ages."""
    found = []
    for name in counts.entered:
        variable = counts.file.variables[name]
        age = counts.file.dimensions_of(variable)[-1]
        is_by_single_age = age.kind == "age" and age.increment <= 1
        is_by_grade = "GRADE" in variable.dimensions  # Each grade has its own peak of ages.
        if is_by_single_age and not is_by_grade and (is_round := _round_ages(age)).any():
            found.append(_heaping(counts, name, is_round))
    return found


def _round_ages(age: Dimension) -> Mask:
    """Mark the ages that end in 0 or 5, and have a single age on either side."""
    is_round: Mask = np.array(age.levels) % 5 == 0
    is_round[[0, -1]] = False
    if age.open_ended:
        is_round[-2:] = False
    return is_round


def _heaping(counts: EnteredCounts, name: str, is_round: Mask) -> SuspectCells:
    """Find the series that are heaped. Each is reported at its first round age."""
    values = counts.entered[name]
    share_as_entered, persons_as_entered = outliers.heaping(values, is_round)
    share_without_slips, persons_without_slips = outliers.heaping(
        counts.without_slips(name), is_round
    )
    # Heaping in one year looks like a slip at each round age. At a single age, it is one.
    has_several_round_ages = known(values[..., is_round]).sum(axis=-1) > 1
    heaped_as_entered = known(share_as_entered) & has_several_round_ages
    share = np.where(heaped_as_entered, share_as_entered, share_without_slips)
    persons = np.where(heaped_as_entered, persons_as_entered, persons_without_slips)
    is_first_round_age = np.arange(len(is_round)) == np.argmax(is_round)

    def reason(index: CellIndex) -> str:
        return say(
            "Ages that end in 0 or 5 have {share:.0%} more people than the ages beside them. Ages "
            "were probably rounded: use smoothed figures.",
            share=share[index[:-1]],
        )

    return SuspectCells(
        kind="age heaping",
        variable=name,
        where=known(share)[..., None] & is_first_round_age,
        in_doubt=np.broadcast_to(persons[..., None], values.shape),
        reason=reason,
        explains=np.broadcast_to(heaped_as_entered[..., None], values.shape),
    ).in_worst_year_only()
