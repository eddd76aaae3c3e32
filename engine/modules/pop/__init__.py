"""The `pop` model: population by sex and single year of age, from a census."""

from engine.modules.pop.int5to1 import INT5TO1
from engine.modules.pop.projection import POP
from engine.modules.pop.tools import TOOLS

__all__ = ["MODULES", "TOOLS"]

MODULES = (INT5TO1, POP)
