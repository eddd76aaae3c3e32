"""The `pop` model: population by sex and single year of age, from a census."""

from engine.models.pop.int5to1 import INT5TO1
from engine.models.pop.projection import POP

MODULES = (INT5TO1, POP)
