"""What lies under the main menu: the state of each module, and the model's headline graph."""

import math
from collections.abc import Sequence
from contextlib import suppress

from engine.refusal import Refusal
from engine.reports.library import Definition, definition_named
from engine.reports.table import Table
from engine.reports.tabulate import tabulate
from engine.running.links import links_of
from engine.running.states import State, awaited_inputs, states
from engine.store.projection import Projection
from engine.store.totals import variables_in_totals
from hostui.app.desk import Desk
from hostui.app.menus.sheets import SheetList
from hostui.app.views.figures import first_page_caption, graph_lines
from hostui.app.views.lines import Line, Span, Style, heading, paragraph, rule, with_height
from labels.messages import listing, say
from labels.text import align_left, shorten, width

LEAST_GRAPH_ROWS = 8
MOST_CELLS_TOTALLED = 500_000  # Beyond this the graph is of the first region, to stay quick.
MOST_AWAITED_NAMED = 3
MOST_ROWS_FOR_LINKS = 3
MODULE_COLUMNS = 12
STATE_COLUMNS = 14
STATE_STYLES = {"done": Style.GREEN, "out of date": Style.YELLOW, "ready": Style.CYAN}


class Dashboard:
    """The home screen of an open file. It is drawn again only when something has changed."""

    def __init__(self, desk: Desk, sheets: SheetList) -> None:
        self._desk = desk
        self._sheets = sheets
        self._lines: list[Line] = []
        self._lines_key: object = None
        self._table: Table | None = None
        self._table_key: object = None

    def draw(self, columns: int, rows: int) -> list[Line]:
        file = self._desk.file
        with file.reading():
            key = (file, file.revision, columns, rows, self._desk.settings, self._sheets.next)
            if key != self._lines_key:
                self._lines = with_height(self._draw_afresh(file, columns, rows), rows)
                self._lines_key = key
        return self._lines

    def _draw_afresh(self, file: Projection, columns: int, rows: int) -> list[Line]:
        modules = states(file)
        period = file.dimensions["PERIOD"]
        title = f"HOST  {file.path.name}  ({file.model.name})  {file.description}"
        years = f"{period.label(period.start)}-{period.label(period.last)}"
        lines = [
            *top_lines(title, years, columns),
            *(_module_line(module, columns) for module in modules),
            *_outside_links(file, columns),
        ]
        if self._sheets.is_shown:
            lines += paragraph(_next_sheet(modules), columns, Style.STRONG)
            return lines + self._sheets.lines(columns, max(rows - len(lines), 1))
        lines += paragraph(_next_step(file, modules), columns, Style.STRONG)
        graph_rows = rows - len(lines) - 1  # The caption takes one.
        if graph_rows >= LEAST_GRAPH_ROWS and any(module.state != "waiting" for module in modules):
            with suppress(Refusal):
                lines += self._graph(file, modules, columns, graph_rows)
        return lines

    def _graph(self, file: Projection, modules: list[State], columns: int, rows: int) -> list[Line]:
        """Draw the headline graph under its caption."""
        definition = definition_named(file, "graph", file.model.headline)
        sources = _sources_of(file, definition)
        table = self._figures(file, definition, sources)
        mark = " (out of date)" if _is_out_of_date(file, sources, modules) else ""
        caption = shorten(first_page_caption(table), columns - width(mark))
        return [caption + mark, *graph_lines(table, 0, columns, rows)]

    def _figures(self, file: Projection, definition: Definition, sources: set[str]) -> Table:
        """Read the graph's figures, but only if they have changed: in a large file that is slow."""
        variables = [file.variable(name) for name in definition.variables]
        digests = {
            (name, layer): digest
            for (name, layer), digest in file.digests.items()
            if name in sources or name == file.model.history
        }
        key = (file, definition, variables, digests, file.dimensions, self._desk.settings)
        if self._table is None or key != self._table_key:
            self._table = _headline_table(file, definition)
            self._table_key = key
        return self._table


def welcome_lines(recent: Sequence[str], columns: int, rows: int) -> list[Line]:
    """Draw the home screen while no file is open."""
    lines = [*top_lines("HOST  School enrolment projections", "", columns), ""]
    if recent:
        lines.append("Recent files")
        lines += [f"  {_end_of_path(path, columns - 3)}" for path in recent]
    else:
        lines += paragraph(
            "Welcome. Press Enter to try the sample, an invented country and its ten-year "
            "plan. Press N to start a file for your own.",
            columns,
        )
    return with_height(lines, rows)


def top_lines(title: str, corner: str, columns: int) -> list[Line]:
    """Draw the heading, two blank lines for the menu to cover, and a rule."""
    return [heading(title, corner, columns), "", "", rule(columns)]


def _outside_links(file: Projection, columns: int) -> list[Line]:
    """Name the sources outside the file's folder, before any run takes figures from them."""
    sources = dict.fromkeys(
        link.path for link in links_of(file).values() if link.leaves_folder_of(file)
    )
    if not sources:
        return []
    text = say("A run takes figures from outside this folder: {files}", files=listing(sources))
    return paragraph(text, columns, Style.YELLOW)[:MOST_ROWS_FOR_LINKS]


def _end_of_path(path: str, room: int) -> str:
    return path if len(path) <= room else "~" + path[-(room - 1) :]


def _module_line(module: State, columns: int) -> Line:
    return [
        Span(align_left(f" {module.module}", MODULE_COLUMNS)),
        Span(align_left(module.state, STATE_COLUMNS), STATE_STYLES.get(module.state, Style.PLAIN)),
        Span(shorten(module.detail, columns - MODULE_COLUMNS - STATE_COLUMNS)),
    ]


def _sources_of(file: Projection, definition: Definition) -> set[str]:
    """Name the variables that a graph's figures rest on, its weights among them."""
    names: set[str] = set()
    for name in definition.variables:
        variable = file.variable(name)
        names.update(file.sources_of(variable))
        for other in variables_in_totals(variable):
            names.update(file.sources_of(file.variables[other]))
    return names


def _is_out_of_date(file: Projection, variables: set[str], modules: list[State]) -> bool:
    """Tell whether any of these variables has results from a module that is out of date."""
    layers = {layer for name in variables for layer in file.layers(file.variables[name])}
    return any(module.state == "out of date" and module.module in layers for module in modules)


def _headline_table(file: Projection, definition: Definition) -> Table:
    """Tabulate one page of the graph: the totals, unless its definition chooses a level."""
    dimensions = file.dimensions_of(file.variable(definition.variables[0]))
    is_large = math.prod(dimension.count for dimension in dimensions) > MOST_CELLS_TOTALLED
    page = {}
    for dimension in dimensions:
        name = dimension.name
        if name in definition.pages and name in definition.totals and dimension.count > 1:
            if is_large and dimension.kind == "named":
                page[name] = dimension.label(dimension.start)
            else:
                page[name] = dimension.total
    return tabulate(file, definition, at={**page, **definition.at})


def _next_sheet(modules: list[State]) -> str:
    present = {module.state for module in modules}
    if "ready" in present or "out of date" in present:
        return "Next: Enter keys the sheet marked >, and Down chooses another. R runs."
    if "done" in present:
        return "Next: Enter keys the sheet marked >, and Down chooses another. T: tables."
    return "Next: Enter keys the sheet marked >. To import it, press F."


def _next_step(file: Projection, modules: list[State]) -> str:
    """Say which keys take the work forward."""
    present = {module.state for module in modules}
    can_run = "ready" in present or "out of date" in present
    needed = awaited_inputs(file) if "waiting" in present else []
    if not needed:
        if can_run:
            return "Next: press R to run."
        if "done" in present:
            return "Next: press T for tables, G for graphs."
        return "Next: press F to import."
    names = listing(needed[:MOST_AWAITED_NAMED])
    if can_run:
        return say("Next: press R to run, E to key {names}.", names=names)
    if "done" in present:
        return say("Next: press T for tables, G for graphs, E to key {names}.", names=names)
    return say("Next: press E to key {names}, F to import.", names=names)
