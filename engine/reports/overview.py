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
from labels.text import left


def overview(file: Projection) -> dict[str, Any]:
    """Plain data, fit for JSON."""
    with file.reading():
        return {
            "file": str(file.path),
            "format": FORMAT_VERSION,
            "model": file.model.name,
            "description": file.description,
            "dimensions": {
                name: {
                    "description": dimension.description,
                    "count": dimension.count,
                    "maximum": dimension.maximum,
                    "levels": [dimension.key(level) for level in dimension.levels],
                }
                for name, dimension in file.dimensions.items()
            },
            "variables": {
                name: {
                    "description": variable.description,
                    "type": variable.type,
                    "unit": variable.unit,
                    "dimensions": list(variable.dimensions),
                    "entered": ENTERED in file.layers(variable),
                    "computed_by": [at for at in file.layers(variable) if at in file.model.modules],
                }
                for name, variable in file.variables.items()
            },
            "links": {name: link._asdict() for name, link in links_of(file).items()},
            "options": {key: Batch.of(file).answer(key) for key in Batch.of(file).shown()},
            "modules": {
                module: {"state": state, "detail": detail, "warnings": list(warnings)}
                for module, state, detail, warnings in states(file)
            },
        }


def overview_lines(file: Projection) -> Iterator[str]:
    yield f"{file.path}  ({file.model.name})  {file.description}".rstrip()
    yield "\nDimensions"
    yield from (f"  {name:<10} {each.outline()}" for name, each in file.dimensions.items())
    yield "\nVariables"
    for name, variable in file.variables.items():
        yield f"  {name:<12} {left(variable.description, 46)} {contents(file, variable)}"
    for name, link in links_of(file).items():
        yield f"  {name} is linked to {link.variable} of {link.path}"
    yield "\nOptions"
    yield from (f"  {key}={answer}" for key, answer in Batch.of(file).shown().items())
    yield "\nModules"
    yield from (f"  {state.line()}" for state in states(file))


def contents(file: Projection, variable: Variable) -> str:
    """Where a variable's values come from, in a word or two."""
    layers = file.layers(variable)
    origins = [layer for layer in (ENTERED, LINKED, FORMULA) if layer in layers]
    origins += ["computed"] * (len(layers) > len(origins))
    has_default = not math.isnan(variable.default)
    return ", ".join(origins) or ("default" if has_default else "empty")
