"""The files here are never edited, so they import parts of the engine by the names of their day.

The engine is no public interface, and its parts may move. Each old name is pointed at its new home.
"""

import sys
from importlib import import_module

MOVED = {
    "engine.exchange.tools": "engine.running.tools",
    "engine.modules.batch": "engine.running.batch",
    "engine.modules.catalogue": "engine.running.catalogue",
}

for old, new in MOVED.items():
    sys.modules[old] = import_module(new)
