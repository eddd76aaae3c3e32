"""What the clients ask of the programme: visits, sessions, centres, staff and supplies."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.caseload.methods.caseload import either
from engine.running.run import Run

INPUTS = (
    *("VISITRT", "NEWVISIT", "PERSESSION", "WEEKS", "CENTRESESS", "OPENCENTRE"),
    *("STAFFRT", "STAFFSESS", "SUPPLYRT", "NEWSUPPLY", "VISITSUPPLY"),
)
OUTPUTS = (
    *("VISITS", "CUMVISITS", "SESSIONS", "WEEKLY", "CENTRES", "OPENCENTRE", "PERCENTRE"),
    *("SHIFTS", "STAFF", "SUPPLIES"),
)


def results(run: Run, acceptors: Array, served: Array, first: int) -> dict[str, Array]:
    for name in OUTPUTS:
        window = {"PERIOD": run.dimensions["PERIOD"].levels}
        run.file.axes(run.file.variables[name], window)  # Refuses an array that is too large.
    _warn_of_regions_left_out(run)
    visits = _visits(run, acceptors, served)
    by_type = visits.sum(axis=2)
    weeks = run.read("WEEKS") * run.dimensions["PERIOD"].years_per_level
    so_far = np.full(by_type.shape[:2], np.nan)
    so_far[first:] = by_type[first:].sum(axis=-1).cumsum(axis=0)
    return {
        "VISITS": visits,
        "CUMVISITS": so_far,
        **_sessions(run, by_type, weeks),
        **_staff(run, by_type / weeks[:, None]),
        "SUPPLIES": _supplies(run, acceptors, served, by_type),
    }


def _warn_of_regions_left_out(run: Run) -> None:
    for name in ("CENTRESESS", "STAFFRT", "STAFFSESS", "SUPPLYRT", "NEWSUPPLY", "VISITSUPPLY"):
        given = known(run.read(name))
        has_any = any_along(given, tuple(range(1, given.ndim)))
        then = "Nothing was counted for it there, although other regions have it."
        run.warn_at(~has_any & any_along(has_any, 0), ["REGION"], f"{name} is empty", then)


def _visits(run: Run, acceptors: Array, served: Array) -> Array:
    each, extra = run.read("VISITRT"), run.read("NEWVISIT")
    given = known(fill_missing(each, extra))
    run.warn_at(
        given.any() & ~given & any_along(served > 0, 0)[..., None],
        "VISITRT",
        "VISITRT is empty",
        "Those visits, and the totals with them, are missing. Enter 0 if there are none.",
    )
    visits = either(served[..., None] * each, acceptors[..., None] * extra)
    return np.where(given.any() & (served == 0)[..., None], 0, visits)


def _sessions(run: Run, visits: Array, weeks: Array) -> dict[str, Array]:
    size = run.read("PERSESSION")
    sessions = np.where(known(size).any() & (visits == 0), 0, visits / size)
    run.warn_at(
        known(size).any() & any_along(known(visits) & np.isnan(sessions), 0),
        "PERSESSION",
        "PERSESSION is empty",
        "The sessions and centres that depend on it are missing.",
    )
    weekly, existing = (
        sessions.sum(axis=-1) / weeks,
        timeline.carried_forward(run.read("OPENCENTRE")),
    )
    return {
        "SESSIONS": sessions,
        "WEEKLY": weekly,
        "CENTRES": weekly / run.read("CENTRESESS"),
        "OPENCENTRE": existing,
        "PERCENTRE": ratio(weekly, existing),
    }


def _staff(run: Run, weekly_visits: Array) -> dict[str, Array]:
    """A role takes no part in a type of visit for which it has no ratio."""
    seen = run.read("STAFFRT")
    shifts = _total(weekly_visits[:, :, None] / seen, seen, axis=-1)
    return {"SHIFTS": shifts, "STAFF": shifts / run.read("STAFFSESS")}


def _supplies(run: Run, acceptors: Array, served: Array, visits: Array) -> Array:
    """An item is used only where it has a ratio."""
    users = np.concatenate([served, acceptors, visits], axis=-1)
    ratios = np.concatenate([run.read(n) for n in ("SUPPLYRT", "NEWSUPPLY", "VISITSUPPLY")], axis=1)
    return _total(users[..., None] * ratios, ratios, axis=-2)


def _total(parts: Array, ratios: Array, axis: int) -> Array:
    """The sum of the parts that have a ratio. It is missing if none has."""
    return np.where(
        any_along(known(ratios), axis), np.where(known(ratios), parts, 0).sum(axis), np.nan
    )
