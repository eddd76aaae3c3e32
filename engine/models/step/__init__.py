"""The `step` model: enrolment by grade, from repetition, dropout and entry rates."""

from engine.models.step.cohort import COHORT
from engine.models.step.cost import COST
from engine.models.step.edproj import EDPROJ
from engine.models.step.estimate import ESTIMATE
from engine.models.step.projrate import PROJRATE

MODULES = (ESTIMATE, PROJRATE, EDPROJ, COHORT, COST)
