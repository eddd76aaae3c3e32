"""Graphs as .png, .svg and .pdf, drawn by matplotlib from the `plot` extra."""

import io
import math
import textwrap
import warnings
from typing import Any

import numpy as np

from engine.arrays import known
from engine.progress import Progress
from engine.refusal import Refusal
from engine.reports.graphs.plot import PROJECTION_STARTS, Plot, plot_of
from engine.reports.table import Table, TablePage
from engine.reports.wording import full_title, provenance
from labels.messages import say
from labels.text import printable

MOST_PANELS = 12  # In one picture.
MOST_PDF_PAGES = 500
DOTS_PER_INCH = 130

# In inches.
FIGURE_WIDTH = 9
PANEL_HEIGHT = 4.2
TITLE_AND_NOTES_HEIGHT = 1

# In characters.
TITLE_WIDTH = 80
NOTE_WIDTH = 130
ROOM_FOR_LABELS = 80  # Labels that need more than this together are turned on their side.

MOST_LABELS = 14  # Of numbered points.
MOST_PYRAMID_LABELS = 22

# As a share of the distance from one point to the next.
BAR_GROUP_WIDTH = 0.8
STACK_WIDTH = 0.9
PYRAMID_MARGIN = 1.05  # Each side of the scale, as a multiple of the longest bar.

# Series differ in shape too, for a printer with no colour.
MARKERS = "os^Dvx+*"
HATCHES = ("", "//", "..", "xx", "\\\\", "--", "oo", "++")


def picture(table: Table, ending: str, progress: Progress) -> bytes:
    """Draw a graph in the format of an ending.

    A PDF has a page for each page of the graph. A picture has them one under another.
    """
    try:
        import matplotlib
        from matplotlib.backends.backend_pdf import PdfPages
    except ImportError:
        raise Refusal(
            say(
                "A {ending} file needs matplotlib. Install hostui with its `plot` extra, or print "
                "to .txt or .xlsx.",
                ending=ending,
            )
        ) from None
    _check_page_count(table, ending)
    stream = io.BytesIO()
    with (
        # Text stays text: a $ starts no mathematics, and an SVG has letters and not outlines.
        matplotlib.rc_context({"text.parse_math": False, "svg.fonttype": "none"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph")  # The font may lack a letter of a label.
        if ending == ".pdf":
            with PdfPages(stream) as document:
                for number, page in enumerate(table.pages()):
                    progress("Drawing", number / table.page_count)
                    document.savefig(_figure(table, [page]))
        else:
            figure = _figure(table, list(table.pages()))
            figure.savefig(stream, format=ending.removeprefix("."), dpi=DOTS_PER_INCH)
    return stream.getvalue()


def _check_page_count(table: Table, ending: str) -> None:
    most = MOST_PDF_PAGES if ending == ".pdf" else MOST_PANELS
    if table.page_count > most:
        raise Refusal(
            say(
                "{graph} has {pages:,} pages, and a {ending} file holds {most}. "
                "Choose one region or sex (--at), or print to .txt.",
                graph=table.name,
                pages=table.page_count,
                ending=ending,
                most=most,
            )
        )


def _figure(table: Table, pages: list[TablePage]) -> Any:
    """Make a matplotlib figure with the title, a panel for each page, and the notes."""
    from matplotlib.figure import Figure

    height = TITLE_AND_NOTES_HEIGHT + PANEL_HEIGHT * len(pages)
    figure = Figure(figsize=(FIGURE_WIDTH, height), layout="constrained")
    figure.suptitle(textwrap.fill(full_title(table), TITLE_WIDTH), fontweight="bold")
    notes = [
        printable(note) for note in (*provenance(table.source, table.out_of_date), *table.notes)
    ]
    figure.supxlabel("\n".join(textwrap.fill(note, NOTE_WIDTH) for note in notes), fontsize=8)
    panels = figure.subplots(len(pages), squeeze=False)[:, 0]
    for panel, page in zip(panels, pages, strict=True):
        panel.set_title(printable(page.title))
        panel.spines[["top", "right"]].set_visible(False)
        _draw_panel(panel, plot_of(table, page), table.unit)
    return figure


def _draw_panel(panel: Any, plot: Plot, unit: str) -> None:
    drawn = _draw_series(panel, plot)
    # matplotlib hides a name that starts with an underscore, so each starts with a space.
    legend = {
        series: f" {name}" for series, name in zip(drawn, plot.legend_names, strict=False) if name
    }
    if plot.first_projected is not None:
        divider = panel.axvline(plot.first_projected - 0.5, color="grey", linestyle=":")
        legend[divider] = f" {PROJECTION_STARTS}"
    is_horizontal = plot.style == "pyramid"
    _label_points(panel.yaxis if is_horizontal else panel.xaxis, plot)
    _label_values(panel.xaxis if is_horizontal else panel.yaxis, plot, unit)
    panel.set_axisbelow(True)
    if legend:
        panel.legend(
            list(legend),
            list(legend.values()),
            loc="upper left",
            bbox_to_anchor=(1, 1),
            frameon=False,
        )


def _label_points(axis: Any, plot: Plot) -> None:
    """Label every point that has a name, and as many numbered ones as can be read."""
    most = MOST_PYRAMID_LABELS if plot.sides else MOST_LABELS
    every = math.ceil(len(plot.labels) / most) if plot.has_numbered_points else 1
    labels = plot.labels[::every]
    is_crowded = plot.style != "pyramid" and sum(map(len, labels)) > ROOM_FOR_LABELS
    points = np.arange(0, len(plot.labels), every)
    axis.set_ticks(points, labels, rotation=90 if is_crowded else 0)


def _label_values(axis: Any, plot: Plot, unit: str) -> None:
    """Label the scale, with as many decimals as its step needs."""
    first, second, *_ = axis.get_ticklocs()
    fraction = f"{second - first:.6f}".partition(".")[2]
    decimals = len(fraction.rstrip("0"))
    axis.set_major_formatter(lambda value, _: plot.tick_label(value, decimals))
    axis.set_label_text(" | ".join(plot.sides) or unit)
    axis.grid(alpha=0.3)


def _draw_series(panel: Any, plot: Plot) -> list[Any]:
    """Draw the lines or the bars. Return what matplotlib made for each series, for the legend."""
    if plot.style == "line":
        return _draw_lines(panel, plot)
    if plot.style == "bar":
        return _draw_grouped_bars(panel, plot)
    return _draw_stacked_bars(panel, plot)


def _draw_lines(panel: Any, plot: Plot) -> list[Any]:
    drawn = []
    for series, values in enumerate(plot.values.T):
        drawn += panel.plot(values, marker=MARKERS[series % len(MARKERS)], markersize=4)
    return drawn


def _draw_grouped_bars(panel: Any, plot: Plot) -> list[Any]:
    points = np.arange(len(plot.labels))
    count = len(plot.names)
    drawn = []
    for series, values in enumerate(plot.values.T):
        offset = BAR_GROUP_WIDTH * (series + 0.5) / count - BAR_GROUP_WIDTH / 2
        fill = _bar_fill(plot, series)
        drawn.append(panel.bar(points + offset, values, BAR_GROUP_WIDTH / count, **fill))
    return drawn


def _draw_stacked_bars(panel: Any, plot: Plot) -> list[Any]:
    """Draw stacked bars or a pyramid. A stack with a part missing is left out."""
    draw_bars = panel.barh if plot.style == "pyramid" else panel.bar
    points = np.arange(len(plot.labels))
    is_whole = known(plot.values).all(axis=1, keepdims=True)
    parts = np.where(is_whole, plot.values * plot.signs, 0)
    above = np.zeros(len(points))
    below = np.zeros(len(points))
    drawn = []
    for series, part in enumerate(parts.T):
        base = np.where(part > 0, above, below)
        drawn.append(draw_bars(points, part, STACK_WIDTH, base, **_bar_fill(plot, series)))
        above += np.maximum(part, 0)
        below += np.minimum(part, 0)
    if plot.sides:
        reach = PYRAMID_MARGIN * max(above.max(), -below.min()) or 1
        panel.set_xlim(-reach, reach)
        panel.axvline(0, color="black", linewidth=0.8)
    return drawn


def _bar_fill(plot: Plot, series: int) -> dict[str, str]:
    entry = plot.legend_entry(series)
    return {"color": f"C{entry}", "hatch": HATCHES[entry % len(HATCHES)], "edgecolor": "white"}
