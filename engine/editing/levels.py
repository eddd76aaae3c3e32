"""Matching people's labels to a dimension's levels, and changing the dimension where allowed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from engine.editing.words import vocabulary
from engine.refusal import BadItem, Refusal, look_up
from engine.store.change import Change
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, Recogniser, fold
from labels.dimension import BOTH_SEXES, FEMALE, MALE
from labels.messages import listing, say


class Fit(NamedTuple):
    dimension: Dimension  # As it must be to hold the levels.
    levels: list[int]


def recogniser(dimension: Dimension) -> Recogniser:
    return Recogniser(dimension, vocabulary(dimension))


def headings_of(dimension: Dimension, among: Iterable[Dimension] = ()) -> set[str]:
    """The folded words that stand for a dimension. REGION is any kind of place, so it leaves a
    word such as "commune" to another dimension that has it."""
    words = {fold(word) for word in (dimension.name, *vocabulary(dimension).headings)}
    others = [other for other in among if dimension.name == "REGION" != other.name]
    return words.difference(*map(headings_of, others))


def dimension_of(file: Projection, variable: Variable, word: str) -> Dimension:
    """One of a variable's dimensions, by its name or another word for it."""
    dimensions = {dimension.name: dimension for dimension in file.dimensions_of(variable)}
    if not dimensions:
        raise Refusal(f"{variable.name} is a single value, and has no {word}. Leave that out.")
    meant = [n for n, d in dimensions.items() if fold(word) in headings_of(d, dimensions.values())]
    return look_up(
        meant[0] if meant else word,
        dimensions,
        say(
            "There is no dimension of {variable} called {name!r}.",
            variable=variable.name,
            name=meant[0] if meant else word,
        ),
    )


def by_dimension(file: Projection, variable: Variable, pairs: Mapping[str, str]) -> dict[str, str]:
    """DIM=TEXT pairs under the dimensions' own names."""
    named = {dimension_of(file, variable, word).name: text for word, text in pairs.items()}
    if len(named) < len(pairs):
        raise Refusal(f"{listing(pairs)} name a dimension twice. Give each once.")
    return named


def current_level(dimension: Dimension, text: str) -> int:
    level = recogniser(dimension).level(text)
    if level is None or level not in dimension.levels:
        raise Refusal(f"{dimension.name} has no level {text!r}. It has {dimension.outline()}.")
    return level


def fit(
    file: Projection,
    dimension: Dimension,
    texts: Sequence[str],
    *,
    add: bool,
    adopt: bool,
    found: list[int | None] | None = None,
) -> Fit:
    """The level of each text, or a BadItem.

    Time and ages widen by themselves, and so does a dimension on which nothing was entered. With
    `adopt`, that one takes just these levels. Any other new level needs `add`. `found` gives
    the levels where the texts have been recognised already.
    """
    unused = not file.is_entered_along(dimension.name)
    allows_months = "month" in file.model.steps.get(dimension.name, ())
    if adopt and unused and allows_months and are_months(dimension, texts):
        dimension, found = dimension.in_months(), None
    recognise = recogniser(dimension).level
    found = found or [recognise(text) for text in texts]
    for position, (text, level) in enumerate(zip(texts, found, strict=True)):
        if not text.strip():
            raise BadItem(position, f"{dimension.name} is blank. Give a level on every row")
        if level is None and dimension.kind != "named":
            if allows_months and are_months(dimension, [text]):
                cause = f"{text[:40]!r} is a month, and {dimension.name} is in years"
                raise BadItem(position, f"{cause}. Give years, or change its step to month")
            raise BadItem(position, _unrecognised(dimension, text))
    new = [at for at, level in enumerate(found) if level is None or level not in dimension.levels]

    if dimension.fixed:
        for position in new[:1]:
            cause = (
                f"{dimension.name} has no level {texts[position]!r}; it has {dimension.outline()}"
            )
            raise BadItem(position, f"{cause}. Correct it")
        return Fit(dimension, _all(found))
    if dimension.kind == "sex":
        return _fit_sex(dimension, texts, [level or BOTH_SEXES for level in found], new, unused)
    if new and not (add or unused or dimension.widens):
        names = [repr(texts[at]) for at in new[:5]] + ([f"{len(new) - 5:,} more"] * (len(new) > 5))
        raise BadItem(
            new[0],
            f"{dimension.name} has no level {listing(names, 'or')}; it has {dimension.outline()}. "
            "Correct it, or allow new levels (--add-levels)",
        )
    if dimension.kind == "named":
        afresh = unused and (adopt or is_placeholder(file, dimension))
        return _fit_names(dimension, texts, afresh=afresh) if new else Fit(dimension, _all(found))
    return _fit_numbers(dimension, _all(found), afresh=unused and adopt)


def is_placeholder(file: Projection, dimension: Dimension) -> bool:
    """Whether a named dimension still has only the name that it was shipped with."""
    shipped = file.model.dimensions.get(dimension.name)
    return shipped is not None and dimension.names() == shipped.names() and dimension.count == 1


def store_dimension(file: Projection, change: Change, dimension: Dimension) -> None:
    """Results made under other names must not pass to the new ones."""
    old = file.dimensions[dimension.name]
    kept = old.kind != "named" or dimension.names()[: len(old.names())] == old.names()
    if not kept and not file.is_entered_along(old.name):
        for module in file.model.modules:
            change.drop_run(module)
    if dimension != old:
        change.put_dimension(dimension)


def _all(found: list[int | None]) -> list[int]:
    return [level for level in found if level is not None]


def are_months(years: Dimension, texts: Sequence[str]) -> bool:
    """Not if they can as well be years: 2011-12 is a school year, and a year may be dated."""
    if years.monthly:
        return False
    as_years, as_months = (
        [level for level in map(recogniser(each).level, texts) if level is not None]
        for each in (years, years.in_months())
    )
    return len(as_months) > len(as_years) or len({*as_months}) > len({*as_years})


def _unrecognised(dimension: Dimension, text: str) -> str:
    examples = {
        "time": "a month such as 2021-03 or Mar 2021"
        if dimension.monthly
        else "a year such as 2021 or 2021/22",
        "age": "one age, such as 7, and no group of ages"
        if dimension.increment == 1
        else f"a group of ages such as {dimension.label(dimension.start)}",
        "sex": "Male, Female or Both sexes",
    }
    expected = examples.get(dimension.kind, f"a number such as {dimension.start}")
    return f"{text[:40]!r} is no level of {dimension.name}. Give {expected}"


def _fit_sex(
    dimension: Dimension, texts: Sequence[str], levels: list[int], new: list[int], unused: bool
) -> Fit:
    if BOTH_SEXES in levels and set(levels) != {BOTH_SEXES}:
        position = levels.index(BOTH_SEXES)
        raise BadItem(
            position,
            f"{texts[position]!r} stands beside figures by sex. Keep either Male and Female, or "
            "both sexes together",
        )
    if new and not unused:
        raise BadItem(
            new[0],
            f"{dimension.name} has no level {texts[new[0]]!r}, because this file's figures are for "
            f"{dimension.outline().replace(',', ' and')}. Give them so, add them up with "
            "--sum, or use a new file",
        )
    first, last = (BOTH_SEXES, BOTH_SEXES) if BOTH_SEXES in levels else (MALE, FEMALE)
    return Fit(dimension.spanning(first, last), levels)


def _fit_names(dimension: Dimension, texts: Sequence[str], *, afresh: bool) -> Fit:
    names = {} if afresh else {fold(name): name for name in dimension.names()}
    for text in texts:
        names.setdefault(fold(text), text)
    try:
        dimension = dimension.with_names(list(names.values()))
    except ValueError as error:
        longest = max(range(len(texts)), key=lambda at: len(texts[at]))
        raise BadItem(longest, f"{error}. Check this column") from None
    levels = {name: level for level, name in enumerate(names, 1)}
    return Fit(dimension, [levels[fold(text)] for text in texts])


def _fit_numbers(dimension: Dimension, levels: list[int], *, afresh: bool) -> Fit:
    for position, level in enumerate(levels):
        try:
            alone = dimension.spanning(level, level)
            dimension = alone if afresh and position == 0 else dimension.covering([level])
        except ValueError as error:
            cause = f"{dimension.key(level)} does not fit: {error}"
            raise BadItem(position, f"{cause}. Correct it") from None
    return Fit(dimension, levels)
