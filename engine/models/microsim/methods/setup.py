"""What a replicate is given: the rates of every process, and the counts that are wanted."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.arrays import Array
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.child_mortality import ChildMortality
from engine.models.microsim.methods.education import Education
from engine.models.microsim.methods.fertility import Fertility
from engine.models.microsim.methods.health import Immunisation
from engine.models.microsim.methods.human_capital import HumanCapital
from engine.models.microsim.methods.immigration import Immigration
from engine.models.microsim.methods.marriage import Marriage
from engine.models.microsim.methods.migration import InternalMigration
from engine.models.microsim.methods.people import Column
from engine.models.microsim.methods.school import SchoolSystem
from engine.models.microsim.methods.starting_population import StartingPopulation


@dataclass(frozen=True)
class Setup:
    """All that a replicate needs. A process that is None is left out."""

    seed: int
    persons: int  # Simulated at the start.
    real_persons: float  # Those whom they stand for.
    regions: Column  # Each district's.
    start: StartingPopulation
    mortality: Array  # Hazards by year, sex and age.
    neonatal_share: Array  # The share of the hazard at age 0 that falls at birth, by year and sex.
    fertility: Fertility
    ethnicity: Categorical  # A child's, by its sex and its mother's ethnicity.
    count_shapes: Mapping[str, tuple[int, ...]]
    child_mortality: ChildMortality | None
    marriage: Marriage | None
    immigration: Immigration | None
    emigration: Array | None  # Hazards by district, sex and age group.
    moves: InternalMigration | None
    education: Education | None
    school: SchoolSystem | None
    immunisation: Immunisation | None
    stunting: Array | None  # Shares by region, sex and mother's education.
    human_capital: HumanCapital | None

    @property
    def years(self) -> int:
        """How many are simulated. The rates of death and schooling may cover more."""
        return len(self.fertility.share_of_boys)
