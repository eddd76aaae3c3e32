"""The `step` model: enrolment by grade, from repetition, dropout and entry rates."""

from engine.modules.step.cohort import COHORT
from engine.modules.step.cost import COST
from engine.modules.step.edproj import EDPROJ
from engine.modules.step.estimate import ESTIMATE
from engine.modules.step.projrate import PROJRATE

MODULES = (ESTIMATE, PROJRATE, EDPROJ, COHORT, COST)
