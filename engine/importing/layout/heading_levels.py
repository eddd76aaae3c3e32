"""Headings that are levels only on some evidence: bare numbers, and names."""

from collections.abc import Mapping, Sequence

from engine.importing.choices import HEADINGS
from engine.importing.layout.headings import ColumnHeading
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Label, Role
from engine.importing.questions import answer, ask
from labels import Dimension
from labels.messages import say
from labels.recognition import LevelSpan

LEAST_PARTS = 3  # With two, a third column is their sum too often by chance or by definition.
SUM_TOLERANCE = 0.001
LONGEST_BARE_NUMBER = 3  # A longer one is no grade or age.


def label_bare_numbers(
    headings: list[ColumnHeading],
    dimensions: Sequence[Dimension],
    request: ImportRequest,
    *,
    hints: str,
    place: str,
) -> None:
    """Take headings such as 1, 2, 3 for the grades or ages that nothing else gives.

    `hints` are the words around the table that may name a dimension.
    """
    numbered = [dimension for dimension in dimensions if dimension.kind in ("numbered", "age")]
    is_mapped = any(request.mapped_place(dimension.name) == HEADINGS for dimension in numbered)
    for tier in reversed(range(len(headings[0].tier_words))):
        numbers = {}
        for heading in headings:
            words = request.lexicon.without(heading.tier_words[tier], "measure")
            if is_mapped:
                words = " ".join(filter(str.isdecimal, words.split()))
            if words.removeprefix("-").isdecimal() and len(words) <= LONGEST_BARE_NUMBER:
                numbers[heading] = words
        unlabelled = [
            dimension
            for dimension in numbered
            if not any(dimension.name in heading.labels for heading in numbers)
        ]
        if not numbers or not unlabelled:
            continue
        evidence = {
            dimension.name: _evidence_for(dimension, numbers, headings, request, hints)
            for dimension in unlabelled
        }
        name = _best_supported(evidence, place)
        for heading, number in numbers.items():
            heading.labels[name] = Label(
                heading.column.tiers[tier], LevelSpan(int(number), int(number))
            )
            other_words = [word for word in heading.tier_words[tier].split() if word != number]
            heading.tier_words[tier] = " ".join(other_words)


def _evidence_for(
    dimension: Dimension,
    numbers: Mapping[ColumnHeading, str],
    headings: list[ColumnHeading],
    request: ImportRequest,
    hints: str,
) -> list[bool]:
    """List the reasons to take bare numbers for a dimension, the strongest first."""
    name, lexicon = dimension.name, request.lexicon
    return [
        request.mapped_place(name) == HEADINGS,
        any(name in heading.labels for heading in headings),
        any(lexicon.has(heading.words, name) for heading in numbers),
        all(dimension.lowest <= int(number) <= dimension.highest for number in numbers.values()),
        lexicon.has(hints, name),
    ]


def _best_supported(evidence: Mapping[str, list[bool]], place: str) -> str:
    """Choose the dimension with the strongest reasons, or ask on a tie."""
    best, *tied = (name for name, reasons in evidence.items() if reasons == max(evidence.values()))
    if tied:
        message = say(
            "{place}: the numbers in the headings could be {dimension} or {other}. Say which, as "
            "with --map {dimension}=headings.",
            place=place,
            dimension=best,
            other=tied[0],
        )
        raise ask(message, *(answer("", columns={name: HEADINGS}) for name in (best, *tied)))
    return best


def label_names(
    headings: list[ColumnHeading], dimension: Dimension, request: ImportRequest, *, hints: str
) -> None:
    """Take one tier for the names of a dimension, if there is a sign that they are no measures."""
    lexicon = request.lexicon
    tier_count = len(headings[0].tier_words)
    for tier in range(tier_count):
        texts = {heading: text for heading in headings if (text := heading.as_written(tier))}
        names = {text for text in texts.values() if lexicon.role(text) == Role.LEVEL}
        known = {text for text in set(texts.values()) if lexicon.is_level(dimension, text)}
        is_mapped = request.mapped_place(dimension.name) == HEADINGS and (
            len(names) > 1 or tier == tier_count - 1
        )
        are_mostly_known = bool(known) and 2 * len(known) >= len(names)
        above = " ".join(" ".join(heading.tier_words[:tier]) for heading in texts)
        are_likely = lexicon.could_be_names(dimension, texts.values()) and (
            lexicon.has(f"{above} {hints}".strip(), dimension.name) or _one_is_the_sum(texts)
        )
        if not (is_mapped or are_mostly_known or are_likely):
            continue
        for heading, text in texts.items():
            words = heading.tier_words[tier]
            is_measure = lexicon.is_only(words, "measure", "other_things") or (
                not is_mapped and text in names and lexicon.has(words, "measure", "percent")
            )
            if text in known or not is_measure or len(texts) == 1:
                heading.labels[dimension.name] = Label(text)
                heading.tier_words[tier] = ""
        return


def _one_is_the_sum(texts: Mapping[ColumnHeading, str]) -> bool:
    """Tell whether the columns under one of the texts are the sum of all the others."""
    sums = dict.fromkeys(texts.values(), 0.0)
    for heading, text in texts.items():
        sums[text] += float(heading.figures.sum())
    *parts, whole = sorted(sums.values())
    return len(parts) >= LEAST_PARTS and abs(sum(parts) - whole) < SUM_TOLERANCE * whole
