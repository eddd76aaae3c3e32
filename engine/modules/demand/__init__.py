"""The `demand` model: public school places, from births, deaths and coverage."""

from engine.modules.demand.demand import DEMAND
from engine.modules.demand.vital import VITAL

MODULES = (VITAL, DEMAND)
