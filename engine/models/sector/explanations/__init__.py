"""How each cell of the `sector` model is worked out."""

from engine.evidence.explain.explained_cell import Equations
from engine.models.sector.explanations import finance, pupils, resources

EQUATIONS: Equations = {
    "PUPILS": pupils.BY_VARIABLE,
    "RESOURCES": resources.BY_VARIABLE,
    "FINANCE": finance.BY_VARIABLE,
}
