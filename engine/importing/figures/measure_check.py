"""Whether the figures count what the variable does, as far as the words around them tell."""

from engine.importing.choices import LONGEST_QUOTED
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.measures import is_other_measure, is_own_measure
from engine.importing.questions import answer, ask
from engine.importing.report import UrgentNote
from labels.messages import say, sentences


def check_measure(entries: Entries, request: ImportRequest) -> list[str]:
    """Ask if the figures are called something else, or only warn if the user chose them."""
    lexicon, choices, variable = request.lexicon, request.choices, request.variable
    headings = [column.title for layout in entries.layouts for column in layout.details]
    indicators = [
        text
        for labelling in entries.other_labellings
        if labelling.must_choose
        for text in entries.by_entry(labelling).texts
    ]
    titles = [text for layout in entries.layouts for text in layout.titles]
    sheet_names = [layout.table.sheet.name for layout in entries.layouts]
    # The words nearest to the figures decide.
    for texts in (headings, indicators, titles, sheet_names):
        distinct = dict.fromkeys(texts)
        if any(is_own_measure(text, lexicon) for text in distinct):
            break
        if not (others := [text for text in distinct if is_other_measure(text, lexicon)]):
            continue
        problem = say(
            "{source}: the figures are called {text!r}, and {variable} is {description!r}.",
            source=entries.source.name,
            text=others[0][:LONGEST_QUOTED],
            variable=variable.name,
            description=variable.description,
        )
        if choices.value or (choices.only and texts is not headings):
            return [UrgentNote(problem)]
        advice = (
            "Import them into another variable, or if they belong here, name them with --value."
        )
        columns = entries.layouts[0].columns
        first, last = columns[0].letter, columns[-1].letter
        name = f"{first}:{last}" if len(columns) > 1 else columns[0].name
        raise ask(sentences(problem, advice), answer("they belong here", value=name))
    return []
