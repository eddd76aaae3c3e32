"""The `caseload` model: a clinic programme's clients, visits, sessions, staff and supplies."""

from engine.modules.caseload.caseload import CASELOAD
from engine.modules.caseload.factors import FACTORS

MODULES = (CASELOAD,)
TOOLS = (FACTORS,)
