"""Finding a model's code: the package of its name here, loaded only when a file needs it.

The package lists its modules as MODULES.
"""

from importlib import import_module

from engine.modules.declaration import Module
from engine.store.model import Model


def modules_of(model: Model) -> dict[str, Module]:
    """In the order in which they run."""
    declared = {
        module.name: module for module in import_module(f"{__package__}.{model.name}").MODULES
    }
    return {name: declared[name] for name in model.modules}
