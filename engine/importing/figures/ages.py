"""Fitting the ages and the groups of ages of a source to those of the file."""

from engine.editing.levels import has_settled_levels, was_set
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Role
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import say
from labels.recognition import OLDEST, LevelSpan


def settle_ages(file: Projection, labels: DimensionLabels, request: ImportRequest) -> None:
    """Take each group of ages as a level, as a total of the levels beside it, or as part of one."""
    dimension = labels.dimension
    step = dimension.increment
    spans = {code: span for code, span in enumerate(labels.spans) if span}
    # Where the source's open group, such as 85+, begins. It counts only if the file has one too.
    open_from = max((span.first for span in spans.values() if span.last == OLDEST), default=None)
    if not dimension.open_ended:
        open_from = None
    last_level = dimension.last
    if (
        open_from is not None
        and open_from <= dimension.highest
        and not has_settled_levels(file, dimension)
        and not (open_from < last_level and was_set(file, dimension))
    ):
        last_level = open_from

    def is_one_level(span: LevelSpan) -> bool:
        return span.last - span.first in (0, step - 1)

    single_levels = {span.first for span in spans.values() if is_one_level(span)}
    made_up = _levels_made_up(set(spans.values()), dimension, request.variable)
    may_add, adds_oldest = request.choices.adds_up, False
    for code, span in spans.items():
        low, high = span
        level = low - (low - dimension.start) % step
        covers_other_labels = high - low >= step and {low, low + step} <= single_levels
        can_join_last_level = low >= last_level and (
            request.variable.is_count or span == LevelSpan(last_level, OLDEST)
        )
        if covers_other_labels or (level in made_up and (low, high) == (level, level + step - 1)):
            labels.take_as_band(code, span)
        elif open_from is not None and can_join_last_level:
            labels.spans[code] = LevelSpan(last_level, last_level)
            adds_oldest = open_from > last_level
        elif high == OLDEST and single_levels and not dimension.open_ended:
            labels.roles[code] = Role.LEFT_OUT
        elif (
            (level in made_up and high - low < step - 1)
            or (low == level and is_one_level(span))
            or (may_add and high < level + step)
        ):
            labels.spans[code] = LevelSpan(level, level)
        elif low != high:
            labels.spans[code] = None  # It is refused by name when the figures are placed.
    labels.joins_labels = adds_oldest or bool(made_up)
    if adds_oldest:
        labels.notes.append(say("Ages of {age} and over are added up.", age=last_level))
    if made_up:
        example = dimension.label(min(made_up))
        if request.variable.is_count:
            labels.notes.append(say("Ages are added up into groups such as {ages}.", ages=example))
        else:
            labels.notes.append(say("Ages are averaged into groups such as {ages}.", ages=example))


def _levels_made_up(spans: set[LevelSpan], dimension: Dimension, variable: Variable) -> set[int]:
    """Find the groups of ages whose every age is in just one narrower label, as in 0 and 1-4.

    Figures that are no counts are averaged, and that is right only for single ages.
    """
    step = dimension.increment
    widest = step - 1 if variable.is_count else 1
    ages_by_level: dict[int, list[int]] = {}
    for low, high in spans:
        if high - low < min(widest, step - 1):
            level = low - (low - dimension.start) % step
            ages_by_level.setdefault(level, []).extend(range(low, high + 1))
    return {
        level
        for level, ages in ages_by_level.items()
        if sorted(ages) == list(range(level, level + step))
    }
