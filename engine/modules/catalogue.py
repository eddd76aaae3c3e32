"""Finding a model's code: the package of its name here, loaded only when a file needs it.

The package lists its modules as MODULES, and may list TOOLS.
"""

from importlib import import_module

from engine.modules.declaration import Module, Tool
from engine.store.model import Model


def modules_of(model: Model) -> dict[str, Module]:
    """In the order in which they run."""
    declared = {module.name: module for module in import_module(_package(model)).MODULES}
    return {name: declared[name] for name in model.modules}


def tools_of(model: Model) -> dict[str, Tool]:
    return {tool.name: tool for tool in getattr(import_module(_package(model)), "TOOLS", ())}


def _package(model: Model) -> str:
    return f"{__package__}.{model.name}"
