"""The dimensions that a table does not give, and the question of where they are."""

import re

from engine.importing.choices import SECTIONS, SHEETS, Choices
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.sections import SEXES
from engine.importing.layout.table_layout import TableLayout
from engine.importing.meaning.parsed_cells import NUMBER
from engine.importing.questions import Answer, Doubt, answer, ask
from engine.store.school_levels import GRADE, LEVEL
from labels import Dimension
from labels.messages import say

_YEAR = re.compile("(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")


def lacking_dimensions(layout: TableLayout, request: ImportRequest) -> list[Dimension]:
    """Find the dimensions that need a level, and have none."""
    given = {*layout.labellings, *request.given_levels}
    if request.lexicon.has_grades_in_levels and GRADE in given and LEVEL not in request.mapped:
        given.add(LEVEL)  # The grades may be numbered right through.
    return [
        dimension
        for dimension in request.lexicon.dimensions
        if dimension.name not in given and (dimension.count > 1 or dimension.name in request.mapped)
    ]


def no_column_for(dimension: Dimension, layout: TableLayout, request: ImportRequest) -> Doubt:
    """Ask where a dimension is."""
    message = say(
        "{source} has no column for {dimension}, which has the levels {levels}. Name its column "
        "with --map {dimension}=COLUMN, or one level with --at {dimension}=LEVEL.",
        source=request.source.title(layout.table.sheet),
        dimension=dimension.name,
        levels=request.lexicon.in_file(dimension).outline(),
    )
    name = dimension.name
    mapped = Choices(columns={word: "" for word in request.choices.columns if word.upper() == name})
    levels = [each._replace(drops=mapped) for each in _one_level(dimension, request)]
    return ask(message, *_places_for(dimension, layout, request), *levels)


def _places_for(dimension: Dimension, layout: TableLayout, request: ImportRequest) -> list[Answer]:
    """Offer the columns, sections and sheets whose labels could be a dimension's."""
    lexicon, name = request.lexicon, dimension.name
    with_levels, with_words = [], []
    for column in layout.unused_columns:
        texts = column.texts
        offer = answer(", ".join(texts[:3]), columns={name: column.name})
        if 2 * sum(lexicon.is_level(dimension, text) for text in texts) > len(texts):
            with_levels.append(offer)
        elif 1 < len(texts) <= dimension.maximum and not column.counts[NUMBER]:
            with_words.append(offer)
    for labelling in layout.other_labellings:
        if labelling.name == SECTIONS and len(texts := labelling.compacted().texts) > 1:
            with_words.append(answer(", ".join(texts[:3]), columns={name: SECTIONS}))
    if len(request.source.sheets) > 1:
        sheet_names = [sheet.name for sheet in request.source.sheets]
        with_words.append(answer(", ".join(sheet_names[:3]), columns={name: SHEETS}))
    return with_levels + (with_words if dimension.kind != "time" else [])


def _one_level(dimension: Dimension, request: ImportRequest) -> list[Answer]:
    """Offer the levels that all of a source could be for."""
    name = dimension.name
    if dimension.kind == "sex":
        return [answer("", at={name: sex}) for sex in SEXES]
    years = _YEAR.findall(request.source.name) if dimension.kind == "time" else []
    typed = Answer(
        "all of it is for one level, which you give",
        Choices(at={name: "LEVEL"}),
        blank="LEVEL",
        example=str(dimension.key(request.lexicon.in_file(dimension).start)),
    )
    return [*(answer("as in the file's name", at={name: year}) for year in years[:1]), typed]
