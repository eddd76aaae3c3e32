"""Knowing a place by its code, whatever it is called: within a source, and in next year's.

The file keeps, for each heading of codes, the level of each code and its latest name in a source.
"""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.editing.levels import PLACE_CODES
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.entries import Entries
from engine.importing.figures.places import distinct_rows
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Label, Role
from engine.importing.questions import Doubt, answer, ask
from engine.importing.source.cells import Codes
from engine.store.projection import Projection
from labels import Dimension, fold
from labels.messages import plural, say
from labels.words import spaced

IN_THE_NAME = ""  # The heading of codes such as that of "101 - Oak Road".
FEW_RENAMED = 2

_CODE = r"([A-Za-z]{0,4}[0-9][0-9A-Za-z.]*)"
_CODE_AND_NAME = re.compile(rf"{_CODE}\s*[-\u2013:]\s+\S.*|.*\S\s+\({_CODE}\)")


class KnownCode(NamedTuple):
    """What the file keeps of a code."""

    level: int
    name: str  # As the latest source had it. The user may have renamed the level.
    period: int


class CodedPlace(NamedTuple):
    """A place of a source."""

    code: str
    names: list[str]  # The latest last.
    period: int  # That of the latest.


class PlaceCodes(NamedTuple):
    """The codes of a source, to be kept once its places have their levels."""

    heading: str
    places: list[tuple[CodedPlace, str]]  # Each with the name of its level.


def identify_by_code(
    file: Projection,
    labels: DimensionLabels,
    periods: Codes,
    entries: Entries,
    request: ImportRequest,
) -> PlaceCodes | None:
    """Give all the figures of a code one name. None if the source has no codes to go by."""
    by_heading = _known_codes(file, labels.dimension)
    if by_heading:
        _read_bare_codes(labels, by_heading)
    codes = _find_codes(labels, entries, request)
    if codes is None or not (places := _coded_places(labels, codes, periods)):
        return None
    heading = spaced(codes.name)
    known = by_heading.get(heading, {})
    if doubtful := _contradicted(list(places.values()), known, labels.dimension):
        if codes.name == IN_THE_NAME or labels.dimension.name in request.mapped:
            return None
        raise _codes_or_names(doubtful, known[doubtful.code], labels, codes, entries)

    names = _name_places(
        labels, places, known, goes_by_names=labels.dimension.name in request.mapped
    )
    has_code = np.isin(codes.codes, list(places)) & labels.entries_with(Role.LEVEL)
    groups = np.where(has_code, len(labels.texts) + codes.codes, labels.codes)
    texts = [*labels.texts, *(names.get(code, "") for code in range(len(codes.labels)))]
    labels.rename(groups, texts)
    return PlaceCodes(heading, [(place, names[code]) for code, place in places.items()])


def record_of_codes(file: Projection, dimension: Dimension, found: PlaceCodes) -> object:
    """Add a source's codes to those that the file keeps. The dimension has all their levels."""
    by_heading = _known_codes(file, dimension)
    known = by_heading.setdefault(found.heading, {})
    levels = {fold(name): level for level, name in enumerate(dimension.names(), 1)}
    for place, name in found.places:
        is_latest = place.code not in known or place.period >= known[place.code].period
        if is_latest and fold(name) in levels:
            known[place.code] = KnownCode(levels[fold(name)], place.names[-1], place.period)
    return by_heading


def _known_codes(file: Projection, dimension: Dimension) -> dict[str, dict[str, KnownCode]]:
    """Read the codes that the file keeps. Any that make no sense are passed over."""
    record = file.record(PLACE_CODES, dimension.name)
    if not isinstance(record, dict) or not file.is_entered_along(dimension.name):
        return {}
    level_count = len(file.dimensions[dimension.name].names())
    by_heading: dict[str, dict[str, KnownCode]] = {}
    for heading, codes in record.items():
        for code, kept in codes.items() if isinstance(codes, dict) else ():
            match kept:
                case [int(level), str(name), int(period)] if 0 < level <= level_count:
                    by_heading.setdefault(heading, {})[code] = KnownCode(level, name, period)
    return by_heading


def _plain(code: str) -> str:
    """Drop the zeros that a spreadsheet may have dropped."""
    return fold(code).lstrip("0") or fold(code)


def _read_bare_codes(labels: DimensionLabels, by_heading: dict[str, dict[str, KnownCode]]) -> None:
    """Find the places of a source that gives their codes alone."""
    known = by_heading.get(spaced(labels.labelling.name)) or next(iter(by_heading.values()))
    names = labels.dimension.names()
    unknown = [code for code in labels.codes_with(Role.LEVEL) if labels.spans[code] is None]
    found = [code for code in unknown if _plain(labels.texts[code]) in known]
    for code in found:
        level = known[_plain(labels.texts[code])].level
        labels.texts[code] = names[level - 1]
        labels.take_as_level(code, level)
    if found:
        note = plural(
            len(found),
            "{count:,} place is known by its code, from an earlier import.",
            "{count:,} places are known by their codes, from an earlier import.",
        )
        labels.notes.append(note)


def _find_codes(
    labels: DimensionLabels, entries: Entries, request: ImportRequest
) -> Labelling | None:
    """Find a code for each entry: in a column headed as the names are, or within the names."""
    lexicon, name = request.lexicon, labels.dimension.name
    if labels.labelling.is_in_column:
        own_words = set(lexicon.without(spaced(labels.labelling.name), "name", "filler").split())
        for labelling in entries.other_labellings:
            words = spaced(labelling.name)
            rest = lexicon.without(words, "code", "filler")
            if rest:
                is_of_these = not own_words.isdisjoint(rest.split()) or (
                    not own_words and lexicon.is_only(rest, name)
                )
            else:
                is_of_these = lexicon.has(words, "identifier")
            if labelling.is_in_column and lexicon.has(words, "code") and is_of_these:
                return _with_plain_codes(entries.by_entry(labelling), labelling.name)
    found = [_CODE_AND_NAME.fullmatch(text) for text in labels.texts]
    if not all(found[code] for code in labels.codes_with(Role.LEVEL)):
        return None
    inside = [Label(match[1] or match[2] if match else "") for match in found]
    return _with_plain_codes(labels.labelling._replace(labels=inside), IN_THE_NAME)


def _with_plain_codes(labelling: Labelling, name: str) -> Labelling:
    numbers: dict[str, int] = {}
    renumbered = [numbers.setdefault(_plain(each.text), len(numbers)) for each in labelling.labels]
    codes = np.array(renumbered, np.int32)[labelling.codes]
    return labelling._replace(name=name, labels=list(map(Label, numbers)), codes=codes)


def _coded_places(
    labels: DimensionLabels, codes: Labelling, periods: Codes
) -> dict[int, CodedPlace]:
    """Gather the names of each code that is one place's. Nothing, if the codes only number rows."""
    rows = labels.entries_with(Role.LEVEL) & codes.where_label([bool(c.text) for c in codes.labels])
    if not rows.any():
        return {}
    earliest = int(periods[rows].min())
    triples = distinct_rows(periods[rows] - earliest, codes.codes[rows], labels.codes[rows])
    places: dict[int, CodedPlace] = {}
    codes_of_name: dict[str, dict[int, set[int]]] = {}  # By period.
    shared: set[int] = set()
    for period, code, label in triples.tolist():
        name, earlier = labels.texts[label], places.get(code)
        names = earlier.names if earlier else []
        if not names or fold(names[-1]) != fold(name):
            if earlier and earlier.period == earliest + period:
                shared.add(code)
            names.append(name)
        places[code] = CodedPlace(codes.labels[code].text, names, earliest + period)
        codes_of_name.setdefault(fold(name), {}).setdefault(period, set()).add(code)
    if 2 * len(shared) >= len(places):
        return {}
    for by_period in codes_of_name.values():
        its_codes = set.union(*by_period.values())
        changes_code = len(its_codes) > max(map(len, by_period.values()))
        if changes_code and any(len(places[code].names) > 1 for code in its_codes):
            return {}
    return {code: place for code, place in places.items() if code not in shared}


def _contradicted(
    places: list[CodedPlace], known: dict[str, KnownCode], dimension: Dimension
) -> CodedPlace | None:
    """Find a code that now has the name of another place, or one of very many new names."""
    met = [place for place in places if place.code in known]
    renamed, unchanged = [], set()
    for place in met:
        if fold(known[place.code].name) in map(fold, place.names):
            unchanged.add(fold(place.names[-1]))
        else:
            renamed.append(place)
    levels = {fold(name): level for level, name in enumerate(dimension.names(), 1)}
    for place in renamed:
        name, level = fold(place.names[-1]), known[place.code].level
        if name not in unchanged and levels.get(name, level) != level:
            return place
    return renamed[0] if len(renamed) > max(FEW_RENAMED, len(met) / 2) else None


def _codes_or_names(
    place: CodedPlace, known: KnownCode, labels: DimensionLabels, codes: Labelling, entries: Entries
) -> Doubt:
    message = say(
        "{source}: the code {code!r} was {old!r} in an earlier import, and is {new!r} here. Say "
        "with --map whether the names or the codes tell the places.",
        source=entries.source.name,
        code=place.code,
        old=known.name,
        new=place.names[-1],
    )
    name = labels.dimension.name
    return ask(
        message,
        answer("go by the names", columns={name: labels.labelling.name}),
        answer("go by the codes", columns={name: codes.name}),
    )


def _name_places(
    labels: DimensionLabels,
    places: dict[int, CodedPlace],
    known: dict[str, KnownCode],
    *,
    goes_by_names: bool,
) -> dict[int, str]:
    """Find the name of each place's level, and rename the levels that have a later name."""
    level_names = labels.dimension.names()
    levels = {fold(name): level for level, name in enumerate(level_names, 1)}
    namesakes = Counter(fold(place.names[-1]) for place in places.values())
    taken = {known[place.code].level for place in places.values() if place.code in known}
    if not goes_by_names:
        taken |= {each.level for each in known.values()}
    names, renamed = {}, []
    for code, place in places.items():
        latest, before = place.names[-1], known.get(place.code)
        by_name = [levels.get(fold(name)) for name in reversed(place.names)]
        free = [level for level in by_name if level and level not in taken]
        level = before.level if before else None
        if not before and free and namesakes[fold(latest)] == 1:
            level = free[0]
        if level is None:
            is_shared = namesakes[fold(latest)] > 1 or fold(latest) in levels
            names[code] = f"{latest} ({place.code})" if is_shared else latest
            renamed += [(place.names[0], names[code])] if len(place.names) > 1 else []
            continue
        taken.add(level)
        is_newer = not before or (
            place.period >= before.period and fold(latest) != fold(before.name)
        )
        if is_newer and fold(latest) not in levels and namesakes[fold(latest)] == 1:
            renamed.append((level_names[level - 1], latest))
            level_names[level - 1] = latest
        names[code] = level_names[level - 1]
    if level_names != labels.dimension.names():
        count = labels.dimension.count  # Hidden levels stay so.
        labels.dimension = replace(labels.dimension.with_names(level_names), count=count)
    if renamed:
        note = plural(
            len(renamed),
            "{old!r} is now {new!r}: they have one code.",
            "{count:,} places have new names under their old codes: {old!r} is now {new!r}.",
            old=renamed[0][0],
            new=renamed[0][1],
        )
        labels.notes.append(note)
    return names
