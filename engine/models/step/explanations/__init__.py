"""How each cell of the `step` model is worked out."""

from engine.models.step.explanations.flows import EQUATIONS

__all__ = ["EQUATIONS"]
