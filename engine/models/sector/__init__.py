"""The `sector` model: every level of a school system, with its teachers, rooms and budget."""

from engine.models.sector.finance import FINANCE
from engine.models.sector.pupils import PUPILS
from engine.models.sector.resources import RESOURCES

MODULES = (PUPILS, RESOURCES, FINANCE)
