"""The tool import-parameters: the figures and options of a DYNAMIS-POP parameter file."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.models.microsim.options import RECORDS
from engine.models.microsim.tools.answers import RequiredFile
from engine.models.microsim.tools.dynamis_axes import cut_variable
from engine.models.microsim.tools.dynamis_dimensions import (
    RANGES,
    adopt_names,
    adopt_ranges,
    dynamis_levels,
    ranges_with,
)
from engine.models.microsim.tools.dynamis_options import OPTION_PARAMETERS, options_in
from engine.models.microsim.tools.dynamis_parameters import DynamisParameter, dynamis_parameters
from engine.models.microsim.tools.entering import LevelsByDimension, replace_all
from engine.models.microsim.tools.modgen import ModgenParameter, read_parameters, read_text
from engine.progress import Progress
from engine.refusal import Refusal, refusing
from engine.running.batch import Batch
from engine.running.declaration import Tool
from engine.running.options import Text
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels.messages import listing, plural, say, sentences
from labels.text import excerpt

NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def import_parameters(file: Projection, answers: Mapping[str, Any], _progress: Progress) -> str:
    path = Path(answers["file"]).expanduser()
    given = read_parameters(path.name, read_text(path))
    ranges = ranges_with(answers["ranges"] or "")
    notes = []
    with file.change(say("Import the parameters of {file}", file=path.name)) as change:
        if newly_named := adopt_names(file, change):
            notes.append(
                say(
                    "The levels of {dimensions} are those of DYNAMIS-POP's imaginary country.",
                    dimensions=listing(newly_named),
                )
            )
        adopt_ranges(file, change, ranges, path.name)
        levels = dynamis_levels(file.dimensions, ranges)
        wanted = {parameter.name: parameter for parameter in dynamis_parameters(levels)}
        used = {name for name in given if name in wanted or name in OPTION_PARAMETERS}
        if not used:
            raise Refusal(
                say("{file} has no parameter of the model. Name PersonCore.dat.", file=path.name)
            )
        for name, parameter in wanted.items():
            if name in given:
                _enter_variables(file, change, given[name], parameter, levels)
        options = options_in(given)
        if not _has_starting_population(file):
            options["microsim.start"] = "stable"
            notes.append(
                "The file has no starting population yet, so runs use an invented one. The tool "
                "import-population reads the real one."
            )
        with refusing(path.name):
            Batch.of(file, options).remember(change)

    if absent := sorted(wanted.keys() - used):
        notes.append(say("Not in the file, so left as they were: {names}.", names=listing(absent)))
    if skipped := [name for name in given if name not in used]:
        notes.append(
            say("Skipped, since the model has no use for them: {names}.", names=listing(skipped))
        )
    if "Union1Choice" in given and given["Union1Choice"].values != ["U1C_CMN"]:
        notes.append("Union1Choice asks for hazards of marriage. Coale and McNeil's model is used.")
    summary = plural(
        len(used),
        "Read {count:,} parameter from {file}.",
        "Read {count:,} parameters from {file}.",
        file=path.name,
    )
    return "\n".join([summary, *notes])


def _has_starting_population(file: Projection) -> bool:
    return ("POP", ENTERED) in file.digests or (RECORDS, ENTERED) in file.digests


def _enter_variables(
    file: Projection,
    change: Change,
    given: ModgenParameter,
    wanted: DynamisParameter,
    levels: LevelsByDimension,
) -> None:
    """Enter each variable that one parameter holds, in place of what was entered before."""
    their_levels = [levels[dimension] for dimension in wanted.dimensions]
    shape = [len(levels_of_axis) for levels_of_axis in their_levels]
    _check_shape(given, wanted.dimensions, shape)
    numbers = _numbers(given).reshape(shape)
    for variable, uses in wanted.variables.items():
        our_levels, values = cut_variable(numbers, their_levels, uses)
        if variable == "SEXRATIO":
            values = values / 100  # Theirs is boys for 100 girls, and ours for one.
        try:
            replace_all(file, change, variable, our_levels, values)
        except Refusal as refusal:
            raise Refusal(f"{given.place}: {refusal}") from None


def _check_shape(given: ModgenParameter, dimensions: Sequence[str], shape: Sequence[int]) -> None:
    """Refuse a parameter that has other dimensions, or another number of values."""
    if given.dimensions != tuple(dimensions):
        raise Refusal(
            say(
                "{place}: it is by {given}, and in version 3.06 by {wanted}. "
                "Save it from that version.",
                place=given.place,
                given=listing(given.dimensions),
                wanted=listing(dimensions),
            )
        )
    if len(given.values) != math.prod(shape):
        problem = plural(
            len(given.values),
            "{place}: it has {count:,} value, and needs {shape}.",
            "{place}: it has {count:,} values, and needs {shape}.",
            place=given.place,
            shape=_shape_in_words(dimensions, shape),
        )
        advice = (
            "For another country, first name the levels of REGION, DISTRICT and ETHNIC in a new "
            "file, and give its years as the option ranges."
        )
        raise Refusal(sentences(problem, advice))


def _shape_in_words(dimensions: Sequence[str], shape: Sequence[int]) -> str:
    """Describe a shape, as in "101 of AGE_RANGE by 2 of SEX"."""
    if not dimensions:
        return "1"
    first = say("{size} of {dimension}", size=shape[0], dimension=dimensions[0])
    if len(dimensions) == 1:
        return first
    return say("{first} by {rest}", first=first, rest=_shape_in_words(dimensions[1:], shape[1:]))


def _numbers(given: ModgenParameter) -> Array:
    """Read a parameter's values as numbers. Each different text is checked only once."""
    number_of = {}
    for text in dict.fromkeys(given.values):
        if not NUMBER.fullmatch(text):
            raise Refusal(
                say(
                    "{place}: value {position:,}, {text!r}, is not a number. Put one there.",
                    place=given.place,
                    position=given.values.index(text) + 1,
                    text=excerpt(text),
                )
            )
        number_of[text] = float(text)
    return np.array(list(map(number_of.get, given.values)), float)


IMPORT_PARAMETERS = Tool(
    "import-parameters",
    "Read a parameter file of DYNAMIS-POP",
    options=(
        RequiredFile("file", "Which parameter file?", endings=(".dat",)),
        Text(
            "ranges",
            "Which of its ranges differ from the imaginary country's?",
            hint="Give ranges such as SIM_YEAR_RANGE=2011..2150, YOB_UNION=1960..2050.",
            help=say("The file does not hold them. They are {ranges}.", ranges=listing(RANGES)),
        ),
    ),
    perform=import_parameters,
)
