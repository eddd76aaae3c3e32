"""BATCHOPT, and the other names that stand for options, as tables."""

from collections.abc import Mapping

import numpy as np

from engine.reports.table import Axis, Heading, Table
from engine.running import batch
from engine.running.option_views import views_of
from engine.store.projection import Projection
from engine.store.variable import Variable


def options_table(file: Projection, name: str) -> Table | None:
    """Tabulate the options that a name stands for. Return None for any other name."""
    name = name.upper()
    if view := views_of(file.model).get(name):
        return _answers_table(file, name, view.description, {view.option or name: view.shown(file)})
    if name == batch.NAME:
        return _answers_table(file, name, batch.DESCRIPTION, batch.Batch.of(file).shown())
    return None


def _answers_table(file: Projection, name: str, title: str, answers: Mapping[str, str]) -> Table:
    """Make a row for each option. A table holds numbers, so each answer is given one."""
    texts = {float(number): answer for number, answer in enumerate(answers.values())}
    return Table(
        name=name,
        title=title,
        source=file.path.name,
        notes=(),
        out_of_date="",
        variables=[Variable(name, title, type="string")],
        page_axes=[],
        row_axes=[Axis("OPTION", "Option", [Heading(option, option) for option in answers])],
        column_axes=[],
        values=np.array(list(texts)),
        projected=np.zeros(len(texts), bool),
        decimals=None,
        texts=texts,
    )
