"""BATCHOPT, and the other names that stand for options, as tables."""

import numpy as np

from engine.reports.table import Axis, Heading, Table
from engine.running import batch
from engine.running.option_views import views_of
from engine.store.projection import Projection
from engine.store.variable import Variable


def options_table(file: Projection, name: str) -> Table | None:
    name = name.upper()
    if view := views_of(file.model).get(name):
        title, answers = view.description, {view.option or name: view.shown(file)}
    elif name == batch.NAME:
        title, answers = batch.DESCRIPTION, batch.Batch.of(file).shown()
    else:
        return None
    rows = Axis("OPTION", "Option", [Heading(key, key) for key in answers])
    keys = np.arange(len(answers), dtype=float)
    texts = dict(zip(keys.tolist(), answers.values(), strict=True))
    variable = Variable(name, title, type="string")
    return Table(
        name, title, file.path.name, (), "", [variable], [], [rows], [], keys, keys < 0, None, texts
    )
