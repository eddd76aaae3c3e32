"""The question of which columns hold the variable, where several give the same cells."""

from collections.abc import Sequence

from engine.importing.choices import HEADINGS, quoted
from engine.importing.layout.headings import ColumnHeading
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.measures import is_other_measure, is_own_measure
from engine.importing.questions import Answer, Doubt, answer, ask
from labels import Dimension
from labels.messages import say

LONGEST_LETTERS_FOR_SEX = 2


def which_column(
    rivals: list[ColumnHeading],
    tier: int,
    dimensions: Sequence[Dimension],
    request: ImportRequest,
    place: str,
) -> Doubt:
    """Ask which columns hold the variable. They may also be levels, or parts to add up.

    `dimensions` are those that may run across the top.
    """
    lexicon, variable = request.lexicon, request.variable
    by_text: dict[str, ColumnHeading] = {}
    for heading in rivals:
        by_text.setdefault(heading.as_written(tier) or heading.column.title, heading)
    message = say(
        "{place}: cannot tell which of {columns} holds {variable}. Choose with --value COLUMN.",
        place=place,
        columns=quoted(list(by_text), "or", most=8),
        variable=variable.name,
    )

    def unlikelihood(text: str) -> tuple[bool, bool, bool, bool]:
        column = by_text[text].column
        holds_levels = any(
            all(lexicon.is_level(dimension, label) for label in column.texts[:20])
            for dimension in dimensions
        )
        is_total = lexicon.has(by_text[text].tier_words[tier], "total")
        is_own = is_own_measure(text, lexicon)
        return is_other_measure(text, lexicon), holds_levels, not is_own, not is_total

    one_of_them = [answer("", value=text) for text in sorted(by_text, key=unlikelihood)]
    spare = [dimension for dimension in dimensions if dimension.name not in rivals[0].labels]
    numbered, named = [], []
    for dimension in spare:
        as_levels = answer("they are its levels", columns={dimension.name: HEADINGS})
        if dimension.kind == "named":
            named.append(as_levels)
        elif dimension.kind == "sex":
            numbered += _as_sexes(dimension, list(by_text), request)
        elif dimension.kind != "time" and all(any(map(str.isdigit, text)) for text in by_text):
            numbered.append(as_levels)
    are_parts = not any(
        lexicon.has(heading.tier_words[tier], "total", "measure") for heading in rivals
    )
    if variable.is_count and are_parts:
        letters = f"{rivals[0].column.letter}:{rivals[-1].column.letter}"
        named.append(answer("add them up", value=letters, sum=True))
    return ask(message, *numbered, *one_of_them, *named)


def _as_sexes(dimension: Dimension, texts: list[str], request: ImportRequest) -> list[Answer]:
    """Offer to read two headings as boys and girls, or one beside a total as either."""
    lexicon = request.lexicon
    totals = [text for text in texts if lexicon.has(text.lower(), "total", "measure")]
    unknown = [f"{dimension.name}:{text}" for text in texts if text not in totals]
    are_short = all(len(text) <= LONGEST_LETTERS_FOR_SEX for text in texts if text not in totals)
    if not are_short or len(unknown) not in (1, 2):
        return []
    return [
        answer("", labels=dict(zip(unknown, sexes[-len(unknown) :], strict=True)))
        for sexes in (("Male", "Female"), ("Female", "Male"))
    ]
