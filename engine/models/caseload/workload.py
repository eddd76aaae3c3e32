"""What the clients ask of the programme: visits, sessions, centres, staff and supplies."""

import numpy as np

from engine.arrays import Array, any_along, known, ratio
from engine.methods import timeline
from engine.models.caseload.methods.caseload import sum_of_known, with_earlier_periods
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

VISIT_INPUTS = ("VISITRT", "NEWVISIT")
SESSION_INPUTS = ("PERSESSION", "WEEKS", "CENTRESESS", "OPENCENTRE")
STAFF_INPUTS = ("STAFFRT", "STAFFSESS")
SUPPLY_INPUTS = ("SUPPLYRT", "NEWSUPPLY", "VISITSUPPLY")  # For a client, an acceptor and a visit.
INPUTS = (*VISIT_INPUTS, *SESSION_INPUTS, *STAFF_INPUTS, *SUPPLY_INPUTS)
SESSION_OUTPUTS = ("SESSIONS", "WEEKLY", "CENTRES", "OPENCENTRE", "PERCENTRE")
OUTPUTS = ("VISITS", "CUMVISITS", *SESSION_OUTPUTS, "SHIFTS", "STAFF", "SUPPLIES")
METHOD_AXIS = 2  # Of VISITS, after period and region, and before the type of visit.


def results(run: Run, acceptors: Array, served: Array, first: int) -> dict[str, Array]:
    """Work out the workload. `first` is the position of the programme's first period."""
    periods = run.dimensions["PERIOD"]
    for name in OUTPUTS:  # Refuse any array that is too large, before it is made.
        run.file.axes(run.file.variables[name], {"PERIOD": periods.levels})
    _warn_of_regions_left_out(run)

    visits = _visits(run, acceptors, served)
    visits_by_type = visits.sum(axis=METHOD_AXIS)
    visits_so_far = visits_by_type[first:].sum(axis=-1).cumsum(axis=0)
    weeks = run.read("WEEKS") * periods.years_per_level
    workload = {
        "VISITS": visits,
        "CUMVISITS": with_earlier_periods(visits_so_far, first),
        **_sessions(run, visits_by_type, weeks),
        **_staff(run, visits_by_type / weeks[:, None]),
        "SUPPLIES": _supplies(run, acceptors, served, visits_by_type),
    }
    _name_unused_ratios(run, workload)
    return workload


def _name_unused_ratios(run: Run, workload: dict[str, Array]) -> None:
    """Say which ratios have nothing to work on, and what they wait for."""
    if not known(workload["VISITS"]).any():
        for name in ("PERSESSION", "STAFFRT", "VISITSUPPLY"):
            run.pass_over(name, "There are no visits. Enter VISITRT or NEWVISIT.")
    if not known(workload["WEEKLY"]).any():
        run.pass_over("CENTRESESS", "There are no sessions. Enter VISITRT and PERSESSION.")
        if not known(workload["SHIFTS"]).any():
            run.pass_over("WEEKS", "There are no sessions. Enter VISITRT and PERSESSION.")
    if not known(workload["SHIFTS"]).any():
        run.pass_over("STAFFSESS", "There are no staff sessions. Enter VISITRT and STAFFRT.")
        return
    run.warn_at(
        known(run.read("STAFFSESS")) & ~any_along(known(run.read("STAFFRT")), -1),
        "STAFFSESS",
        "STAFFSESS is not used for a role that has no STAFFRT",
        harm=Harm.IGNORED,
    )


def _warn_of_regions_left_out(run: Run) -> None:
    """Name the regions that lack a ratio which other regions have."""
    if run.dimensions["REGION"].count == 1:
        return
    for name in filter(run.has, ("CENTRESESS", *STAFF_INPUTS, *SUPPLY_INPUTS)):
        filled = known(run.read(name))
        region_has_it = any_along(filled, tuple(range(1, filled.ndim)))
        if region_has_it.any():
            run.warn_at(
                ~region_has_it,
                ["REGION"],
                say("{variable} is empty", variable=name),
                "Nothing was counted for it there, although other regions have it.",
                harm=Harm.MISSING,
                grid=name,
            )


def _visits(run: Run, acceptors: Array, served: Array) -> Array:
    """Count the visits by method and type: those of every client, and new acceptors' extra ones."""
    per_client = run.read("VISITRT")
    per_acceptor = run.read("NEWVISIT")
    visits = sum_of_known(served[..., None] * per_client, acceptors[..., None] * per_acceptor)
    has_rate = known(per_client) | known(per_acceptor)
    if not has_rate.any():
        return visits
    run.warn_at(
        ~has_rate & any_along(served > 0, 0)[..., None],
        "VISITRT",
        "VISITRT is empty",
        "Those visits, and the totals with them, are missing. Enter 0 if there are none.",
        harm=Harm.MISSING,
    )
    return np.where((served == 0)[..., None], 0, visits)


def _sessions(run: Run, visits: Array, weeks: Array) -> dict[str, Array]:
    """Count the sessions that the visits fill, and the centres that can hold them."""
    visits_per_session = run.read("PERSESSION")
    sessions = visits / visits_per_session
    if known(visits_per_session).any():
        sessions = np.where(visits == 0, 0, sessions)
        run.warn_at(
            any_along(known(visits) & np.isnan(sessions), 0),
            "PERSESSION",
            "PERSESSION is empty",
            "The sessions and centres that depend on it are missing.",
            harm=Harm.MISSING,
        )
    weekly_sessions = sessions.sum(axis=-1) / weeks
    open_centres = timeline.carried_forward(run.read("OPENCENTRE"))
    return {
        "SESSIONS": sessions,
        "WEEKLY": weekly_sessions,
        "CENTRES": weekly_sessions / run.read("CENTRESESS"),
        "OPENCENTRE": open_centres,
        "PERCENTRE": ratio(weekly_sessions, open_centres),
    }


def _staff(run: Run, weekly_visits: Array) -> dict[str, Array]:
    """Count each role's shifts and staff. It takes part only in visits for which it has a ratio."""
    visits_per_shift = run.read("STAFFRT")
    shifts_by_type = weekly_visits[:, :, None] / visits_per_shift
    shifts = _sum_with_ratios(shifts_by_type, visits_per_shift, axis=-1)
    return {"SHIFTS": shifts, "STAFF": shifts / run.read("STAFFSESS")}


def _supplies(run: Run, acceptors: Array, served: Array, visits: Array) -> Array:
    """Count the items for clients, acceptors and visits. Each is used where it has a ratio."""
    uses = np.concatenate([served, acceptors, visits], axis=-1)
    items_per_use = np.concatenate([run.read(name) for name in SUPPLY_INPUTS], axis=1)
    return _sum_with_ratios(uses[..., None] * items_per_use, items_per_use, axis=-2)


def _sum_with_ratios(parts: Array, ratios: Array, axis: int) -> Array:
    """Sum the parts that have a ratio. The sum is missing if none has."""
    has_ratio = known(ratios)
    total = np.where(has_ratio, parts, 0).sum(axis)
    return np.where(any_along(has_ratio, axis), total, np.nan)
