"""The Python interface. Each method does what the command of the same name does."""

from engine.importing.questions import Doubt
from engine.refusal import Refusal
from hostui.api.defining import configure
from hostui.api.evidence import BackTest, Explanation
from hostui.api.file import File, delete, new, open, restore
from hostui.api.printouts import Graph, Report, Table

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
    "restore",
]
