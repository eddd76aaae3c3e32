"""A file at a glance: its dimensions, variables, options and the states of its modules."""

import math
from collections.abc import Iterator
from typing import Any

from engine.running.batch import Batch
from engine.running.links import links_of
from engine.running.states import states
from engine.store.contents import ENTERED, FORMULA, LINKED
from engine.store.database import FORMAT_VERSION
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import say
from labels.text import align_left

DESCRIPTION_WIDTH = 46


def overview(file: Projection) -> dict[str, Any]:
    """Describe a file in plain data, fit for JSON."""
    with file.reading():
        batch = Batch.of(file)
        return {
            "file": str(file.path),
            "format": FORMAT_VERSION,
            "model": file.model.name,
            "description": file.description,
            "dimensions": {
                name: _dimension_data(dimension) for name, dimension in file.dimensions.items()
            },
            "variables": {
                name: _variable_data(file, variable) for name, variable in file.variables.items()
            },
            "links": {name: link._asdict() for name, link in links_of(file).items()},
            "options": {key: batch.answer(key) for key in batch.shown()},
            "modules": {
                module: {"state": state, "detail": detail, "warnings": list(warnings)}
                for module, state, detail, warnings in states(file)
            },
        }


def _dimension_data(dimension: Dimension) -> dict[str, Any]:
    return {
        "description": dimension.description,
        "count": dimension.count,
        "maximum": dimension.maximum,
        "levels": [dimension.key(level) for level in dimension.levels],
    }


def _variable_data(file: Projection, variable: Variable) -> dict[str, Any]:
    layers = file.layers(variable)
    return {
        "description": variable.description,
        "type": variable.type,
        "unit": variable.unit,
        "dimensions": list(variable.dimensions),
        "entered": ENTERED in layers,
        "computed_by": [layer for layer in layers if layer in file.model.modules],
    }


def overview_lines(file: Projection) -> Iterator[str]:
    """Describe a file in lines of text."""
    yield f"{file.path}  ({file.model.name})  {file.description}".rstrip()

    yield ""
    yield "Dimensions"
    for name, dimension in file.dimensions.items():
        yield f"  {name:<10} {dimension.outline()}"

    yield ""
    yield "Variables"
    for name, variable in file.variables.items():
        description = align_left(variable.description, DESCRIPTION_WIDTH)
        yield f"  {name:<12} {description} {value_origins(file, variable)}"
    for name, link in links_of(file).items():
        yield "  " + say(
            "{variable} is linked to {source} of {path}",
            variable=name,
            source=link.variable,
            path=link.path,
        )

    yield ""
    yield "Options"
    for key, answer in Batch.of(file).shown().items():
        yield f"  {key}={answer}"

    yield ""
    yield "Modules"
    for state in states(file):
        yield f"  {state.line()}"


def is_empty(file: Projection, variable: Variable) -> bool:
    """Tell whether a variable has no value at all, not even a default."""
    return not file.layers(variable) and math.isnan(variable.default)


def value_origins(file: Projection, variable: Variable) -> str:
    """Say where a variable's values come from, in a word or two."""
    layers = file.layers(variable)
    if not layers:
        return "empty" if is_empty(file, variable) else "default"
    origins = [layer for layer in (ENTERED, LINKED, FORMULA) if layer in layers]
    if len(layers) > len(origins):  # The others are the layers of modules.
        origins.append("computed")
    return ", ".join(origins)
