"""Demand shared among communes on two keys: where pupils are enrolled, and where people live."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, times_rate
from engine.models.demand.methods import places
from engine.running.run import Run

INPUTS = ("COMENROL", "COMPOP", "COMCDC")
OUTPUTS = ("BYENROL", "BYPOP", "OVERSUPPLY", "CDCBYENROL", "CDCBYPOP", "CDCOVER")
TOLERANCE = 0.01


def results(run: Run, needed: Array, centres: Array, enrolled: Array) -> dict[str, Array]:
    """`needed` is by scenario and level, and `enrolled` by level."""
    if not any([run.has(name) for name in INPUTS]):  # noqa: C419 - each must count as read
        return {}
    run.file.axes(run.file.variables["BYPOP"], {"PERIOD": run.dimensions["PERIOD"].levels})
    pupils, people, infants = (run.read(name) for name in INPUTS)
    members = any_along(known(pupils), (0, 3)) | any_along(known(people) | known(infants), 0)
    by_pupils = _shares(run, "COMENROL", pupils, members[..., None])
    by_people = _shares(run, "COMPOP", people, members)
    by_infants = _shares(run, "COMCDC", infants, members)

    total = np.where(members[..., None], pupils, 0).sum(axis=2)
    if (
        apart := any_along(known(pupils), 2) & (abs(total - enrolled) > TOLERANCE * enrolled)
    ).any():
        run.warn_at(
            apart,
            ("PERIOD", "REGION", "LEVEL"),
            "COMENROL does not add up to PUBENROL",
            f"Expected {enrolled[apart][0]:,.0f}, and got {total[apart][0]:,.0f}. All the demand "
            "was shared among the communes given.",
        )
    supplied = times_rate(needed[:, :, :, None], by_pupils[:, :, None])
    wanted = times_rate(needed[:, :, :, None], by_people[:, :, None, :, None])
    in_centres, for_centres = centres[..., None] * by_infants, centres[..., None] * by_people
    split = (supplied, wanted, supplied - wanted, in_centres, for_centres, in_centres - for_centres)
    return dict(zip(OUTPUTS, split, strict=True))


def _shares(run: Run, name: str, key: Array, members: Mask) -> Array:
    run.warn_at(
        known(key).any(axis=2, keepdims=True) & members & np.isnan(key),
        name,
        f"{name} is empty for a commune",
        "No share can be worked out without it. Enter 0 if there is nobody.",
    )
    return places.latest_shares(key, members)
