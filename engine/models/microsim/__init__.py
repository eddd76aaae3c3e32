"""The `microsim` model: population, schooling and child health, simulated person by person."""

from engine.models.microsim.declaration import MICROSIM

MODULES = (MICROSIM,)
