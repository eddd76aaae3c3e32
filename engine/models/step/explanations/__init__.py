"""How each cell of the `step` model is worked out."""

from engine.evidence.explain.explained_cell import Equations
from engine.models.step.explanations import cost, edproj, estimate, projrate

EQUATIONS: Equations = {
    "ESTIMATE": estimate.BY_VARIABLE,
    "PROJRATE": projrate.BY_VARIABLE,
    "EDPROJ": edproj.BY_VARIABLE,
    "COST": cost.BY_VARIABLE,
}
