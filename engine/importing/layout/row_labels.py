"""The columns of labels beside the figures, and which dimension each is."""

from collections.abc import Collection, Mapping, Sequence
from itertools import permutations

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import PLACES, Doubt, quoted
from engine.importing.layout.columns import Column, Facet, called
from engine.importing.meaning.content import EMPTY, NUMBER
from engine.importing.meaning.lexicon import A_TOTAL, Label, Lexicon, Naming, Role
from engine.importing.source.cells import Codes, in_order
from labels import Dimension
from labels.words import spaced

SAMPLE = 200
MOST_PHRASES = 3000
LIKELY_YEARS = (1900, 2100)


class Stubs:
    def __init__(self, columns: list[Column], lexicon: Lexicon, place: str) -> None:
        self._all, self._lexicon, self._place = columns, lexicon, place
        self.free = list(columns)
        self.facets: dict[str, Facet] = {}
        self.indicators: list[Facet] = []

    def claim_mapped(self, mapped: Mapping[str, str]) -> None:
        for name, heading in mapped.items():
            if heading.lower() in PLACES and not called(self._all, heading):
                continue
            parts = [heading] if called(self._all, heading) else heading.split("+")
            columns = [self._one(name, part) for part in parts]
            self.facets[name] = _side_by_side([self.labelled(column) for column in columns])
            self.free = [column for column in self.free if column not in columns]

    def claim(self, dimensions: Sequence[Dimension]) -> None:
        """By their headings and by what they hold, the surest first."""
        wanted = [d for d in dimensions if d.name not in self.facets]
        for dimension in wanted:
            if not self._has_finer(dimension):
                self._by_heading(dimension, Naming.NAME, sure=True)
        for dimension in self._left(wanted, numeric=True):
            self._by_heading(dimension, Naming.NEARLY, sure=False)
        for column in [column for column in self.free if column.is_text]:
            self._nested(column, self._left(wanted))
        for dimension in self._left(wanted, numeric=True):
            self._by_content(dimension)
        for dimension in self._left(wanted, numeric=False):
            self._names(dimension)
        for column in [column for column in self.free if column.is_text]:
            self._phrases(column, self._left(wanted, numeric=True))
        for dimension in self._left(wanted, numeric=True):
            self._by_heading(dimension, Naming.WORD, sure=True)

    def claim_leftovers(self, dimensions: Sequence[Dimension], figures: Collection[Column]) -> None:
        """Columns before the figures that nothing explains, for dimensions that nothing gives."""
        lexicon, first = self._lexicon, min(column.index for column in figures)
        for dimension in self._left(dimensions):
            before = [c for c in self.free if c.index < first and len(c.texts) > 1]
            if dimension.kind == "named":
                kinds = ("indicator", "category", "heading", "note", "measure")
                before = [c for c in before if not lexicon.has(spaced(c.heading), *kinds)]
                found = [
                    column
                    for column in before
                    if (column.is_text or self._is_code(column))
                    and (dimension.count > 1 or lexicon.could_be_names(dimension, column.texts[:5]))
                ]
                found = found if not dimension.fixed else []
            else:
                found = [c for c in before if not c.heading and self._fits(dimension, c)]
                found = found if dimension.count > 1 and dimension.kind != "sex" else []
            if found:
                self._take(dimension, max(found, key=lambda c: (len(c.texts), c.is_text)))

    def labelled(self, column: Column) -> Facet:
        """A column's labels, with those written once for a block carried down it."""
        facet = column.facet
        if not column.counts[EMPTY]:
            return facet
        blank = np.array([not label.text for label in facet.labels])[facet.codes]
        totals = np.zeros(len(blank), bool)
        followed = np.zeros(len(blank), bool)
        for other in self._all:
            if other.index < column.index and (other.is_text or other.index < 3):
                roles = [self._lexicon.role(label.text) for label in other.facet.labels]
                totals |= np.isin(roles, (Role.TOTAL, Role.MAYBE))[other.facet.codes]
            elif other.index > column.index and self._is_stub(other):
                followed |= other.content.kinds[other.codes] != EMPTY
        codes = facet.codes
        repeats = (codes[1:] == codes[:-1]) & ~blank[1:]
        if not repeats.any() and 5 * blank.sum() >= len(blank):
            codes = np.where(followed, _carried(codes, ~blank), codes)
            totals &= ~followed
        codes = np.where(blank & totals, len(facet.labels), codes)
        return facet._replace(labels=[*facet.labels, A_TOTAL], codes=codes.astype(np.int32))

    def _is_code(self, column: Column) -> bool:
        """Numbers that only count the rows are none."""
        is_serial = (np.diff(column.content.roughly[column.codes]) == 1).all()
        return self._lexicon.is_only(spaced(column.heading), "code") and not is_serial

    def _is_stub(self, column: Column) -> bool:
        lexicon, heading = self._lexicon, column.heading
        return column.is_text or (
            lexicon.is_heading(heading) and not lexicon.has(spaced(heading), "value")
        )

    def _left(
        self, dimensions: Sequence[Dimension], numeric: bool | None = None
    ) -> list[Dimension]:
        left = [d for d in dimensions if d.name not in self.facets]
        return left if numeric is None else [d for d in left if (d.kind != "named") == numeric]

    def _one(self, name: str, heading: str) -> Column:
        found = called(self._all, heading)
        if len(found) == 1 or (found and all((c.codes == found[0].codes).all() for c in found)):
            return found[0]
        offers = [column.letter if found else column.name for column in found or self._all]
        cause = "are several columns" if found else "is no column"
        message = f"{self._place}: there {cause} {heading!r}. Choose {quoted(offers, 'or', 12)}."
        raise Doubt(message, "columns", offers, name)

    def _take(self, dimension: Dimension, column: Column) -> None:
        self.facets[dimension.name] = self.labelled(column)
        self.free.remove(column)

    def _fits(self, dimension: Dimension, column: Column) -> bool:
        """Whether most of a column's labels are levels."""
        lexicon = self._lexicon
        texts = [text for text in column.texts[:SAMPLE] if lexicon.role(text) == Role.LEVEL]
        reader = lexicon.recognisers[dimension.name].among(texts)
        return 2 * sum(lexicon.is_level(dimension, text, reader) for text in texts) > len(texts)

    def _has_finer(self, dimension: Dimension) -> bool:
        """Whether a column headed Region stands beside one of its districts or schools."""
        namings = {column: self._lexicon.naming(dimension, column.heading) for column in self.free}
        sizes = [(len(c.texts), naming) for c, naming in namings.items() if naming >= Naming.NEARLY]
        return dimension.name == "REGION" and bool(sizes) and max(sizes)[1] < Naming.NAME

    def _by_heading(self, dimension: Dimension, least: Naming, *, sure: bool) -> None:
        named = [c for c in self.free if self._lexicon.naming(dimension, c.heading) >= least]
        found = [c for c in named if not c.is_empty and (sure or self._fits(dimension, c))]
        if len(found) > 1:
            exact = [c for c in found if self._lexicon.naming(dimension, c.heading) >= Naming.WORD]
            found = exact or found
        self._take_one(dimension, found)

    def _by_content(self, dimension: Dimension) -> None:
        lexicon, found = self._lexicon, []
        for column in self.free:
            words = spaced(column.heading)
            if lexicon.has(words, "stamp", "note", "indicator") or column.is_empty:
                continue
            if column.is_text:
                is_early = any(not c.is_text for c in self.free if c.index > column.index)
                found += [column] * (is_early and self._fits(dimension, column))
            elif dimension.kind == "time" and not found and self._holds_years(column):
                found.append(column)
        self._take_one(dimension, found)

    def _holds_years(self, column: Column) -> bool:
        lexicon, words = self._lexicon, spaced(column.title)
        numeric = [c for c in self.free if not c.is_text]
        if column is not numeric[0] or len(numeric) < 2 or words.isdigit():
            return False
        has_level = lexicon.mentions([[words]], lexicon.dimensions)[0]
        if has_level or lexicon.has(words, "measure", "value", "code", "total", "heading"):
            return False
        numbers = column.content.roughly[column.codes[column.content.kinds[column.codes] == NUMBER]]
        return bool(numbers.size and (numbers.clip(*LIKELY_YEARS).round() == numbers).all())

    def _take_one(self, dimension: Dimension, found: list[Column]) -> None:
        """Several columns will do only if they say the same."""

        def meaning(column: Column) -> list[object]:
            spans = [
                self._lexicon.span(dimension, each.text) or each for each in column.facet.labels
            ]
            return [spans, column.facet.codes.tobytes()]

        if any(meaning(column) != meaning(found[0]) for column in found[1:]):
            names = [column.name for column in found]
            names = names if len(set(names)) == len(names) else [c.letter for c in found]
            raise Doubt(
                f"{self._place}: the columns {quoted(names)} could each be {dimension.name}. "
                f"Choose one with --map {dimension.name}=COLUMN, or one table with --cells.",
                "columns",
                names,
                dimension.name,
            )
        if found:
            self._take(dimension, found[0])
            self.free = [column for column in self.free if column not in found]

    def _names(self, dimension: Dimension) -> None:
        """The column that has the file's names, or else the finest. A name beats an equal code."""
        lexicon, ranks = self._lexicon, {}
        for column in self.free:
            naming, words = lexicon.naming(dimension, column.heading), spaced(column.heading)
            is_label = column.is_text or naming >= Naming.NEARLY or lexicon.has(words, "code")
            is_other = naming < Naming.WORD and lexicon.has(words, "category", "indicator")
            if column.is_empty or not is_label or is_other:
                continue
            texts = [text for text in column.texts if lexicon.role(text) != Role.TOTAL]
            units = ("measure", "count", "percent", "thousands")
            if texts and all(lexicon.is_only(spaced(text), *units) for text in texts):
                continue  # "Unit" may head a school, or "Number".
            known = sum(lexicon.is_level(dimension, text) for text in texts[:SAMPLE])
            is_known = 2 * known > min(len(texts), SAMPLE)
            if (
                naming >= Naming.NEARLY
                or (naming and column.is_text)
                or is_known
                or (naming and lexicon.has(words, "code"))
            ):
                length = sum(map(len, texts)) / (len(texts) or 1)
                ranks[column] = is_known, len(texts), column.is_text, length
        if ranks:
            self._take(dimension, max(ranks, key=ranks.__getitem__))

    def _phrases(self, column: Column, dimensions: list[Dimension]) -> None:
        """Labels such as "Enrolment in grade 1, female", which give several dimensions."""
        facet = self.labelled(column)
        if not dimensions or len(facet.labels) > MOST_PHRASES:
            return
        rests = [[spaced(label.text)] for label in facet.labels]
        spans = self._lexicon.mentions(rests, dimensions)
        given = [
            d for d in dimensions if len({each[d.name] for each in spans if d.name in each}) > 1
        ]
        if given:  # Girls alone are given beside both sexes.
            given += [
                d
                for d in dimensions
                if d.kind == "sex" and d not in given and any(d.name in s for s in spans)
            ]
        kept = [self._lexicon.without(rest, "total", "filler") for (rest,) in rests]
        mentioning = [words for words, each in zip(kept, spans, strict=True) if each]
        if (
            not given
            or 2 * len(mentioning) <= len(column.texts)
            or 2 * len(set(mentioning)) > len(mentioning)
        ):
            return
        for dimension in given:
            labels = [
                Label(
                    label.text,
                    each.get(dimension.name),
                    Role.TOTAL
                    if dimension.name not in each and (words in mentioning)
                    else Role.LEVEL,
                )
                for label, each, words in zip(facet.labels, spans, kept, strict=True)
            ]
            self.facets[dimension.name] = facet._replace(labels=labels)
        rest = [Label(words) for words in kept]
        self.indicators.append(facet._replace(labels=rest, must_choose=True))
        self.free.remove(column)

    def _nested(self, column: Column, dimensions: list[Dimension]) -> None:
        """One column in which a row for the whole, such as Boys, heads the rows of its parts."""
        lexicon, facet = self._lexicon, column.facet
        top = [facet.labels[code].text for code in facet.codes[:SAMPLE].tolist()]
        top = [text for text in top if text and lexicon.role(text) != Role.TOTAL]
        opens_with_total = lexicon.role(facet.labels[0].text) == Role.TOTAL
        for outer, inner in permutations(dimensions, 2):
            parts = [inner.kind != "named" and lexicon.is_level(inner, text) for text in top]
            heads = [at for at, is_part in enumerate(parts[:-1]) if not is_part]
            if len(heads) < 2 or (heads[0] and not opens_with_total):
                continue
            recur = all(parts[at + 1] for at in heads) and top.count(top[heads[0] + 1]) > 1
            are_levels = outer.kind == "named" or all(
                lexicon.is_level(outer, top[at]) for at in heads
            )
            if recur and are_levels:
                is_part = np.array([lexicon.is_level(inner, each.text) for each in facet.labels])
                in_part, labels = is_part[facet.codes], [*facet.labels, A_TOTAL]
                codes = np.where(in_part, facet.codes, len(facet.labels)).astype(np.int32)
                self.facets[outer.name] = facet._replace(codes=_carried(facet.codes, ~in_part))
                self.facets[inner.name] = facet._replace(labels=labels, codes=codes)
                self.free.remove(column)
                return


def _carried(codes: Codes, given: Mask) -> Codes:
    return codes[np.maximum.accumulate(np.where(given, np.arange(len(codes)), 0))]


def _side_by_side(facets: list[Facet]) -> Facet:
    """Labels such as "North / Hill School", where a school's own name is not enough."""
    joined, *others = facets
    for facet in others:
        pairs, which = np.unique(
            joined.codes.astype(np.int64) * len(facet.labels) + facet.codes, return_inverse=True
        )
        order, codes = in_order(which)
        labels = []
        for pair in pairs[order].tolist():
            first, second = divmod(pair, len(facet.labels))
            left, right = joined.labels[first], facet.labels[second]
            text = f"{left.text} / {right.text}" if right.text else ""
            labels.append(Label(text, None, right.role))
        where = f"{joined.where} and {facet.where}"
        joined = Facet(f"{joined.name}+{facet.name}", where, labels, codes)
    return joined
