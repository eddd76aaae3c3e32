"""The columns of figures: which levels their headings give, and which of them are wanted."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.importing.choices import HEADINGS, SKIP, Choices, Doubt, quoted
from engine.importing.layout.columns import Column, Facet, is_range
from engine.importing.layout.headings import Heading, matching, read_headings, totals_among
from engine.importing.meaning.lexicon import Label, Lexicon, Role
from engine.refusal import Refusal
from labels import Dimension
from labels.recognition import Span
from labels.words import spaced

LEAST_PARTS = 3  # With two, a third column is their sum too often by chance or by definition.


class Across(NamedTuple):
    columns: list[Column]  # The totals too.
    details: list[Column]
    facets: dict[str, Facet]
    taken: set[str]  # Those of --only that chose columns.


class Chooser:
    def __init__(
        self, lexicon: Lexicon, choices: Choices, mapped: Mapping[str, str], place: str, hints: str
    ) -> None:
        """`hints` are the spaced words around the table that may name a dimension."""
        self._lexicon, self._choices, self._place, self._hints = lexicon, choices, place, hints
        self._mapped = {name for name, where in mapped.items() if where.lower() == HEADINGS}
        self._taken: set[str] = set()

    def choose(self, columns: Sequence[Column], dimensions: Sequence[Dimension]) -> Across:
        pool = self._pool(read_headings(columns, dimensions, self._lexicon), dimensions)
        self._bare_numbers(pool, dimensions)
        labelled = [heading for heading in pool if heading.labels]
        if (
            len(labelled) == 1
            and labelled[0].column.title.isalpha()
            and len(labelled[0].column.title) == 1
        ):
            labelled[0].labels.clear()  # A lone "f" is more likely a name for the values.
        for dimension in dimensions:
            if dimension.kind == "named":
                self._names(pool, dimension)
        details = self._one_series(_most_detailed(pool), dimensions)
        self._check_gaps(pool, details)
        names = list(details[0].labels)
        chosen = details + totals_among(pool, details, self._lexicon) if names else details
        chosen.sort(key=lambda heading: heading.column.index)
        codes = np.arange(len(chosen), dtype=np.int32)
        facets = {
            name: Facet(HEADINGS, "the headings", [h.labels[name] for h in chosen], codes, True)
            for name in names
        }
        return Across([h.column for h in chosen], [h.column for h in details], facets, self._taken)

    def _pool(self, headings: list[Heading], dimensions: Sequence[Dimension]) -> list[Heading]:
        """The columns that could hold the variable."""
        lexicon, variable = self._lexicon, self._lexicon.variable
        if (value := self._choices.value) is not None:
            if found := matching(headings, value):
                return [h for h in found if not h.column.is_text] or found
            offers = [h.column.title for h in headings if not h.column.is_text]
            message = (
                f"{self._place}: there is no column {value!r}. Choose {quoted(offers, 'or', 12)}."
            )
            raise Doubt(message, "value", offers)
        headings = [h for h in headings if SKIP not in h.rests]
        plain = [h for h in headings if not h.labels]
        if named := [
            h
            for h in plain
            if lexicon.is_only(h.words, "value") or h.words == spaced(variable.name)
        ]:
            return named
        tests: tuple[Callable[[Heading], object], ...] = (
            lambda h: variable.is_text or not h.column.is_text or (h.labels and not h.words),
            lambda h: h.labels or not lexicon.is_heading(h.column.heading),
            lambda h: h.labels or not self._is_code(h.words),
            lambda h: h.column.title,
            lambda h: (
                h.labels
                or h.words.isdigit()
                or not h.column.is_empty
                or any(lexicon.is_level(d, h.column.heading) for d in dimensions)
            ),
            lambda h: not (variable.is_count and lexicon.has(h.words, "percent")),
        )
        for test in tests:
            headings = [heading for heading in headings if test(heading)] or headings
        if not headings:
            raise Refusal(
                f"{self._place}: no column is left for the values of {variable.name}. Add one."
            )
        return headings

    def _is_code(self, words: str) -> bool:
        lexicon = self._lexicon
        if lexicon.has(words, "measure", "total") or lexicon.is_only(words, "count", "filler"):
            return False
        return lexicon.has(words, "code") and not lexicon.starts(words, "count")

    def _bare_numbers(self, pool: list[Heading], dimensions: Sequence[Dimension]) -> None:
        """Headings such as 1, 2, 3 are for the grades or ages that nothing else gives."""
        lexicon = self._lexicon
        for tier in reversed(range(len(pool[0].rests))):
            words = {h: lexicon.without(h.rests[tier], "measure") for h in pool}
            if any(d.name in self._mapped for d in dimensions if d.kind in ("numbered", "age")):
                words = {h: " ".join(filter(str.isdecimal, w.split())) for h, w in words.items()}
            bare = {
                h: int(w)
                for h, w in words.items()
                if w.removeprefix("-").isdecimal() and len(w) < 4
            }
            found = [
                d
                for d in dimensions
                if d.kind in ("numbered", "age")
                and bare
                and not any(d.name in h.labels for h in bare)
            ]
            ranks = {dimension: self._claim(dimension, bare, pool) for dimension in found}
            found = [dimension for dimension in found if ranks[dimension] == max(ranks.values())]
            if len(found) > 1:
                raise Doubt(
                    f"{self._place}: the numbers in the headings could be {found[0].name} or "
                    f"{found[1].name}. Say which, as with --map {found[0].name}={HEADINGS}.",
                    "columns",
                    [HEADINGS],
                    found[0].name,
                )
            for heading, level in bare.items() if found else ():
                heading.labels[found[0].name] = Label(
                    heading.column.tiers[tier], Span(level, level)
                )
                heading.rests[tier] = " ".join(
                    w for w in heading.rests[tier].split() if w != words[heading]
                )

    def _claim(
        self, dimension: Dimension, bare: Mapping[Heading, int], pool: list[Heading]
    ) -> list[bool]:
        """The reasons to take bare numbers for a dimension, the best first."""
        name = dimension.name
        return [
            name in self._mapped,
            any(name in heading.labels for heading in pool),
            any(self._lexicon.has(heading.words, name) for heading in bare),
            all(dimension.lowest <= level <= dimension.highest for level in bare.values()),
            self._lexicon.has(self._hints, name),
        ]

    def _names(self, pool: list[Heading], dimension: Dimension) -> None:
        """Headings are names only on some evidence, since they might be other measures."""
        lexicon = self._lexicon
        for tier in range(len(pool[0].rests)):
            texts = {h: text for h in pool if (text := h.written(tier))}
            known = {text for text in set(texts.values()) if lexicon.is_level(dimension, text)}
            names = {text for text in texts.values() if lexicon.role(text) == Role.LEVEL}
            above = " ".join(" ".join(h.rests[:tier]) for h in texts)
            is_likely = lexicon.could_be_names(dimension, texts.values()) and (
                lexicon.has(f"{above} {self._hints}".strip(), dimension.name) or _add_up(texts)
            )
            is_mapped = dimension.name in self._mapped and (
                len(names) > 1 or tier == len(pool[0].rests) - 1
            )
            if is_mapped or is_likely or (known and 2 * len(known) >= len(names)):
                for heading, text in texts.items():
                    if (
                        is_mapped
                        or text in known
                        or lexicon.role(text)
                        or not lexicon.has(heading.rests[tier], "measure", "percent")
                    ):
                        heading.labels[dimension.name], heading.rests[tier] = Label(text), ""
                return

    def _one_series(self, details: list[Heading], dimensions: Sequence[Dimension]) -> list[Heading]:
        """Where columns give the same cells, the words that tell them apart are a choice."""
        lexicon, value = self._lexicon, self._choices.value
        if self._choices.sum and (self._mapped or (value and is_range(value))):
            return [h for h in details if not lexicon.has(h.words, "total")] or details
        for tier in range(len(details[0].rests)):
            counts = Counter(heading.key for heading in details)
            rivals = {h.rests[tier] for h in details if counts[h.key] > 1}
            measures = {
                frozenset(lexicon.among(h.rests[tier], "measure", "percent")) for h in details
            }
            if len(rivals) > 1 or len(measures - {frozenset()}) > 1:
                details = self._preferred(details, tier, dimensions)
        return details

    def _preferred(
        self, details: list[Heading], tier: int, dimensions: Sequence[Dimension]
    ) -> list[Heading]:
        lexicon, variable = self._lexicon, self._lexicon.variable
        for item in self._choices.only:
            if found := matching(details, item.removeprefix(f"{HEADINGS}=")):
                self._taken.add(item)
                details = found
        details = [h for h in details if lexicon.is_variable(h.rests[tier])] or details
        if variable.is_rate and details[0].labels:
            details = [h for h in details if lexicon.has(h.words, "percent")] or details
        offers = list(dict.fromkeys(h.written(tier) or h.column.title for h in details))
        if len({heading.rests[tier] for heading in details}) == 1:
            return details
        kinds = ("numbered", "age") if all(any(map(str.isdigit, text)) for text in offers) else ()
        spare = [
            d.name
            for d in dimensions
            if d.kind in (*kinds, "named") and d.name not in details[0].labels
        ]
        advice = f" If they are levels, use --map {spare[0]}={HEADINGS}." if spare else ""
        are_parts = not any(lexicon.has(h.rests[tier], "total", "measure") for h in details)
        if variable.is_count and details[0].labels and are_parts:
            letters = f"{details[0].column.letter}:{details[-1].column.letter}"
            advice += f" To add them up, use --value {letters} --sum."
        raise Doubt(
            f"{self._place}: cannot tell which of {quoted(offers, 'or', 8)} holds {variable.name}. "
            f"Choose with --value COLUMN. Name a dimension's column with --map DIM=COLUMN.{advice}",
            "value",
            offers,
        )

    def _check_gaps(self, pool: list[Heading], details: list[Heading]) -> None:
        """Between Second and Fourth, a heading that is not understood is no column to pass over."""
        for before, heading, after in zip(pool, pool[1:], pool[2:], strict=False):
            if heading in details or before not in details or after not in details:
                continue
            for name in before.labels.keys() - heading.labels.keys():
                low, high, text = (
                    before.labels[name].span,
                    after.labels[name].span,
                    heading.column.heading,
                )
                if low and high and high.first - low.last == 2 and not self._lexicon.role(text):
                    raise Doubt(
                        f"{self._place}, column {heading.column.letter}: {text!r} is no level of "
                        f"{name}. Correct it, or say what it means with --label "
                        f"{text + '=LEVEL'!r}, where LEVEL may be total or {SKIP}.",
                        "labels",
                        about=text,
                    )


def _most_detailed(pool: list[Heading]) -> list[Heading]:
    groups: dict[frozenset[str], list[Heading]] = {}
    for heading in pool:
        groups.setdefault(frozenset(heading.labels), []).append(heading)

    def detail(names: frozenset[str]) -> tuple[int, int]:
        return len({heading.key for heading in groups[names]}), len(names)

    return groups[max(groups, key=detail)]


def _add_up(texts: Mapping[Heading, str]) -> bool:
    """Whether the columns under one of the texts are the sum of all the others."""
    sums = dict.fromkeys(texts.values(), 0.0)
    for heading, text in texts.items():
        sums[text] += float(heading.figures.sum())
    *parts, whole = sorted(sums.values())
    return len(parts) >= LEAST_PARTS and abs(sum(parts) - whole) < whole / 1000
