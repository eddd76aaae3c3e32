"""The `demand` model: public school places, from births, deaths and coverage."""

from engine.models.demand.demand import DEMAND
from engine.models.demand.vital import VITAL

MODULES = (VITAL, DEMAND)
