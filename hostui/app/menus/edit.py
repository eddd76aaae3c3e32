"""Edit: choosing a variable and opening its grid."""

from collections.abc import Sequence

from engine.editing.dimension_changes import make_room_for_grades
from engine.editing.sheets import by_topic, first_cell
from engine.reports.overview import value_origins
from engine.reports.reference import about_variable
from engine.running import batch
from engine.running.option_views import views_of
from engine.running.states import awaited_inputs
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.grid.grid import Grid
from hostui.app.grid.state import GridState
from hostui.app.menus import evidence, importing, run
from hostui.app.menus.warnings import offer_to_use
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.view import Asking, Dialogue, Done, Outcome
from labels.messages import say

RESUME = "RESUME"


def edit(desk: Desk) -> Dialogue:
    """Ask for a variable and open it. The list also has the options that are named like one."""
    file = desk.file
    option_views = views_of(file.model)
    others = [
        PickerEntry(view.name, view.description, view.shown(file)) for view in option_views.values()
    ]
    others.append(PickerEntry(batch.NAME, batch.DESCRIPTION))
    if place := desk.bookmark.left_at:
        where = say("{variable}, where your other terminal was", variable=place.variable)
        others.append(PickerEntry(RESUME, where))

    chosen = yield from _pick_variable_or_other(file, "EDIT  Which variable?", others)
    if isinstance(chosen, Variable):
        return grid_of(desk, chosen)
    if view := option_views.get(chosen.name):
        if view.option:
            return run.change_option(desk, view.option)
        return say(
            "{name} is always {value}. There is no need to set it.",
            name=view.name,
            value=view.value,
        )
    if chosen.name == RESUME:
        return _grid_as_left(desk)
    return run.options_form(desk)


def pick_variable(file: Projection, title: str) -> Asking[Variable]:
    chosen = yield from _pick_variable_or_other(file, title, [])
    assert isinstance(chosen, Variable)
    return chosen


class VariableGrid(Grid):
    """A variable's grid. Left with new entries that no run uses, it offers to use them."""

    def __init__(self, desk: Desk, variable: Variable, school_levels: range | None = None) -> None:
        make_room_for_grades(desk.file, variable)
        super().__init__(
            GridState(desk.file, variable, desk.settings.decimal, school_levels),
            desk.bookmark,
            import_=lambda: importing.import_(desk, variable),
            explain=lambda cell: evidence.explain(desk, grid_at, variable, cell),
        )
        self._desk = desk
        self._entries_before = self._entries_digest()

    def leave(self) -> Outcome:
        if self.state.file.loss:
            self._desk.stranded = self.state if self.state.ledger.held else None
            return Done()
        outcome = super().leave()
        has_new_entries = self._entries_digest() not in (None, self._entries_before)
        if isinstance(outcome, Done) and not outcome.value and has_new_entries:
            return Done(offer_to_use(self._desk, self.state.variable))
        return outcome

    def _entries_digest(self) -> int | None:
        return self._desk.file.digests.get((self.state.variable.name, ENTERED))


def grid_of(desk: Desk, variable: Variable) -> Grid:
    return grid_at(desk, variable, first_cell(desk.file, variable))


def grid_at(
    desk: Desk, variable: Variable, cell: Sequence[int], school_levels: range | None = None
) -> Grid:
    grid = VariableGrid(desk, variable, school_levels)
    grid.state.position.go_to(cell)
    return grid


def resume(desk: Desk) -> Outcome:
    """Go back to the cell at which the link dropped, unless that terminal may still be in use."""
    place = desk.bookmark.left_at
    if place is None:
        return None
    if desk.bookmark.is_in_use:
        return say(
            "You have {variable} open in another terminal. To go on from the same cell here, "
            "press E, type {command} and press Enter.",
            variable=place.variable,
            command=RESUME,
        )
    return _grid_as_left(desk)


def _grid_as_left(desk: Desk) -> Grid:
    place = desk.bookmark.left_at
    assert place
    desk.bookmark.left_at = None
    grid = grid_of(desk, desk.file.variables[place.variable])
    grid.resume(place)
    return grid


def _pick_variable_or_other(
    file: Projection, title: str, others: Sequence[PickerEntry]
) -> Asking[Variable | PickerEntry]:
    """Ask for a variable, or for one of the entries listed after them."""
    listed = by_topic(file)
    variables = [variable for _, variable in listed]
    entries = []
    with file.reading():
        needed = awaited_inputs(file)
        for topic, variable in listed:
            note = "needed" if variable.name in needed else value_origins(file, variable)
            description = f"{topic}: {variable.description}" if topic else variable.description
            entries.append(PickerEntry(variable.name, description, note))
    choices: list[Variable | PickerEntry] = [*variables, *others]

    def explain(index: int) -> list[str]:
        choice = choices[index]
        return about_variable(file.model, choice) if isinstance(choice, Variable) else []

    chosen = yield from pick(title, [*entries, *others], explain)
    return choices[chosen]
