"""Grade progression ratios on pandas frames, with the arguments of the R package enrollcast."""

from hostui.api.progression.projecting import project_enrollment, swing_schedule
from hostui.api.progression.ratios import progression_ratios, projection_matrix

__all__ = ["progression_ratios", "project_enrollment", "projection_matrix", "swing_schedule"]
