"""The warnings that stand against a brief, and the options that it rests on."""

import re
from collections.abc import Mapping, Sequence

from engine.reports.brief.series import Reader
from engine.running.batch import Batch, options_of
from engine.running.options import Choice
from engine.running.outcome import standing_warnings
from engine.running.run_warning import RunWarning
from engine.store.projection import Projection
from labels.messages import say
from labels.text import shorten

USUAL_WARNING = 150  # Characters. Whole sentences are kept until there are so many.
LONGEST_WARNING = 300


def warnings_of(readers: Mapping[str, Reader], dimension: str) -> list[RunWarning]:
    """List the files' warnings, most harmful first. One that not all have names its file."""
    by_file = {
        name: [
            each
            for each in standing_warnings(reader.file)
            if _is_about(each, dimension, reader.levels)
        ]
        for name, reader in readers.items()
    }
    pairs = [(name, warning) for name, own in by_file.items() for warning in own]
    texts = []
    for name, warning in sorted(pairs, key=lambda pair: pair[1].harm):
        text = _opening(warning)
        if not all(warning in own for own in by_file.values()):
            text = say("{file}: {note}", file=name, note=text)
        texts.append(RunWarning(text, warning.harm))
    return list(dict.fromkeys(texts))


def _is_about(warning: RunWarning, dimension: str, levels: Sequence[int]) -> bool:
    """Tell whether a warning may bear on these places. It does unless all its cells are others'."""
    cells = warning.cells
    if not levels or not cells or dimension not in cells.dimensions:
        return True
    axis = cells.dimensions.index(dimension)
    return cells.total > len(cells.levels) or any(cell[axis] in levels for cell in cells.levels)


def _opening(warning: str) -> str:
    ends = [stop.end() for stop in re.finditer(r"[.?](?= |$)", warning)]
    end = next((at for at in ends if at >= USUAL_WARNING), len(warning))
    if end > LONGEST_WARNING:
        end = max((at for at in ends if at <= LONGEST_WARNING), default=end)
    return shorten(warning[:end], LONGEST_WARNING)


def option_lines(file: Projection, labels: Mapping[str, str]) -> list[str]:
    """Say what the answers to these options mean."""
    batch, options = Batch.of(file), options_of(file)
    lines = []
    for key, label in labels.items():
        option, answer = options[key], batch.answer(key)
        if answer is not None:
            meaning = (
                option.choices[str(answer)] if isinstance(option, Choice) else option.show(answer)
            )
            lines.append(say("{label}: {meaning}.", label=label, meaning=meaning.rstrip(".")))
    return lines
