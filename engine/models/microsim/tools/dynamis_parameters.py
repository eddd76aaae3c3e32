"""Where each of our variables stands in a parameter file of DYNAMIS-POP 3.06."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.models.microsim.tools.dynamis_axes import (
    AxisSelection,
    AxisUse,
    relative_to_first,
    selection,
)
from engine.models.microsim.tools.dynamis_dimensions import MOTHER_COHORT_EDGES, vaccination_groups
from engine.models.microsim.tools.entering import LevelsByDimension

YEARS = "SIM_YEAR_RANGE"
OUR_FERTILE_AGES = range(10, 50)


class DynamisParameter(NamedTuple):
    """A parameter, and the variables of ours that it holds."""

    name: str
    dimensions: tuple[str, ...]
    variables: Mapping[str, Sequence[AxisUse]]  # Each has a use for every dimension, in order.


def dynamis_parameters(levels: LevelsByDimension) -> list[DynamisParameter]:
    """List the parameters that the model uses. `levels` are those of DYNAMIS-POP's dimensions."""
    return [
        *_fertility(levels["FERTILE_AGE_RANGE"]),
        *_mortality(),
        *_marriage(),
        *_migration_and_ethnicity(),
        *_primary_outcomes(districts=len(levels["GEO_NAT"])),
        *_primary_and_preschool(),
        *_secondary_school(),
        *_child_health(regions=len(levels["REGION_NAT"]), ethnicities=len(levels["ETHNICITY"])),
        *_human_capital(),
    ]


def _parameter(
    name: str, dimensions: Sequence[str], **variables: Sequence[AxisUse]
) -> DynamisParameter:
    return DynamisParameter(name, tuple(dimensions), variables)


def _fertility(their_ages: Sequence[int]) -> list[DynamisParameter]:
    positions = [their_ages.index(age) if age in their_ages else None for age in OUR_FERTILE_AGES]
    ages = AxisSelection({"FERTAGE": OUR_FERTILE_AGES}, positions, left_out=0)
    return [
        _parameter("TotalFertilityRate", [YEARS], TFR=["PERIOD"]),
        _parameter("SexRatio", [YEARS], SEXRATIO=["PERIOD"]),
        _parameter("AgeSpecificFertility", ["FERTILE_AGE_RANGE", YEARS], FERTDIST=[ages, "PERIOD"]),
        _parameter(
            "FirstBirthRates",
            ["BIRTH1_GROUP", "EVER_UNION", "FERTILE_AGE_RANGE", "BIRTH1_LOC"],
            FIRSTBIRTH=["EDUC", "UNION", ages, "REGION"],
        ),
        _parameter(
            "HigherOrderBirthsPara",
            ["HIGHER_BIRTHS_PARA", "PARITY_RANGE2"],
            NEXTBIRTH=[selection("SPACING", range(6)), "NEXTORDER"],
            NEXTAGE=[selection("LATEAGE", range(6, 9)), "NEXTORDER"],
            NEXTEDUC=[relative_to_first("EDUC", levels=3, start=9), "NEXTORDER"],
        ),
        _parameter("BirthTrends", ["PARITY_RANGE1", YEARS], BIRTHTREND=["ORDER", "PERIOD"]),
    ]


def _mortality() -> list[DynamisParameter]:
    age = "CHILD_MORTALITY_AGE"
    # Their nine groups run from the oldest and best schooled mothers down.
    mothers = AxisSelection({"MOTHAGE": (1, 2, 3), "MOTHEDUC": (1, 2, 3)}, range(8, -1, -1))
    return [
        _parameter("MortalityTable", ["AGE_RANGE", "SEX"], HAZARD=["AGE", "SEX"]),
        _parameter("LifeExpectancy", [YEARS, "SEX"], LEXP=["PERIOD", "SEX"]),
        _parameter("ChildMortalityBaseRisk", [age, "SEX"], CHILDBASE=["CHILDAGE", "SEX"]),
        _parameter(
            "ChildMortalityTrend", [age, "CHILD_MORTALITY_YEARS"], CHILDTREND=["CHILDAGE", "PERIOD"]
        ),
        _parameter(
            "ChildMortalityRelativeRisks",
            [age, "CHILD_MORTALITY_GROUP"],
            CHILDRISK=["CHILDAGE", mothers],
        ),
    ]


def _marriage() -> list[DynamisParameter]:
    return [
        _parameter(
            "Union1ParametersCMN",
            ["UNION1_GROUP", "YOB_UNION", "UNION1_PARA"],
            MARFIRST=["EDUC", "BORN", 0],
            MARMEAN=["EDUC", "BORN", 1],
            MAREVER=["EDUC", "BORN", 2],
        )
    ]


def _migration_and_ethnicity() -> list[DynamisParameter]:
    theirs = ["SEX", "AGE_MIG", "GEO_NAT"]
    ours = ["SEX", "MIGAGE", "DISTRICT"]
    return [
        _parameter("NumberImmigrantsFromScratch", [YEARS, "SEX"], IMMTOTAL=["PERIOD", "SEX"]),
        _parameter("AgeImmigrantsScratch", ["SEX", "AGE_RANGE"], IMMAGE=["SEX", "AGE"]),
        _parameter("ImmiScratchDestination", theirs, IMMDEST=ours),
        _parameter(
            "EthnicityImmigrantsScratch",
            ["SEX", "GEO_NAT", "ETHNICITY"],
            IMMETH=["SEX", "DISTRICT", "ETHNIC"],
        ),
        _parameter("EmigrationRatesDistrict", theirs, EMIGRISK=ours),
        _parameter("MigrationProbability", theirs, MOVEPROB=ours),
        _parameter(
            "MigrationDestination",
            ["SEX", "GEO_NAT", "AGE_MIG", "GEO_NAT"],
            MOVEDEST=["SEX", "DISTRICT", "MIGAGE", "DEST"],
        ),
        _parameter(
            "EthnicTransmission",
            ["SEX", "ETHNICITY", "ETHNICITY"],
            ETHTRANS=["SEX", "MOTHETH", "ETHNIC"],
        ),
    ]


def _primary_outcomes(districts: int) -> list[DynamisParameter]:
    at_home = ("SEX", "BORN", selection("DISTRICT", range(districts)))
    abroad = ("SEX", "BORN", -1)
    return [
        _parameter(
            "EducTrans1", ["SEX", "YOB_EDUC_TRANS1", "GEO"], ENTERPROB=at_home, ENTERABROAD=abroad
        ),
        _parameter(
            "EducTrans2", ["SEX", "YOB_EDUC_TRANS2", "GEO"], GRADPROB=at_home, GRADABROAD=abroad
        ),
        _parameter("Educ1StartOdds", ["EDUC1_GROUP", "SEX"], ENTERODDS=["MOTHEDUC", "SEX"]),
        _parameter("Educ1GradOdds", ["EDUC1_GROUP", "SEX"], GRADODDS=["MOTHEDUC", "SEX"]),
        _parameter("Educ1FirstCohortRefinedModel", [], REFINEDFROM=[]),
    ]


def _primary_and_preschool() -> list[DynamisParameter]:
    groups = ["EDUC_ONE_GEO", "EDUC_ONE_GROUP"]  # Each has one level.
    return [
        _parameter("StartSchoolOneYear", [], SCHSTART=[]),
        _parameter("EndSchoolOneYear", [], SCHEND=[]),
        _parameter(
            "EducOneEntryAge",
            [*groups, "YOB_EDUC_TRANS2", "EDUC_ONE_ENTRY_AGE"],
            ENTRYAGE=[0, 0, "BORN", "ENTAGE"],
        ),
        _parameter(
            "EducOneDropoutGrade",
            [*groups, "YOB_EDUC_TRANS2", "EDUC_ONE_GRADE"],
            DROPGRADE=[0, 0, "BORN", "GRADE"],
        ),
        _parameter("SchoolOneRepetitionRate", [*groups, YEARS], REPEATRT=[0, 0, "PERIOD"]),
        _parameter("SchoolOneInterruptionRate", [*groups, YEARS], PAUSERT=[0, 0, "PERIOD"]),
        _parameter(
            "Educ1Infrastructure",
            ["SCHOOL_INFRA", "GEO_NAT", YEARS],
            PTR=[0, "DISTRICT", "PERIOD"],
            PCR=[1, "DISTRICT", "PERIOD"],
        ),
        _parameter(
            "PreSchoolAttendance",
            ["SEX", "REGION_NAT", YEARS, "PRE_SCHOOL_PARA"],
            PRESCHOOL=["SEX", "REGION", "PERIOD", 0],
            PRESCHOOL2=["SEX", "REGION", "PERIOD", 1],
        ),
    ]


def _secondary_school() -> list[DynamisParameter]:
    theirs = ("EDUC_TWO_GEO", "EDUC_TWO_GROUP", "EDUC_TWO_GRADE", YEARS)
    ours = (0, 0, "SECGRADE", "PERIOD")
    return [
        _parameter("Educ2PeriodSuccess", theirs, SECPASS=ours),
        _parameter("Educ2DirectProgressionIntake", theirs, SECNEXT=ours),
        _parameter("Educ2DelayedProgressionIntake", theirs, SECLATENEXT=ours),
        _parameter("Educ2DirectRepetitionIntake", theirs, SECREPEAT=ours),
        _parameter("Educ2DelayedRepetitionIntake", theirs, SECLATEREPEAT=ours),
        _parameter("Educ2AllowedDelays", [], SECDELAYS=[]),
    ]


def _child_health(regions: int, ethnicities: int) -> list[DynamisParameter]:
    # Both regressions end with three terms for the mother's cohort, and one for her youth.
    cohorts = AxisSelection({"BORN": MOTHER_COHORT_EDGES}, [None, -4, -4, -3, -3, -2])
    # In that of vaccination, the terms of the ethnic groups follow those of the regions.
    last_region = 2 + regions
    ethnic_terms = [
        None if group == 0 else last_region + group for group in vaccination_groups(ethnicities)
    ]
    return [
        _parameter(
            "PreNatalCareOdds",
            [YEARS, "PRENATCARE_PARA"],
            CAREODDS=["PERIOD", 0],
            CAREEDUC=["PERIOD", relative_to_first("MOTHEDUC", levels=3, start=1)],
            CAREREG=["PERIOD", relative_to_first("REGION", levels=regions, start=3)],
            CAREBORN=["PERIOD", cohorts],
            CAREYOUNG=["PERIOD", -1],
        ),
        _parameter(
            "ChildVaccinationOdds",
            ["GOT_PRENAT_CARE", YEARS, "VACCINATION_PARA"],
            VACCODDS=["CARE", "PERIOD", 0],
            VACCBOY=["CARE", "PERIOD", 1],
            VACCEDUC=["CARE", "PERIOD", relative_to_first("MOTHEDUC", levels=3, start=2)],
            VACCREG=["CARE", "PERIOD", relative_to_first("REGION", levels=regions, start=4)],
            VACCETH=["CARE", "PERIOD", selection("ETHNIC", ethnic_terms)],
            VACCBORN=["CARE", "PERIOD", cohorts],
            VACCYOUNG=["CARE", "PERIOD", -1],
        ),
        _parameter(
            "ProportionStunting",
            ["SEX", "REGION_NAT", "EDUC_ONE_LEVEL"],
            STUNTING=["SEX", "REGION", "MOTHEDUC"],
        ),
    ]


def _human_capital() -> list[DynamisParameter]:
    return [
        _parameter(
            "SchoolQuality",
            ["REGION_NAT", "SCHOOL_QUALITY_PARA"],
            QUALITY=["REGION", 0],
            QUALITYSD=["REGION", 1],
        ),
        _parameter("HCICoefficients", ["HCI_COEF"], RETSCHOOL=[0], RETADULT=[1], RETSTUNT=[2]),
    ]
