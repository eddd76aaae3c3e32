"""Everything that a file and its libraries hold, to be found by a word."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.reports.library import KINDS, defined, reports
from engine.reports.reference import about_option
from engine.running.batch import options_of
from engine.running.catalogue import modules_of
from engine.running.option_views import views_of
from engine.running.tools import tools_of
from engine.store.projection import Projection
from labels import fold


class Topic(NamedTuple):
    """Something that a search can find, such as a variable, a table or an option."""

    kind: str
    name: str
    description: str
    more: str = ""  # Searched too.

    def matches(self, words: str) -> bool:
        """Tell whether each of the words is somewhere in the topic, in any letter case."""
        text = fold(" ".join(self))
        return all(word in text for word in fold(words).split())


def topics(file: Projection) -> list[Topic]:
    """List a file's variables, tables, graphs, reports, modules, options and tools."""
    return list(_topics(file))


def _topics(file: Projection) -> Iterator[Topic]:
    model = file.model
    for name, variable in file.variables.items():
        yield Topic("variable", name, variable.description, variable.help)
    for kind in KINDS:
        for name, definition in defined(model.name, kind).items():
            more = " ".join((*definition.variables, *definition.notes))
            yield Topic(kind, name, definition.title, more)
    for name, report in reports(file).items():
        yield Topic("report", name, report.title)
    for name, module in modules_of(model).items():
        yield Topic("module", name, module.purpose)
    views = views_of(model).values()
    for key, option in options_of(file).items():
        other_names = [view.name for view in views if view.option == key]
        yield Topic("option", key, option.question, " ".join(about_option(option) + other_names))
    for name, tool in tools_of(model).items():
        yield Topic("tool", name, tool.purpose)
