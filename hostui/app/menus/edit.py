"""Edit: choosing a variable and opening its grid."""

from collections.abc import Sequence

from engine.reports.overview import contents
from engine.reports.reference import about_variable
from engine.running import batch
from engine.running.option_views import views_of
from engine.running.states import awaited
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.grid.grid import Grid
from hostui.app.menus import evidence, importing, run
from hostui.app.views.picker import Entry, pick
from hostui.app.views.view import Asking, Dialogue, Outcome

RESUME = "RESUME"


def pick_variable(
    file: Projection, title: str, others: Sequence[Entry] = ()
) -> Asking[Variable | Entry]:
    variables = list(file.variables.values())
    with file.reading():
        needed = dict.fromkeys(awaited(file), "needed")
        notes = [needed.get(v.name) or contents(file, v) for v in variables]
    entries = [
        *(Entry(v.name, v.description, n) for v, n in zip(variables, notes, strict=True)),
        *others,
    ]

    def explain(at: int) -> list[str]:
        return about_variable(file.model, variables[at]) if at < len(variables) else []

    at = yield from pick(title, entries, explain)
    return variables[at] if at < len(variables) else entries[at]


def edit(desk: Desk) -> Dialogue:
    views = views_of(desk.file.model)
    others = [Entry(v.name, v.description, v.shown(desk.file)) for v in views.values()]
    others.append(Entry(batch.NAME, batch.DESCRIPTION))
    if place := desk.bookmark.left_at:
        others.append(Entry(RESUME, f"{place.variable}, where your other terminal was"))
    chosen = yield from pick_variable(desk.file, "EDIT  Which variable?", others)
    if isinstance(chosen, Variable):
        return grid_of(desk, chosen)
    if view := views.get(chosen.name):
        always = f"{view.name} is always {view.value}. There is no need to set it."
        return run.change_option(desk, view.option) if view.option else always
    return _grid_as_left(desk) if chosen.name == RESUME else run.options(desk)


def grid_at(desk: Desk, variable: Variable, cell: Sequence[int]) -> Grid:
    grid = grid_of(desk, variable)
    grid.position.go(cell)
    return grid


def resume(desk: Desk) -> Outcome:
    """Back to the cell at which the link dropped, unless that terminal may still be in use."""
    place = desk.bookmark.left_at
    if place and desk.bookmark.is_in_use:
        return (
            f"You have {place.variable} open in another terminal. To go on from the same cell "
            f"here, press E, type {RESUME} and press Enter."
        )
    return _grid_as_left(desk) if place else None


def _grid_as_left(desk: Desk) -> Grid:
    place, desk.bookmark.left_at = desk.bookmark.left_at, None
    assert place
    grid = grid_of(desk, desk.file.variables[place.variable])
    grid.resume(place)
    return grid


def grid_of(desk: Desk, variable: Variable) -> Grid:
    return Grid(
        desk.file,
        variable,
        desk.bookmark,
        desk.settings.decimal,
        lambda: importing.import_(desk, variable),
        lambda cell: evidence.explain(desk, grid_at, variable, cell),
    )
