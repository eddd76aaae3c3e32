"""Every module there is. A model's TOML file lists the ones that it runs."""

from engine.modules.declaration import Module
from engine.modules.step.cohort import COHORT
from engine.modules.step.edproj import EDPROJ
from engine.modules.step.estimate import ESTIMATE
from engine.modules.step.projrate import PROJRATE
from engine.store.model import Model

MODULES = {module.name: module for module in (ESTIMATE, PROJRATE, EDPROJ, COHORT)}


def modules_of(model: Model) -> dict[str, Module]:
    """In the order in which they run."""
    return {name: MODULES[name] for name in model.modules}
