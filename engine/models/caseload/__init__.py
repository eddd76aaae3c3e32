"""The `caseload` model: a clinic programme's clients, visits, sessions, staff and supplies."""

from engine.models.caseload.caseload import CASELOAD

MODULES = (CASELOAD,)
