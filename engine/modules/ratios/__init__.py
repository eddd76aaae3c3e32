"""The `ratios` model: enrolment by school and grade, from grade progression ratios."""

from engine.modules.ratios.projection import RATIOS

MODULES = (RATIOS,)
