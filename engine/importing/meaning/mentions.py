"""Finding the years, grades, ages and sexes inside longer texts, such as headings and titles."""

import re
from collections.abc import Iterable, Sequence

from engine.importing.meaning.lexicon import Lexicon
from labels import Dimension
from labels.dimension import BOTH_SEXES
from labels.recognition import LevelSpan
from labels.words import spaced

_OPENS_AS_RANGE = re.compile(r"[0-9]+ \S+ [0-9]")

Spans = dict[str, LevelSpan]  # By dimension.


def mentions_a_level(words: str, lexicon: Lexicon) -> bool:
    """Tell whether some words speak of a year, a grade, an age or a sex."""
    return bool(take_levels([[words]], lexicon.dimensions, lexicon)[0])


def take_levels(
    groups: Sequence[list[str]], dimensions: Iterable[Dimension], lexicon: Lexicon
) -> list[Spans]:
    """Find the levels that each group of spaced texts speaks of, and take their words out.

    A group is such as the tiers over one column, and its last text that has a level decides.
    The groups are changed in place. Named dimensions are not looked for.
    """
    dimensions = [dimension for dimension in dimensions if dimension.kind != "named"]
    found: list[Spans] = [{} for _ in groups]
    if lexicon.relabelling:
        for group, spans in zip(groups, found, strict=True):
            _take_as_labelled(group, spans, dimensions, lexicon)
    for dimension in dimensions:
        _take_levels_of(dimension, list(zip(groups, found, strict=True)), lexicon)
    return found


def _take_as_labelled(
    group: list[str], spans: Spans, dimensions: list[Dimension], lexicon: Lexicon
) -> None:
    """Read the words of a group that the user has given a meaning."""
    by_name = {dimension.name: dimension for dimension in dimensions}
    meanings = lexicon.relabelling.within("", *by_name)
    for position, words in enumerate(group):
        while met := lexicon.relabelling.find_in(words, meanings):
            said, before, after = met
            dimension = by_name.get(said.scope)
            span = lexicon.span(dimension, said.meaning) if dimension else None
            if not (dimension and span and lexicon.is_level(dimension, said.meaning)):
                words = f"{before} {spaced(said.meaning)} {after}".strip()
                break
            spans[dimension.name] = span
            words = lexicon.without(f"{before} {after}", dimension.name)
        group[position] = words


def _take_levels_of(
    dimension: Dimension, groups: list[tuple[list[str], Spans]], lexicon: Lexicon
) -> None:
    name, is_numbered = dimension.name, dimension.kind == "numbered"
    all_texts = {words for group, _ in groups for words in group}
    reader = lexicon.recognisers[name].among(all_texts)
    letters = _letters_for_sexes(all_texts, lexicon) if is_numbered else {}
    ranges_are_ages = is_numbered and any(other.kind == "age" for other in lexicon.dimensions)
    for position in reversed(range(len(groups[0][0]) if groups else 0)):
        # A text that stands over other levels is none itself, as "Cycle of 8 and 9 years" is not.
        below: dict[str, set[LevelSpan]] = {}
        for group, spans in groups:
            if name in spans:
                below.setdefault(group[position], set()).add(spans[name])
        for group, spans in groups:
            words = group[position]
            if name in spans or not words or len(below.get(words, ())) > 1:
                continue
            if ranges_are_ages and _OPENS_AS_RANGE.match(words):
                continue
            rest, letter = letters.get(words, (words, ""))
            if dimension.kind == "sex" and reader.level(words) == BOTH_SEXES:
                group[position] = "total"
            elif mention := reader.find(rest):
                spans[name] = mention.span
                group[position] = f"{mention.rest} {letter}".strip()


def _letters_for_sexes(texts: set[str], lexicon: Lexicon) -> dict[str, tuple[str, str]]:
    """Find the texts that differ only in a letter for a sex, as 1 B and 1 G do.

    Give each one's other words, and its letter, which a grade must not take for its own.
    """
    letters = {
        word
        for dimension in lexicon.dimensions
        if dimension.kind == "sex"
        for word in lexicon.recognisers[dimension.name].words_of_series()
    }
    by_rest: dict[str, dict[str, str]] = {}
    of_both_sexes = {lexicon.without(words, "total", "measure") for words in texts}
    for words in texts:
        split = words.split()
        if found := [at for at, word in enumerate(split) if word in letters]:
            letter = split.pop(found[-1])
            by_rest.setdefault(" ".join(split), {})[words] = letter
    return {
        words: (rest, letter)
        for rest, twins in by_rest.items()
        for words, letter in twins.items()
        if any(map(str.isdigit, rest))
        and (len(twins) > 1 or (rest in of_both_sexes and words.startswith(rest)))
    }
