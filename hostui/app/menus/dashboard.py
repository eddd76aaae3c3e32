"""What lies under the main menu: the state of each module, and the model's headline graph."""

import math
from collections.abc import Sequence
from contextlib import suppress

from engine.refusal import Refusal
from engine.reports.library import Definition, definition_named
from engine.reports.table import Table
from engine.reports.tabulate import tabulate
from engine.reports.wording import full_title
from engine.running.states import State, awaited, out_of_date, states
from engine.store.projection import Projection
from hostui.app.desk import Desk
from hostui.app.views.figures import graph_lines
from hostui.app.views.lines import Line, Span, Style, filled, heading, paragraph, rule
from labels.messages import listing
from labels.text import shorten

LEAST_GRAPH_ROWS = 8
MOST_CELLS_TOTALLED = 500_000  # Beyond this the graph is of the first region, to stay quick.
STYLES = {"done": Style.GREEN, "out of date": Style.YELLOW, "ready": Style.CYAN}


class Dashboard:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._drawn: tuple[object, list[Line]] = (None, [])
        self._figures: tuple[object, Table] | None = None

    def draw(self, columns: int, rows: int) -> list[Line]:
        file = self._desk.file
        with file.reading():
            if self._drawn[0] != (key := (file, file.revision, columns, rows, self._desk.settings)):
                self._drawn = key, filled(self._lines(file, columns, rows), rows)
        return self._drawn[1]

    def _lines(self, file: Projection, columns: int, rows: int) -> list[Line]:
        found = states(file)
        lines = [
            *_state_lines(file, found, columns),
            *paragraph(_next_step(file, found), columns, Style.STRONG),
        ]
        room = rows - len(lines) - 1
        if room >= LEAST_GRAPH_ROWS and any(state.state != "waiting" for state in found):
            with suppress(Refusal):
                return lines + self._graph(file, columns, room)
        return lines

    def _graph(self, file: Projection, columns: int, rows: int) -> list[Line]:
        """Its figures are read again only if they have changed: in a large file that is slow."""
        definition = definition_named(file, "graph", file.model.headline)
        shown = [file.variable(name) for name in definition.variables]
        names = [name for each in shown for name in (*file.sources_of(each), *each.weight)]
        digests = {at: d for at, d in file.digests.items() if at[0] in (*names, file.model.history)}
        key = (file, definition, shown, digests, file.dimensions, self._desk.settings)
        if not self._figures or self._figures[0] != key:
            self._figures = key, _headline(file, definition)
        table = self._figures[1]
        caption = ", ".join(filter(None, [full_title(table), table.page_title(0)]))
        stale = " (out of date)" * bool(out_of_date(file, names))
        return [
            shorten(caption, columns - len(stale)) + stale,
            *graph_lines(table, 0, columns, rows),
        ]


def welcome(recent: Sequence[str], columns: int, rows: int) -> list[Line]:
    lines = [heading("HOST  School enrolment projections", "", columns), "", "", rule(columns), ""]
    if recent:
        tails = (path if len(path) < columns - 2 else f"~{path[4 - columns :]}" for path in recent)
        return filled([*lines, "Recent files", *(f"  {path}" for path in tails)], rows)
    text = (
        "Welcome. Press Enter to try the sample, an invented country with ten years of figures. "
        "Press N to start a file for your own."
    )
    return filled([*lines, *paragraph(text, columns)], rows)


def _state_lines(file: Projection, found: list[State], columns: int) -> list[Line]:
    period = file.dimensions["PERIOD"]
    title = f"HOST  {file.path.name}  ({file.model.name})  {file.description}"
    years = f"{period.label(period.start)}-{period.label(period.last)}"
    lines = [heading(title, years, columns), "", "", rule(columns)]
    for module, state, detail, _ in found:
        mark = Span(f"{state:<14}", STYLES.get(state, Style.PLAIN))
        lines.append([Span(f" {module:<11}"), mark, Span(shorten(detail, columns - 26))])
    return lines


def _headline(file: Projection, definition: Definition) -> Table:
    dimensions = file.dimensions_of(file.variable(definition.variables[0]))
    is_large = math.prod(dimension.count for dimension in dimensions) > MOST_CELLS_TOTALLED
    at = {
        d.name: d.label(d.start) if is_large and d.kind == "named" else d.total
        for d in dimensions
        if d.name in definition.pages and d.name in definition.totals and d.count > 1
    }
    return tabulate(file, definition, at=at | {**definition.at})


def _next_step(file: Projection, found: list[State]) -> str:
    now = {state.state for state in found}
    names = awaited(file) if "waiting" in now else []
    steps = [f"E to key {listing(names[:3])}"] * bool(names)
    if now & {"ready", "out of date"}:
        steps = ["R to run", *steps]
    elif "done" in now:
        steps = ["T for tables", "G for graphs", *steps]
    else:
        steps.append("F to import")
    return f"Next: press {', '.join(steps)}."
