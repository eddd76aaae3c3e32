"""Messages for a label that does not fit a dimension.

Each gives the cause and the next step. It has no last stop, as the caller goes on with it.
"""

from collections.abc import Sequence

from labels import Dimension
from labels.messages import listing, say, sentences
from labels.text import excerpt

MOST_NAMED = 5  # Any further new levels are only counted.


def unrecognised(dimension: Dimension, text: str) -> str:
    """Say that a text is no level, with an example of one for this kind of dimension."""
    cause = say(
        "{text!r} is no level of {dimension}.", text=excerpt(text), dimension=dimension.name
    )
    match dimension.kind:
        case "time" if dimension.monthly:
            advice = "Give a month such as 2021-03 or Mar 2021"
        case "time":
            advice = "Give a year such as 2021 or 2021/22"
        case "age" if dimension.increment == 1:
            advice = "Give one age, such as 7, and no group of ages"
        case "age":
            advice = say(
                "Give a group of ages such as {ages}", ages=dimension.label(dimension.start)
            )
        case "sex":
            advice = "Give Male, Female or Both sexes"
        case _:
            advice = say("Give a number such as {number}", number=max(dimension.start, 1))
    return sentences(cause, advice)


def month_among_years(dimension: Dimension, text: str) -> str:
    return say(
        "{text!r} is a month, and {dimension} is in years. Give years, or change its step to month",
        text=excerpt(text),
        dimension=dimension.name,
    )


def not_a_fixed_level(dimension: Dimension, text: str) -> str:
    return say(
        "{dimension} has no level {text!r}; it has {levels}. Give one of those",
        dimension=dimension.name,
        text=text,
        levels=dimension.outline(),
    )


def new_levels_not_allowed(dimension: Dimension, texts: Sequence[str]) -> str:
    quoted = [repr(text) for text in texts[:MOST_NAMED]]
    if len(texts) > MOST_NAMED:
        return say(
            "{dimension} has no level {texts} or {count:,} more; it has {levels}. "
            "Correct it, or allow new levels (--add-levels)",
            dimension=dimension.name,
            texts=", ".join(quoted),
            count=len(texts) - MOST_NAMED,
            levels=dimension.outline(),
        )
    return say(
        "{dimension} has no level {texts}; it has {levels}. "
        "Correct it, or allow new levels (--add-levels)",
        dimension=dimension.name,
        texts=listing(quoted, "or"),
        levels=dimension.outline(),
    )


def total_beside_sexes(text: str) -> str:
    return say(
        "{text!r} stands beside figures by sex. Keep either Male and Female, or "
        "both sexes together",
        text=text,
    )


def other_sexes_entered(dimension: Dimension, text: str) -> str:
    return say(
        "{dimension} has no level {text!r}, because this file's figures are for {sexes}. "
        "Give them so, add them up with --sum, or use a new file",
        dimension=dimension.name,
        text=text,
        sexes=listing(dimension.label(level) for level in dimension.levels),
    )


def sexes_set_apart(dimension: Dimension, text: str) -> str:
    return say(
        "{dimension} has no level {text!r}, because it was set to {sexes}. "
        "Give the figures so, or first set the dimension {dimension} to 1 level",
        dimension=dimension.name,
        text=text,
        sexes=listing(dimension.label(level) for level in dimension.levels),
    )
