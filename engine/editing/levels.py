"""Matching people's labels to a dimension's levels, and changing the dimension where allowed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from engine.editing import level_faults
from engine.editing.word_library import vocabulary
from engine.refusal import BadItem, NewLevel, Refusal, look_up, refusing
from engine.store.change import Change
from engine.store.projection import Projection
from engine.store.school_levels import GRADE, LEVEL
from engine.store.variable import Variable
from labels import Dimension, Recogniser, fold
from labels.dimension import BOTH_SEXES, FEMALE, MALE
from labels.messages import listing, say

LEVELS_SET = "levels set"  # The kind of record that says that a person chose a dimension's levels.
PLACE_CODES = "place codes"  # The kind of record that has the level of each code that was imported.


class FittedLevels(NamedTuple):
    """The level of each label, and the dimension as it must be to hold them."""

    dimension: Dimension
    levels: list[int]


def recogniser(dimension: Dimension) -> Recogniser:
    """Make a dimension's recogniser, with the words of the label library."""
    return Recogniser(dimension, vocabulary(dimension))


def headings_of(dimension: Dimension, among: Iterable[Dimension] = ()) -> set[str]:
    """Gather the folded words that stand for a dimension.

    REGION is any kind of place, so it leaves a word such as "commune" to another dimension
    `among` these that has it.
    """
    words = set(_folded(dimension.name, *vocabulary(dimension).headings))
    if dimension.name == "REGION":
        for other in among:
            if other.name != "REGION":
                words -= headings_of(other)
    return words


@lru_cache(256)
def _folded(*words: str) -> frozenset[str]:
    return frozenset(map(fold, words))


def by_dimension(file: Projection, variable: Variable, pairs: Mapping[str, str]) -> dict[str, str]:
    """Put DIM=TEXT pairs under the dimensions' own names."""
    named = {dimension_of(file, variable, word).name: text for word, text in pairs.items()}
    if len(named) < len(pairs):
        raise Refusal(say("{names} name a dimension twice. Give each once.", names=listing(pairs)))
    return named


def dimension_of(file: Projection, variable: Variable, word: str) -> Dimension:
    """Find one of a variable's dimensions, by its name or another word for it."""
    dimensions = {dimension.name: dimension for dimension in file.dimensions_of(variable)}
    if not dimensions:
        raise Refusal(
            say(
                "{variable} is a single value, and has no {name}. Leave that out.",
                variable=variable.name,
                name=word,
            )
        )
    for dimension in dimensions.values():
        if fold(word) in headings_of(dimension, dimensions.values()):
            return dimension
    missing = say(
        "There is no dimension of {variable} called {name!r}.", variable=variable.name, name=word
    )
    return look_up(word, dimensions, missing)


def current_level(dimension: Dimension, text: str) -> int:
    """Find the level that a text means, and refuse unless it is a current one."""
    with refusing():
        return recogniser(dimension).current_level(text)


def is_placeholder(file: Projection, dimension: Dimension) -> bool:
    """Tell whether a named dimension still has only the name that it was shipped with."""
    shipped = file.model.dimensions.get(dimension.name)
    is_as_shipped = shipped is not None and dimension.names() == shipped.names()
    return is_as_shipped and dimension.count == 1 and dimension.name not in file.model.real_names


def has_settled_levels(file: Projection, dimension: Dimension) -> bool:
    """Tell whether a source can no longer give a dimension other levels."""
    is_of_school = file.model.school_levels and dimension.name in (LEVEL, GRADE)
    return dimension.fixed or is_of_school or file.is_entered_along(dimension.name)


def mark_as_set(change: Change, name: str) -> None:
    """Note that a person chose a dimension's levels, so that no source takes any away."""
    change.put_record(LEVELS_SET, name, True)


def was_set(file: Projection, dimension: Dimension) -> bool:
    """Tell whether a person chose a dimension's levels, or moved the end of time by a run."""
    if file.record(LEVELS_SET, dimension.name):
        return True
    shipped = file.model.dimensions.get(dimension.name)
    return dimension.kind == "time" and shipped is not None and dimension.count != shipped.count


def are_months(years: Dimension, texts: Sequence[str]) -> bool:
    """Tell whether the labels for a dimension of years are months.

    They are not if they can as well be years: 2011-12 is a school year, and a year may be dated.
    """
    if years.monthly:
        return False
    as_years = _known(map(recogniser(years).level, texts))
    as_months = _known(map(recogniser(years.in_months()).level, texts))
    return len(as_months) > len(as_years) or len(set(as_months)) > len(set(as_years))


def store_dimension(file: Projection, change: Change, dimension: Dimension) -> None:
    """Store a dimension if it changed. Drop results that would pass from old names to new ones."""
    old = file.dimensions[dimension.name]
    if old.kind == "named":
        keeps_old_names = dimension.names()[: len(old.names())] == old.names()
        if not keeps_old_names and not file.is_entered_along(old.name):
            for module in file.model.modules:
                change.drop_run(module)
            change.put_record(PLACE_CODES, old.name, None)
    if dimension != old:
        change.put_dimension(dimension)


def fit_levels(
    file: Projection,
    dimension: Dimension,
    texts: Sequence[str],
    *,
    add: bool,
    adopt: bool,
    found: list[int | None] | None = None,
) -> FittedLevels:
    """Find the level of each text, and widen the dimension to hold them. Or raise BadItem.

    Time and ages widen by themselves, and so does a dimension on which nothing was entered. With
    `adopt`, that one takes just these levels, unless a person has set its own. Any other new
    level needs `add`. `found` gives the levels where the texts have been recognised already.
    """
    unused = not has_settled_levels(file, dimension)
    add |= file.model.school_levels and dimension.name == GRADE  # DURATION says which exist.
    may_shrink = unused and not was_set(file, dimension)
    allows_months = "month" in file.model.steps.get(dimension.name, ())
    if adopt and unused and allows_months and are_months(dimension, texts):
        dimension = dimension.in_months()
        found = None  # They were recognised as years.
    stored = file.dimensions.get(dimension.name, dimension)
    if dimension.monthly and not stored.monthly and not may_shrink:
        dimension = _same_years_in_months(stored)
    recognise = recogniser(dimension).level
    found = found or [recognise(text) for text in texts]
    _check_recognised(dimension, texts, found, allows_months=allows_months)
    levels = _known(found)  # Only a new name has no level yet.
    new_positions = [
        position
        for position, level in enumerate(found)
        if level is None or level not in dimension.levels
    ]

    if dimension.fixed:
        if new_positions:
            position = new_positions[0]
            raise BadItem(position, level_faults.not_a_fixed_level(dimension, texts[position]))
        return FittedLevels(dimension, levels)
    if dimension.kind == "sex":
        if unused and not may_shrink and dimension.count > 1 and set(levels) == {BOTH_SEXES}:
            raise BadItem(0, level_faults.sexes_set_apart(dimension, texts[0]))
        return _fit_sexes(dimension, texts, levels, new_positions, unused=unused)
    if new_positions and not (add or unused or dimension.widens):
        new_texts = [texts[position] for position in new_positions]
        raise NewLevel(new_positions[0], level_faults.new_levels_not_allowed(dimension, new_texts))
    if dimension.kind != "named":
        return _fit_numbers(dimension, levels, afresh=may_shrink and adopt)
    if not new_positions:
        return FittedLevels(dimension, levels)
    afresh = may_shrink and (adopt or is_placeholder(file, dimension))
    return _fit_names(dimension, texts, afresh=afresh)


def _same_years_in_months(years: Dimension) -> Dimension:
    months = round(12 * years.count * years.years_per_level)
    return replace(years.in_months(), count=min(months, years.maximum))


def _known(levels: Iterable[int | None]) -> list[int]:
    return [level for level in levels if level is not None]


def _check_recognised(
    dimension: Dimension, texts: Sequence[str], found: Sequence[int | None], *, allows_months: bool
) -> None:
    """Raise BadItem for the first text that is blank, or that can be no level at all."""
    for position, (text, level) in enumerate(zip(texts, found, strict=True)):
        if not text.strip():
            raise BadItem(
                position,
                say("{dimension} is blank. Give a level on every row", dimension=dimension.name),
            )
        if level is None and dimension.kind != "named":
            if allows_months and are_months(dimension, [text]):
                raise BadItem(position, level_faults.month_among_years(dimension, text))
            raise BadItem(position, level_faults.unrecognised(dimension, text))


def _fit_sexes(
    dimension: Dimension,
    texts: Sequence[str],
    levels: list[int],
    new_positions: list[int],
    *,
    unused: bool,
) -> FittedLevels:
    """Take male and female, or both sexes together. Only an unused dimension may change over."""
    has_both_sexes = BOTH_SEXES in levels
    if has_both_sexes and set(levels) != {BOTH_SEXES}:
        position = levels.index(BOTH_SEXES)
        raise BadItem(position, level_faults.total_beside_sexes(texts[position]))
    if new_positions and not unused:
        position = new_positions[0]
        raise BadItem(position, level_faults.other_sexes_entered(dimension, texts[position]))
    if has_both_sexes:
        return FittedLevels(dimension.spanning(BOTH_SEXES, BOTH_SEXES), levels)
    return FittedLevels(dimension.spanning(MALE, FEMALE), levels)


def _fit_names(dimension: Dimension, texts: Sequence[str], *, afresh: bool) -> FittedLevels:
    """Add the new names after those that there are, or with `afresh` in their place."""
    names = {} if afresh else {fold(name): name for name in dimension.names()}
    for text in texts:
        names.setdefault(fold(text), text)
    try:
        dimension = dimension.with_names(list(names.values()))
    except ValueError as error:
        longest = texts.index(max(texts, key=len))  # The likely cause is a name that is too long.
        raise BadItem(longest, say("{cause}. Check this column", cause=error)) from None
    level_of_name = {folded: level for level, folded in enumerate(names, 1)}
    return FittedLevels(dimension, [level_of_name[fold(text)] for text in texts])


def _fit_numbers(dimension: Dimension, levels: list[int], *, afresh: bool) -> FittedLevels:
    """Widen the dimension to these levels. With `afresh`, it starts from the first alone."""
    for position, level in enumerate(levels):
        try:
            alone = dimension.spanning(level, level)  # Raises if the level is out of step or range.
            dimension = alone if afresh and position == 0 else dimension.covering([level])
        except ValueError as error:
            raise BadItem(
                position,
                say(
                    "{level} does not fit: {cause}. Give a level that does",
                    level=dimension.key(level),
                    cause=error,
                ),
            ) from None
    return FittedLevels(dimension, levels)


def typed_year(period: Dimension, text: str) -> int:
    """Read a year that PERIOD has, or can be widened to."""
    if (year := recogniser(period).level(text)) is None:
        raise ValueError(say("Type a year, such as {year}", year=period.last))
    period.covering([year])
    return year
