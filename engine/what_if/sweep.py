"""Sweep: results over the values of one or two inputs, or the assumptions ranked by effect."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from engine import shipped
from engine.arrays import Array, known
from engine.progress import Progress, part_of, renamed, silently
from engine.refusal import Refusal
from engine.reports.library import VARIABLE, GraphStyle
from engine.reports.places import place_of
from engine.reports.printout import Printout, PrintoutItem
from engine.reports.table import PERCENT_MARK, Axis, Heading, Table
from engine.reports.tabulate import source_of
from engine.store.projection import Projection
from engine.what_if.levers import Lever, Setting, blocks_of, lever_named, read_setting
from engine.what_if.trials import Trials, shown
from labels.messages import listing, say, sentences

NAME = "SWEEP"
MOST_TRIALS = 1000
STEP = 0.1  # To rank the assumptions, each is lowered and raised by this share of itself.
MOST_BARS = 8


def usual_result(file: Projection) -> str:
    """Name the result that a model's planners ask about most, among those that have figures."""
    names = _declared(file, "results")
    return next((name for name in names if file.layers(file.variables[name])), "")


def assumptions(file: Projection) -> list[str]:
    """Name the cells that a planner may decide on, or be unsure of."""
    texts = _declared(file, "assumptions")
    return [text for text in texts if text.split()[0] not in file.displaced]


def _declared(file: Projection, key: str) -> list[str]:
    return list(shipped.of_model("guide", file.model.name).get("what_if", {}).get(key, ()))


def listed(text: str) -> list[str]:
    """Split values at semicolons or spaces, if there are any, and otherwise at commas."""
    if ";" in text or re.search(r"[^,\s]\s+[^,\s]", text):
        return text.replace(";", " ").split()
    values = [value.strip() for value in text.split(",") if value.strip()]
    if any(re.fullmatch("0[0-9]{2}", value) for value in values):
        raise Refusal(
            say(
                "{text!r} is unclear. Leave out the commas of thousands, or put ; between.",
                text=text,
            )
        )
    return values


def sweep(
    file: Projection,
    results: Sequence[str],
    varied: Sequence[tuple[str, Sequence[str]]],
    *,
    as_shown: bool = False,
    progress: Progress = silently,
) -> Printout:
    """Make a table and its graphs. `varied` has the cells of each input, and the values to try."""
    count = math.prod(len(values) for _, values in varied)
    if len(varied) > 2 or not 0 < count <= MOST_TRIALS:
        raise Refusal(
            say(
                "A sweep takes one or two inputs, and from 1 to {most:,} trials. This one has "
                "{inputs} and {count:,}.",
                most=MOST_TRIALS,
                inputs=len(varied),
                count=count,
            )
        )
    trials = Trials(file, results, part_of(progress, 0, count + 1))
    if varied:
        items = _over_values(trials, varied, as_shown, progress)
    else:
        items = _ranked(trials, progress)
    trials.check_unchanged()
    title = say("What if: {place}", place=place_of(file))
    return Printout(items, title)


def _over_values(
    trials: Trials, varied: Sequence[tuple[str, Sequence[str]]], as_shown: bool, progress: Progress
) -> list[PrintoutItem]:
    file = trials.file
    levers = [lever_named(file, text) for text, _ in varied]
    settings = [
        [read_setting(file, lever, text, as_shown=as_shown) for text in texts]
        for lever, (_, texts) in zip(levers, varied, strict=True)
    ]
    figures, notes = _try_each(trials, [(levers, each) for each in product(*settings)], progress)
    for lever, its in zip(levers, settings, strict=True):
        if not (lever.is_one_value or all(setting.is_factor for setting in its)):
            notes.append(
                say(
                    "The cells of {cells} differ now, and all get the same value here. To keep "
                    "their proportions, give factors such as x1.1.",
                    cells=lever.cells.name(file),
                )
            )
    axes = [_axis_of(file, *each) for each in zip(levers, settings, strict=True)]
    values = figures.reshape(*map(len, settings), -1)
    inputs = listing([axis.title for axis in axes])
    notes += _notes_on_results(trials, figures, inputs)
    table = _table(
        trials, say("What if {inputs} were different", inputs=inputs), axes, values, notes
    )
    return [PrintoutItem("table", table), *_graphs(trials, axes, values, "line")]


def _ranked(trials: Trials, progress: Progress) -> list[PrintoutItem]:
    """Move each assumption down and up, and sort them by the first result's larger change."""
    file = trials.file
    levers = [lever_named(file, text) for text in assumptions(file)]
    levers = [lever for lever in levers if trials.following([lever.cells.variable.name])]
    levers = [lever for lever in levers if (np.abs(lever.present) > 0).any()]
    ends = [Setting(1 - STEP, is_factor=True), Setting(1 + STEP, is_factor=True)]
    figures, notes = _try_each(
        trials, [([each], [end]) for each in levers for end in ends], progress
    )
    changes = (figures - trials.present).reshape(len(levers), len(ends), len(trials.results))
    changes[np.abs(changes) <= 1e-9 * np.abs(trials.present)] = 0
    sizes = np.fmax.reduce(np.abs(changes), axis=1)
    order = [at for at in np.argsort(-sizes[:, 0], kind="stable") if (sizes[at] > 0).any()]
    if not order:
        raise Refusal("No assumption moves that result. Name an input to vary, or another result.")
    names = [lever.cells.variable.name for lever in levers]
    if idle := [name for at, name in enumerate(names) if (sizes[at] == 0).all()]:
        notes.append(say("These have no effect: {variables}.", variables=listing(idle)))
    labels = [f"{names[at]}: {_meaning(file, levers[at])}" for at in order]
    rows = Axis("ASSUMPTION", "Assumption", [Heading(label, label) for label in labels])
    moves = [say("{share:.0%} lower", share=STEP), say("{share:.0%} higher", share=STEP)]
    columns = Axis("MOVE", "", [Heading(move, move) for move in moves])
    how = say(
        "Each assumption is moved alone, by {share:.0%} of its own value, in every year of the "
        "plan or at each of its entries. A rate of 20% becomes {low:.0%} and {high:.0%}.",
        share=STEP,
        low=0.2 * (1 - STEP),
        high=0.2 * (1 + STEP),
    )
    notes = [*_notes_on_results(trials, figures, ""), how, *notes]
    title = say("Change in {result}, by assumption", result=trials.results[0].name(file))
    bars = rows._replace(headings=[Heading(names[at], names[at]) for at in order[:MOST_BARS]])
    return [
        PrintoutItem("table", _table(trials, title, [rows, columns], changes[order], notes)),
        *_graphs(trials, [bars, columns], changes[order[:MOST_BARS]], "bar", title)[:1],
    ]


def _meaning(file: Projection, lever: Lever) -> str:
    """Describe an assumption: by its level, if it is one level of a variable."""
    window = lever.cells.window
    levels = [file.dimensions[name].label(window[name][0]) for name in window if name != "PERIOD"]
    return ", ".join(levels) or lever.cells.variable.description


def _try_each(
    trials: Trials, cases: Sequence[tuple[Sequence[Lever], Sequence[Setting]]], progress: Progress
) -> tuple[Array, list[str]]:
    """Give the figures by case and result. A case that is refused has none, and gets a note."""
    figures = np.full((len(cases), len(trials.results)), np.nan)
    notes: list[str] = []
    for number, (levers, settings) in enumerate(cases):
        pairs = zip(levers, settings, strict=True)
        case = ", ".join(f"{each.cells.variable.name} {each.show(at)}" for each, at in pairs)
        doing, part = say("Trying {value}", value=case), part_of(progress, number, len(cases))
        part(doing, 0)
        try:
            figures[number] = trials.figures(blocks_of(levers, settings), renamed(part, doing))
        except Refusal as refusal:
            notes = notes or [sentences(say("{case} was refused.", case=case), str(refusal))]
    if cases and not known(figures).any():
        raise Refusal(sentences("No trial gave a figure.", *notes, "Try other values."))
    return figures, notes


def _notes_on_results(trials: Trials, figures: Array, inputs: str) -> list[str]:
    notes = []
    for cells, now, tried in zip(trials.results, trials.present, figures.T, strict=True):
        name = cells.name(trials.file)
        notes.append(say("{result} is {now} now.", result=name, now=shown(trials.file, cells, now)))
        if inputs and np.allclose(tried, now, rtol=1e-12, atol=0) and len(tried) > 1:
            notes.append(say("It does not move with {inputs}.", inputs=inputs))
    return notes


def _axis_of(file: Projection, lever: Lever, settings: Sequence[Setting]) -> Axis:
    """Give an input's settings their headings. Evenly spaced ones make a scale."""
    steps = np.diff([setting.number for setting in settings])
    is_scale = bool(np.allclose(steps, steps[:1]))
    headings = [
        Heading(position, lever.show(setting), position if is_scale else None)
        for position, setting in enumerate(settings)
    ]
    return Axis(lever.cells.variable.name, lever.cells.name(file), headings)


def _table(
    trials: Trials, title: str, axes: Sequence[Axis], values: Array, notes: Sequence[str]
) -> Table:
    """Put the first axis in the rows. The results run along the last axis of `values`."""
    file = trials.file
    variables = [
        replace(each.variable, unit=file.unit_of(each.variable)) for each in trials.results
    ]
    units_differ = len({variable.unit for variable in variables}) > 1
    labels = [
        each.name(file) + (PERCENT_MARK if units_differ and each.variable.is_rate else "")
        for each in trials.results
    ]
    results = Axis(VARIABLE, "", [Heading(label, label) for label in labels])
    rows, *columns = axes
    return Table(
        name=NAME,
        title=title,
        source=source_of(file),
        notes=tuple(notes),
        out_of_date="",
        variables=variables,
        page_axes=[results._replace(shown=len(labels) > 1)] if columns else [],
        row_axes=[rows],
        column_axes=[_with_name(each) for each in columns] or [results],
        values=np.moveaxis(values, -1, 0) if columns else values,
        projected=np.zeros(np.moveaxis(values, -1, 0).shape if columns else values.shape, bool),
        decimals=None,
        texts={},
        variable_numbers=np.arange(len(labels)).reshape((-1, 1, 1) if columns else -1),
    )


def _with_name(axis: Axis) -> Axis:
    """Put an input's name before its values, as nothing else says what the columns are."""
    if not axis.title:
        return axis
    headings = [Heading(each.key, f"{axis.name} {each.label}") for each in axis.headings]
    return axis._replace(headings=headings)


def _graphs(
    trials: Trials, axes: Sequence[Axis], values: Array, style: GraphStyle, title: str = ""
) -> list[PrintoutItem]:
    """Make a graph for each result, since they differ in size and unit."""
    whole = _table(trials, "", axes, values, ())
    is_scale = axes[0].headings[0].level is not None
    graphs = []
    for number, cells in enumerate(trials.results):
        if not known(values[..., number]).any():
            continue
        by_input = say("{result}, by {input}", result=cells.name(trials.file), input=axes[0].title)
        graph = replace(
            whole,
            title=title or by_input,
            variables=[whole.variables[number]],
            page_axes=[],
            column_axes=[_with_name(each) for each in axes[1:]],
            values=values[..., number],
            projected=np.zeros(values.shape[:-1], bool),
            variable_numbers=0,
            style=style if is_scale else "bar",
        )
        graphs.append(PrintoutItem("graph", graph))
    return graphs
