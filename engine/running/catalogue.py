"""Finding a model's code by the model's name. Each part is loaded only when it is needed.

The package engine.models.NAME lists its modules as MODULES. It may also have these parts:

    checks        find_suspect_cells(counts): what looks wrong in the entered figures
    backtest      set_up_backtest(batch): its history, and a forecast for each of its methods
    explanations  EQUATIONS: by module and variable, how a cell is worked out
    tools         TOOLS: what it does on request, outside a run
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Literal

from engine.running.declaration import Module
from engine.store.model import Model

Part = Literal["checks", "backtest", "explanations", "tools"]


def modules_of(model: Model) -> dict[str, Module]:
    """Load a model's modules, in the order in which they run."""
    package = import_module(f"engine.models.{model.name}")
    declared = {module.name: module for module in package.MODULES}
    return {name: declared[name] for name in model.modules}


def model_part(model_name: str, part: Part) -> ModuleType | None:
    """Load one part of a model, if it has that part."""
    name = f"engine.models.{model_name}.{part}"
    return import_module(name) if find_spec(name) else None
