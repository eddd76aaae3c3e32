"""Grade progression ratios on pandas frames, with the arguments of the R package enrollcast."""

from engine.models.ratios.enrollcast.projecting import project_enrollment, swing_schedule
from engine.models.ratios.enrollcast.ratios import progression_ratios, projection_matrix

__all__ = ["progression_ratios", "project_enrollment", "projection_matrix", "swing_schedule"]
