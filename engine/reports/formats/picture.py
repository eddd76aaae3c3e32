"""Graphs as .png, .svg and .pdf, drawn by matplotlib from the `plot` extra."""

import io
import textwrap
import warnings
from typing import Any

import numpy as np

from engine.arrays import known
from engine.progress import Progress
from engine.refusal import Refusal
from engine.reports.graphs.plot import Plot, plot_of
from engine.reports.table import Page, Table
from engine.reports.wording import full_title, provenance
from labels.text import printable

MOST_PANELS, MOST_PAGES = 12, 500
MOST_TICKS = 14
# Series differ in shape too, for a printer with no colour.
MARKERS = "os^Dvx+*"
HATCHES = ("", "//", "..", "xx", "\\\\", "--", "oo", "++")


def picture(table: Table, ending: str, progress: Progress) -> bytes:
    """A PDF has a page for each page of the graph. A picture has them one under another."""
    try:
        import matplotlib
        from matplotlib.backends.backend_pdf import PdfPages
    except ImportError:
        raise Refusal(
            f"A {ending} file needs matplotlib. Install hostui with its `plot` extra, or print to "
            ".txt or .xlsx."
        ) from None
    if table.page_count > (most := MOST_PAGES if ending == ".pdf" else MOST_PANELS):
        raise Refusal(
            f"{table.name} has {table.page_count:,} pages, and a {ending} file holds {most}. "
            "Choose one region or sex (--at), or print to .txt."
        )
    stream = io.BytesIO()
    with (
        matplotlib.rc_context({"text.parse_math": False, "svg.fonttype": "none"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph")
        if ending != ".pdf":
            _figure(table, list(table.pages())).savefig(stream, format=ending[1:], dpi=130)
            return stream.getvalue()
        with PdfPages(stream) as document:
            for number, page in enumerate(table.pages()):
                progress("Drawing", number / table.page_count)
                document.savefig(_figure(table, [page]))
    return stream.getvalue()


def _figure(table: Table, pages: list[Page]) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1 + 4.2 * len(pages)), layout="constrained")
    figure.suptitle(textwrap.fill(full_title(table), 80), fontweight="bold")
    notes = (textwrap.fill(printable(line), 130) for line in (*provenance(table), *table.notes))
    figure.supxlabel("\n".join(notes), fontsize=8)
    for axes, page in zip(figure.subplots(len(pages), squeeze=False)[:, 0], pages, strict=True):
        axes.set_title(printable(page.title))
        axes.spines[["top", "right"]].set_visible(False)
        _draw(axes, plot_of(table, page), table.unit)
    return figure


def _draw(axes: Any, plot: Plot, unit: str) -> None:
    points = np.arange(len(plot.labels))
    drawn = _lines(axes, plot) if plot.style == "line" else _bars(axes, plot)
    names = plot.names[: len(plot.names) // 2] if plot.sides else plot.names
    key = [(handle, f" {name}") for handle, name in zip(drawn, names, strict=False) if name]
    along, figures = (
        (axes.yaxis, axes.xaxis) if plot.style == "pyramid" else (axes.xaxis, axes.yaxis)
    )
    if plot.first_projected:
        divider = axes.axvline(plot.first_projected - 0.5, color="grey", linestyle=":")
        key.append((divider, " projection starts"))
    every = 1 if plot.levels[0] is None else -(-len(points) // (MOST_TICKS + 8 * bool(plot.sides)))
    is_crowded = plot.style != "pyramid" and sum(map(len, plot.labels[::every])) > 80
    along.set_ticks(points[::every], plot.labels[::every], rotation=90 * is_crowded)
    step = np.diff(figures.get_ticklocs()[:2])[0]
    decimals = len(f"{step:.6f}".rstrip("0").partition(".")[2])
    figures.set_major_formatter(lambda value, _: plot.tick(value, decimals))
    figures.set_label_text(" | ".join(plot.sides) or unit)
    figures.grid(alpha=0.3)
    axes.set_axisbelow(True)
    if key:
        axes.legend(*zip(*key, strict=True), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _lines(axes: Any, plot: Plot) -> list[Any]:
    return [
        axes.plot(values, marker=MARKERS[series % len(MARKERS)], markersize=4)[0]
        for series, values in enumerate(plot.values.T)
    ]


def _bars(axes: Any, plot: Plot) -> list[Any]:
    points, count = np.arange(len(plot.labels)), len(plot.names)
    values = plot.values * plot.signs
    above, below = np.zeros(len(points)), np.zeros(len(points))
    drawn = []
    for series in range(count):
        kind = series % (count // (len(plot.sides) or 1))
        look = {"color": f"C{kind}", "hatch": HATCHES[kind % len(HATCHES)], "edgecolor": "white"}
        if plot.style == "bar":
            shift = 0.8 * (series + 0.5) / count - 0.4
            drawn.append(axes.bar(points + shift, values[:, series], 0.8 / count, **look))
            continue
        part = np.where(known(values).all(axis=1), values[:, series], 0)
        bar = axes.barh if plot.style == "pyramid" else axes.bar
        drawn.append(bar(points, part, 0.9, np.where(part > 0, above, below), **look))
        above, below = above + np.maximum(part, 0), below + np.minimum(part, 0)
    if plot.sides:
        reach = 1.05 * max(above.max(), -below.min()) or 1
        axes.set_xlim(-reach, reach)
        axes.axvline(0, color="black", linewidth=0.8)
    return drawn
