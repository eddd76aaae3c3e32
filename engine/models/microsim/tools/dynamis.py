"""Importing a DYNAMIS-POP parameter file."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.editing.levels import is_placeholder
from engine.editing.structure import put_dimension
from engine.models.microsim.options import RECORDS
from engine.models.microsim.tools import dynamis_layout as layout
from engine.models.microsim.tools.answers import NeededFile
from engine.models.microsim.tools.entering import name_levels, replace_all, span_levels
from engine.models.microsim.tools.modgen import Parameter, read_parameters
from engine.models.microsim.tools.paired_dimensions import TWINS
from engine.progress import Progress
from engine.refusal import Refusal, counted, look_up, refusing
from engine.running.batch import Batch
from engine.running.declaration import Tool
from engine.running.options import Text
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels.messages import listing, say

MOST_BYTES = 20 * 2**20
YEARS_SHOWN = 50
SIZE = "StartPopSampleSize"
SPANNED = {
    "AGE": "AGE_RANGE",
    "ENTAGE": "EDUC_ONE_ENTRY_AGE",
    "GRADE": "EDUC_ONE_GRADE",
    "SECGRADE": "EDUC_TWO_GRADE",
}
Sizes = Mapping[str, Sequence[int]]


def import_parameters(file: Projection, answers: Mapping[str, Any], _: Progress) -> str:
    path = Path(answers["file"]).expanduser()
    parameters, ranges = read_parameters(path.name, _text_of(path)), _ranges(answers["ranges"])
    with file.change(f"Import the parameters of {path.name}") as change:
        notes = _lay_out(file, change, ranges, path.name)
        districts, regions, groups = (
            file.dimensions[n].count for n in ("DISTRICT", "REGION", "ETHNIC")
        )
        sizes = {
            **layout.FIXED,
            **ranges,
            **layout.terms(regions, groups),
            **dict.fromkeys(("REGION_NAT", "BIRTH1_LOC"), range(1, regions + 1)),
            "GEO_NAT": range(1, districts + 1),
            "GEO": range(1, districts + 2),
            "ETHNICITY": range(1, groups + 1),
        }
        places = layout.places(districts, regions, groups, ranges["FERTILE_AGE_RANGE"])
        found = {name: place for name, place in places.items() if place.parameter in parameters}
        for name, place in found.items():
            parameter = parameters[place.parameter]
            try:
                levels, values = _cut(place, _array(parameter, place, sizes), sizes)
                replace_all(file, change, name, levels, values / (100 if name == "SEXRATIO" else 1))
            except Refusal as refusal:
                raise Refusal(f"{_where(path, parameter)}: {refusal}") from None
        options = _options(path, parameters)
        if not found and not options:
            raise Refusal(f"{path.name} has no parameter of the model. Name PersonCore.dat.")
        if not any((name, ENTERED) in file.digests for name in ("POP", RECORDS)):
            options["microsim.start"] = "stable"
            notes.append(
                "The file has no starting population yet, so runs use an invented one. The tool "
                "import-population reads the real one."
            )
        with refusing(path.name):
            Batch.of(file, options).remember(change)

    read = {place.parameter for place in found.values()} | ({SIZE, *layout.OPTIONS} & {*parameters})
    if absent := sorted({place.parameter for place in places.values()} - read):
        notes.append(f"Not in the file, so left as they were: {listing(absent)}.")
    if skipped := [name for name in parameters if name not in read]:
        notes.append(f"Skipped, since the model has no use for them: {listing(skipped)}.")
    if "Union1Choice" in parameters and parameters["Union1Choice"].values != ["U1C_CMN"]:
        notes.append("Union1Choice asks for hazards of marriage. Coale and McNeil's model is used.")
    return "\n".join([f"Read {counted(len(read), 'parameter')} from {path.name}.", *notes])


def _text_of(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror}. Check the name.") from None
    if len(data) > MOST_BYTES:
        raise Refusal(f"{path} is larger than {MOST_BYTES // 2**20} MB. Name a parameter file.")
    # Only comments and file names hold other letters than ASCII's, and neither is used.
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return re.sub(r"\r\n?", "\n", data.decode(encoding, "replace")).removesuffix("\x1a")


def _ranges(answer: str | None) -> dict[str, range]:
    ranges = dict(layout.RANGES)
    for part in (answer or "").replace(",", " ").split():
        if not (match := re.fullmatch(r"(\w+)=([0-9]{1,4})\.\.([0-9]{1,4})", part)) or not (
            levels := range(int(match[2]), int(match[3]) + 1)
        ):
            raise Refusal(f"ranges: {part!r} is not such as YOB_UNION=1960..2050. Correct it.")
        ranges[
            look_up(
                match[1],
                {name: name for name in ranges},
                say("There is no range {name!r}.", name=match[1]),
            )
        ] = levels
    return ranges


def _lay_out(
    file: Projection, change: Change, ranges: Mapping[str, range], source: str
) -> list[str]:
    """Named levels that the user has defined are kept. Others become the imaginary country's."""
    theirs = {
        "REGION": layout.REGIONS,
        "DISTRICT": [*layout.DISTRICTS],
        "ETHNIC": layout.ETHNICITIES,
    }
    unnamed = [name for name in theirs if is_placeholder(file, file.dimensions[name])]
    for name in unnamed:
        if file.is_entered_along(name):
            raise Refusal(f"This file has figures for its one level of {name}. Start a new file.")
        name_levels(file, change, name, theirs[name])
    for name, twin in TWINS.items():
        dimension = file.dimensions[name]
        put_dimension(
            file,
            change,
            file.dimensions[twin].with_names([*map(dimension.label, dimension.levels)]),
        )
    if {"REGION", "DISTRICT"} <= {*unnamed}:
        homes = np.array([*layout.DISTRICTS.values()], float)
        replace_all(
            file, change, "INREGION", {"DISTRICT": file.dimensions["DISTRICT"].levels}, homes
        )

    for name, range_name in SPANNED.items():
        span_levels(file, change, name, ranges[range_name], source)
    years, period = ranges["SIM_YEAR_RANGE"], file.dimensions["PERIOD"]
    if period.start != years[0]:
        span_levels(file, change, "PERIOD", years[: YEARS_SHOWN + 1], source)
    cohorts = [year for name, levels in ranges.items() if name.startswith("YOB") for year in levels]
    with refusing(source):
        put_dimension(file, change, file.dimensions["BORN"].covering([*cohorts, 1969, 1980]))
    taken = f"The levels of {listing(unnamed)} are those of DYNAMIS-POP's imaginary country."
    return [taken] * bool(unnamed)


def _array(parameter: Parameter, place: layout.Place, sizes: Sizes) -> Array:
    if parameter.dimensions != place.theirs:
        raise Refusal(
            f"it is by {listing(parameter.dimensions)}, and in version 3.06 by "
            f"{listing(place.theirs)}. Save it from that version."
        )
    shape = [len(sizes[name]) for name in place.theirs]
    if len(parameter.values) != math.prod(shape):
        wanted = " by ".join(f"{size} of {n}" for n, size in zip(place.theirs, shape, strict=True))
        raise Refusal(
            f"it has {counted(len(parameter.values), 'value')}, and needs {wanted or 1}. For "
            "another country, first name the levels of REGION, DISTRICT and ETHNIC in a new "
            "file, and give its years as the option ranges."
        )
    numbers = {}
    for text in dict.fromkeys(parameter.values):
        if not re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text):
            position = parameter.values.index(text) + 1
            raise Refusal(f"value {position:,}, {text[:40]!r}, is not a number. Correct it.")
        numbers[text] = float(text)
    return np.reshape([*map(numbers.get, parameter.values)], shape).astype(float)


def _cut(place: layout.Place, values: Array, sizes: Sizes) -> tuple[Sizes, Array]:
    """Our variable's part of a parameter, and the levels along each of its axes."""
    levels: dict[str, Sequence[int]] = {}
    for theirs, ours in zip(place.theirs, place.axes, strict=True):
        axis = len(levels)
        if isinstance(ours, int):
            values = np.asarray(values.take(ours, axis))
        elif isinstance(ours, str):
            levels[ours] = sizes[theirs]
        else:
            left_out = np.full_like(values.take(0, axis), ours.left_out)
            parts = [left_out if at is None else values.take(at, axis) for at in ours.positions]
            own = dict.fromkeys(ours.dimension.split(), ours.levels or range(1, len(parts) + 1))
            shape = (*values.shape[:axis], *map(len, own.values()), *values.shape[axis + 1 :])
            values, levels = np.stack(parts, axis).reshape(shape), levels | own
    return levels, np.asarray(values)


def _options(path: Path, parameters: Mapping[str, Parameter]) -> dict[str, str]:
    options = {}
    for name, (option, choices) in layout.OPTIONS.items():
        if name in parameters:
            if (word := " ".join(parameters[name].values[:2])) not in choices:
                raise Refusal(
                    f"{_where(path, parameters[name])}: {word[:40]!r} is not "
                    f"{listing(choices, 'or')}. Correct it."
                )
            options[f"microsim.{option}"] = choices[word]
    if SIZE in parameters:
        options["microsim.persons"] = " ".join(parameters[SIZE].values[:2]).removesuffix(".0")
    return options


def _where(path: Path, parameter: Parameter) -> str:
    return f"{path.name}, line {parameter.line}, {parameter.name}"


IMPORT_PARAMETERS = Tool(
    "import-parameters",
    "Read a parameter file of DYNAMIS-POP",
    (
        NeededFile("file", "Which parameter file?", endings=(".dat",)),
        Text(
            "ranges",
            "Which of its ranges differ from the imaginary country's?",
            meaning="ranges such as SIM_YEAR_RANGE=2011..2150, YOB_UNION=1960..2050",
            help=f"The file does not hold them. They are {listing(layout.RANGES)}.",
        ),
    ),
    import_parameters,
)
