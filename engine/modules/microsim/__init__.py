"""The `microsim` model: population, schooling and child health, simulated person by person."""

from engine.modules.microsim.declaration import MICROSIM

MODULES = (MICROSIM,)
