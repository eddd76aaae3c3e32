"""Everything that a file and its libraries hold, to be found by a word."""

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
    kind: str
    name: str
    description: str
    more: str = ""  # Searched too.

    def matches(self, words: str) -> bool:
        text = fold(" ".join(self))
        return all(word in text for word in fold(words).split())


def topics(file: Projection) -> list[Topic]:
    model = file.model
    return [
        *(Topic("variable", name, v.description, v.help) for name, v in file.variables.items()),
        *(
            Topic(kind, name, each.title, " ".join((*each.variables, *each.notes)))
            for kind in KINDS
            for name, each in defined(model.name, kind).items()
        ),
        *(Topic("report", name, each.title) for name, each in reports(file).items()),
        *(Topic("module", name, each.purpose) for name, each in modules_of(model).items()),
        *(
            Topic(
                "option",
                key,
                option.question,
                " ".join(
                    [
                        *about_option(option),
                        *(v.name for v in views_of(model).values() if v.option == key),
                    ]
                ),
            )
            for key, option in options_of(file).items()
        ),
        *(Topic("tool", name, each.purpose) for name, each in tools_of(model).items()),
    ]
