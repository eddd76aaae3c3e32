"""The `ratios` model: enrolment by school and grade, from grade progression ratios."""

from engine.models.ratios.projection import RATIOS

MODULES = (RATIOS,)
