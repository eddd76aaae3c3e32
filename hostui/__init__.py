"""School enrolment projections: the STEP models under the Host shell.

    import hostui

    with hostui.new("example.host", sample=True) as file:
        file.run(until=2035)
        print(file.table("PROJECTION"))

The names below are the whole public interface. docs/python.md describes them.
"""

import os
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.models.ratios.enrollcast import (
        progression_ratios,
        project_enrollment,
        projection_matrix,
        swing_schedule,
    )
    from hostui.api import (
        BackTest,
        Doubt,
        Explanation,
        File,
        Graph,
        Refusal,
        Report,
        Table,
        configure,
        delete,
        new,
        open,
        restore,
    )

__all__ = [
    "BackTest",
    "Doubt",
    "Explanation",
    "File",
    "Graph",
    "Refusal",
    "Report",
    "Table",
    "configure",
    "delete",
    "new",
    "open",
    "progression_ratios",
    "project_enrollment",
    "projection_matrix",
    "restore",
    "swing_schedule",
]


def _refuse_namesakes() -> None:
    """Name a user's file that Python would run in place of one of our other packages."""
    for name, its_module in (("engine", "refusal.py"), ("labels", "recognition.py")):
        if not (spec := find_spec(name)):
            continue
        path = next(iter(spec.submodule_search_locations or ()), str(spec.origin))
        if not os.path.isfile(os.path.join(path, its_module)):
            message = (  # `say` is in one of those packages.
                "{path} has the name of a part of hostui, {name}, and Python would load it in that "
                "part's place. Rename it, or work in another folder."
            )
            raise ImportError(message.format(path=path, name=name), name=name)


_refuse_namesakes()


def __getattr__(name: str) -> object:
    """Load the engine on first use, so that the command line can set numpy up before it loads."""
    if name not in __all__:
        raise AttributeError(f"module 'hostui' has no attribute {name!r}")
    from hostui import api

    if name in api.__all__:
        return getattr(api, name)
    from engine.models.ratios import enrollcast  # It loads pandas.

    return getattr(enrollcast, name)


def __dir__() -> list[str]:
    return __all__
