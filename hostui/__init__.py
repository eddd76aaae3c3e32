"""School enrolment projections: the STEP models under the Host shell.

    import hostui

    with hostui.new("example.host", sample=True) as file:
        file.run(until=2035)
        print(file.table("PROJECTION"))

The names below are the whole public interface. docs/python.md describes them.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hostui.api import (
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
    "File",
    "Graph",
    "Refusal",
    "Report",
    "Table",
    "configure",
    "delete",
    "new",
    "open",
    "restore",
]


def __getattr__(name: str) -> object:
    """Load the engine on first use, so that the command line can set numpy up before it loads."""
    if name not in __all__:
        raise AttributeError(f"module 'hostui' has no attribute {name!r}")
    from hostui import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
