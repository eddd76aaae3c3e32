"""The flags that matched nothing in a source. The user is told, since they expected otherwise."""

from engine.importing.choices import ROWS, Choices
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.report import UrgentNote
from labels import fold
from labels.messages import say


def warn_of_needless_choices(
    entries: Entries, request: ImportRequest, *, has_added: bool, has_new_levels: bool
) -> list[str]:
    """Name each choice that had no effect, unless it was only remembered."""
    choices, variable = request.choices, request.variable
    columns = {fold(labelling.name) for labelling in entries.other_labellings} | {ROWS}
    needless = Choices(
        labels=request.lexicon.relabelling.unmet(),
        sum=choices.sum and not has_added,
        sum_over=[name for name in choices.sum_over if not has_added or fold(name) not in columns],
        add_levels=choices.add_levels and not has_new_levels,
        decimal=choices.decimal if variable.is_text else None,
        rates=None if variable.is_rate else choices.rates,
        scale=choices.scale if variable.is_text else None,
        encoding=None if entries.source.is_text_file else choices.encoding,
    )
    if flags := needless.without(choices.remembered or Choices()).as_flags():
        return [
            UrgentNote(say("Warning: {flags} matched nothing, and had no effect.", flags=flags))
        ]
    return []
