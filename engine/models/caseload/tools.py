"""What the `caseload` model does on request."""

from engine.models.caseload.factors import FACTORS

TOOLS = (FACTORS,)
