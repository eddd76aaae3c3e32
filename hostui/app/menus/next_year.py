"""Next year: keying or importing the new school census, and moving the plan on."""

from functools import partial

from engine.arrays import known
from engine.editing.dimension_changes import set_dimension
from engine.editing.sheets import declared_sheets, place_of
from engine.evidence.next_year import TABLE, add_next_year, bring_up_to_date, year_to_add
from engine.store.contents import ENTERED
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus import edit, importing, results
from hostui.app.views.browser import Browser, BrowserContents, BrowserRow
from hostui.app.views.menu import MenuItem
from hostui.app.views.view import Dialogue, Done, Outcome
from hostui.app.views.work import work
from labels.messages import plural, say, sentences
from labels.text import wrap


def next_year(desk: Desk) -> Dialogue:
    """List the counts of the new year, to be keyed or imported, and then finished."""
    file = desk.file
    year_to_add(file)
    yield from work("NEXT YEAR", partial(bring_up_to_date, file))
    year = year_to_add(file)
    about = say(
        "Key or import the school census of {year}; the pupils are enough. Then press F. The "
        "counts are set beside what was projected, the targets stay, and the plan runs a year "
        "further. Make no run before that.",
        year=year,
    )
    counts = [
        sheet
        for sheet in declared_sheets(file).values()
        if sheet.year != "asked"
        and file.variables[sheet.variable].is_count
        and sheet.variable not in file.model.drivers
    ]

    def contents() -> BrowserContents:
        rows = [_row(desk, file.variables[each.variable], each.title, year) for each in counts]
        return BrowserContents(partial(wrap, about), rows)

    view = Browser(say("NEXT YEAR  {year}", year=year), contents, "key it", [about])
    view.actions = [MenuItem("Finish", "Move the plan on, and run it", partial(_finish, desk))]
    return view


def _row(desk: Desk, variable: Variable, title: str, year: int) -> BrowserRow:
    count = int(known(desk.file.read(variable, {"PERIOD": [year]}, [ENTERED])).sum())
    note = plural(count, "{count:,} figure", "{count:,} figures") if count else "empty"
    importing_it = MenuItem("Import", "", lambda: importing.import_(desk, variable))
    key_it = partial(_key, desk, variable, year)
    return BrowserRow(f"{variable.name:<10}{title}", note, key_it, actions=[importing_it])


def _key(desk: Desk, variable: Variable, year: int) -> Outcome:
    if year not in desk.file.dimensions["PERIOD"].levels:
        set_dimension(desk.file, "PERIOD", last=str(year))
    place = place_of(desk.file, variable.name)
    return edit.grid_at(desk, variable, (year, *place.cell[1:]), place.school_levels)


def _finish(desk: Desk) -> Dialogue:
    done = yield from work("NEXT YEAR", partial(add_next_year, desk.file, {}))
    return Done(results.show(desk, results.ResultRequest("table", TABLE), sentences(*done.notes)))
