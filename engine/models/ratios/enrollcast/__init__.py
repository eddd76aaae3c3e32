"""Grade progression ratios on pandas frames, with the arguments of the R package enrollcast."""

from engine.models.ratios.enrollcast.matrix import projection_matrix
from engine.models.ratios.enrollcast.projecting import project_enrollment
from engine.models.ratios.enrollcast.ratios import progression_ratios
from engine.models.ratios.enrollcast.swing import swing_schedule

__all__ = ["progression_ratios", "project_enrollment", "projection_matrix", "swing_schedule"]
