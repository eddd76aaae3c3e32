"""The Python interface. Each method does what the command of the same name does."""

from engine.refusal import Refusal
from hostui.api.file import File, new, open
from hostui.api.printouts import Graph, Table

__all__ = ["File", "Graph", "Refusal", "Table", "new", "open"]
