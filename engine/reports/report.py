"""Making a report of the library: its tables, graphs and text, fitted for reading."""

from collections.abc import Sequence
from itertools import pairwise

from engine.files.output import StrPath
from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up
from engine.reports.comparing import Measure
from engine.reports.for_reading import for_reading
from engine.reports.library import DisplayKind, ReportItem, definition_named, reports
from engine.reports.places import place_of, places_in
from engine.reports.printout import Printout, PrintoutItem, Prose
from engine.reports.tabulate import NoFigures, tabulate_named
from engine.store.projection import Projection
from labels.messages import listing, say


def report_named(
    file: Projection,
    name: str,
    compare: Sequence[StrPath] = (),
    measure: Measure = "side",
    *,
    by_region: bool = False,
    progress: Progress = silently,
) -> Printout:
    """Make a report, leaving out the tables and graphs that have no figures yet.

    Unless it is by region, it shows the total of the regions wherever there is one.
    """
    report = look_up(name, reports(file), say("There is no report {name!r}.", name=name))
    if report.is_brief:
        from engine.reports.brief import brief_of

        if measure in ("percent", "spread"):
            raise Refusal("The brief shows differences alone. Leave out --as and --spread.")
        return brief_of(file, compare, by_region=by_region, progress=progress)
    items: list[PrintoutItem | Prose] = []
    left_out = []
    for number, item in enumerate(report.items):
        if item.kind == "text" or item.kind == "heading":
            items.append(Prose("paragraph" if item.kind == "text" else "heading", item.words))
            continue
        progress(say("Making {name}", name=item.words), number / len(report.items))
        try:
            items.append(_figures(file, item.kind, item, compare, measure, by_region=by_region))
        except NoFigures:
            left_out.append(_item_label(item))
    title = say("{title}: {place}", title=report.title, place=place_of(file))
    printout = Printout(_without_bare_headings(items), title, by_region, left_out)
    if not printout.figures:
        raise Refusal(
            say(
                "There are no figures yet for {items}. Run the modules first.",
                items=listing(left_out, "or"),
            )
        )
    return printout


def _figures(
    file: Projection,
    kind: DisplayKind,
    item: ReportItem,
    compare: Sequence[StrPath],
    measure: Measure,
    *,
    by_region: bool,
) -> PrintoutItem:
    definition = definition_named(file, kind, item.words)
    at = {
        place: "total"
        for place in places_in(file)
        if not by_region and place in definition.pages and place in definition.totals
    }
    held = {name for each in definition.variables for name in file.variable(each).dimensions}
    # A user may have changed the table since. Without a dimension, it is the total over that.
    at |= {name: level for name, level in item.at.items() if name in held or level != "total"}
    table = tabulate_named(file, kind, item.words, compare, at, measure)
    return PrintoutItem(kind, for_reading(file, table, kind))


def _without_bare_headings(items: list[PrintoutItem | Prose]) -> list[PrintoutItem | Prose]:
    """Leave out each heading that has nothing left under it."""
    return [
        item
        for item, following in pairwise([*items, Prose("heading", "")])
        if not item.kind == following.kind == "heading"
    ]


def _item_label(item: ReportItem) -> str:
    if item.kind == "table":
        return say("table {name}", name=item.words)
    return say("graph {name}", name=item.words)
