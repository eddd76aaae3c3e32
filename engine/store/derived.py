"""Variables that are formulas. They are worked out as they are read, so they are never stale."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

import numpy as np

from engine.arrays import Array, fill_missing, with_axes
from engine.notation.formulas import (
    FormulaTerm,
    Lag,
    LevelRangeSum,
    Operation,
    Total,
    VariableName,
    names_in,
    parse_formula,
)
from engine.refusal import Refusal
from engine.store.blocks import Window
from engine.store.variable import Variable
from labels import Dimension, Recogniser, Vocabulary
from labels.messages import listing, say

MOST_STEPS = 2000  # In a formula with all the formulas that it uses written out.
DEEPEST = 20

_OPERATIONS: dict[str, Callable[[Array, Array], Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "min": np.minimum,
    "max": np.maximum,
}


class Readable(Protocol):
    """What a formula needs of the file that it is in."""

    @property
    def variables(self) -> Mapping[str, Variable]: ...

    @property
    def dimensions(self) -> Mapping[str, Dimension]: ...

    def read(self, variable: Variable, window: Window) -> Array: ...

    def check_size(self, name: str, shape: Sequence[int], dimensions: Sequence[str]) -> None: ...


def variables_behind(variable: Variable, variables: Mapping[str, Variable]) -> list[str]:
    """List the variable and all that its formula rests on. A cycle raises ValueError."""
    found: list[str] = []

    def visit(source: Variable, path: list[str]) -> None:
        if source.name in path:
            cycle = " -> ".join([*path[path.index(source.name) :], source.name])
            raise ValueError(
                say("the formulas go round in a circle: {cycle}. Take one of them out", cycle=cycle)
            )
        found.append(source.name)
        if len(found) > MOST_STEPS or len(path) > DEEPEST:
            raise ValueError("the formula rests on too many other formulas. Make it simpler")
        for name in names_in(parse_formula(source.formula)) if source.formula else ():
            if name not in variables:
                raise ValueError(say("there is no variable {name}", name=name))
            visit(variables[name], [*path, source.name])

    visit(variable, [])
    return list(dict.fromkeys(found))


def dimensions_in(
    term: FormulaTerm, variables: Mapping[str, Variable], dimensions: Mapping[str, Dimension]
) -> tuple[str, ...]:
    """Find the dimensions of a term's result, in the file's order.

    Raise ValueError if the term makes no sense.
    """
    match term:
        case VariableName(name):
            if variables[name].is_text:
                raise ValueError(say("{name} holds text, and a formula needs numbers", name=name))
            held = {*variables[name].dimensions}
        case Operation(_, left, right):
            held = {
                name
                for side in (left, right)
                for name in dimensions_in(side, variables, dimensions)
            }
        case Total(inner) | LevelRangeSum(inner) | Lag(inner):
            held = {*dimensions_in(inner, variables, dimensions)}
            along = _along(term)
            if lacking := [name for name in along if name not in held]:
                raise ValueError(
                    say(
                        "{variables} is not by {dimension}, but by {dimensions}",
                        variables=listing(names_in(inner)),
                        dimension=lacking[0],
                        dimensions=listing(name for name in dimensions if name in held),
                    )
                )
            if isinstance(term, LevelRangeSum):
                levels_of(term, dimensions[term.dimension])
            _refuse_adding_rates(term, variables)
            if not isinstance(term, Lag):
                held -= {*along}
        case _:
            held = set()
    return tuple(name for name in dimensions if name in held)


def evaluate(file: Readable, variable: Variable, window: Window) -> Array:
    """Work out a formula. It is missing wherever a part is, and where it divides by zero."""
    try:
        variables_behind(variable, file.variables)
        with np.errstate(all="ignore"):
            values = value_of(file, parse_formula(variable.formula), window, variable.dimensions)
    except ValueError as error:
        raise Refusal(
            say(
                "{name} cannot be worked out: {cause}. Edit its formula.",
                name=variable.name,
                cause=error,
            )
        ) from None
    return np.broadcast_to(values, [len(window[name]) for name in variable.dimensions])


def value_of(file: Readable, term: FormulaTerm, window: Window, axes: Sequence[str]) -> Array:
    """Work out a term, shaped to broadcast over `axes`, which hold all of its dimensions."""
    match term:
        case VariableName(name):
            variable = file.variables[name]
            return with_axes(file.read(variable, window), variable.dimensions, axes)
        case Operation(operator, left, right):
            first, second = (value_of(file, side, window, axes) for side in (left, right))
            file.check_size(
                "A step of a formula", np.broadcast_shapes(first.shape, second.shape), axes
            )
            return operate(operator, first, second)
        case Lag(inner, periods):
            period = file.dimensions["PERIOD"]
            earlier = [level - periods * period.increment for level in window["PERIOD"]]
            current = with_axes(
                np.array([level in period.levels for level in earlier]), ["PERIOD"], axes
            )
            return np.where(
                current, value_of(file, inner, {**window, "PERIOD": earlier}, axes), math.nan
            )
        case Total(inner) | LevelRangeSum(inner):
            along = _along(term)
            levels = {name: file.dimensions[name].levels for name in along}
            if isinstance(term, LevelRangeSum):
                levels = {term.dimension: levels_of(term, file.dimensions[term.dimension])}
            wider = [*axes, *(name for name in along if name not in axes)]
            values = value_of(file, inner, {**window, **levels}, wider)
            combine = np.mean if isinstance(term, Total) and term.mean else np.sum
            total = combine(values, tuple(map(wider.index, along)), keepdims=True)
            return np.reshape(total, total.shape[: len(axes)])
    return np.full([1] * len(axes), term)


def operate(operator: str, first: Array, second: Array) -> Array:
    """Combine two arrays. The result is missing where one is, and where it is infinite.

    Only the function `either` passes over a missing figure.
    """
    if operator == "either":
        return fill_missing(first, second)
    result = _OPERATIONS[operator](first, second)
    return np.where(np.isfinite(result + first + second), result, math.nan)


def _along(term: Total | LevelRangeSum | Lag) -> tuple[str, ...]:
    """Name the dimensions along which a term adds, picks or shifts."""
    if isinstance(term, Total):
        return tuple(dict.fromkeys(term.dimensions))
    return (term.dimension,) if isinstance(term, LevelRangeSum) else ("PERIOD",)


def _refuse_adding_rates(
    term: Total | LevelRangeSum | Lag, variables: Mapping[str, Variable]
) -> None:
    is_sum = isinstance(term, Total) and not term.mean
    is_range = isinstance(term, LevelRangeSum) and term.first != term.last
    average = _average_in(term.term, variables) if is_sum or is_range else None
    if average is None:
        return
    if average.is_rate:
        raise ValueError(
            say(
                "{name} is a rate, and is never summed. Multiply it by its base first",
                name=average.name,
            )
        )
    raise ValueError(
        say(
            "{name} is a mean or a ratio, and is never summed. Multiply it by its base first",
            name=average.name,
        )
    )


def _average_in(term: FormulaTerm, variables: Mapping[str, Variable]) -> Variable | None:
    """Find the rate, mean or ratio that a term is, though it be scaled, shifted or narrowed."""
    match term:
        case VariableName(name) if variables[name].is_rate or variables[name].is_average:
            return variables[name]
        case LevelRangeSum(inner) | Lag(inner):
            return _average_in(inner, variables)
        case Operation("*" | "/", scaled, float()) | Operation("*", float(), scaled):
            return _average_in(scaled, variables)
    return None


def levels_of(part: LevelRangeSum, dimension: Dimension) -> range:
    """Find the levels that a part of a dimension names, by their labels or else their numbers."""
    # The word library differs between machines, and a stored formula must not.
    recogniser = Recogniser(dimension, Vocabulary())
    ends = []
    for text in (part.first, part.last):
        is_number = text.isdecimal() and recogniser.level(text) is None
        if is_number and int(text) in dimension.levels:
            ends.append(int(text))
        else:
            ends.append(recogniser.current_level(text))
    return range(min(ends), max(ends) + 1, dimension.increment)
