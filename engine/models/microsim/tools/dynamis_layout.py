"""Where each variable stands in a parameter file of DYNAMIS-POP 3.06.

The file does not hold the sizes of its dimensions. These are those of the imaginary country that
comes with the program (Spielauer, github.com/Spielauer/dynamis-pop).
"""

from collections.abc import Sequence
from typing import NamedTuple

from labels.dimension import FEMALE, MALE

REGIONS = ("Far-West", "West", "Central", "Capital", "East")
DISTRICTS = {  # Each with its region.
    **{f"Far-West-{part}": 1 for part in ("Mountains", "Hills", "Lowlands")},
    **{f"West-{part}": 2 for part in ("Mountains", "Hills", "Lowlands")},
    **{f"Central-{part}": 3 for part in ("Mountains", "Hills", "Lowlands")},
    **{"East-Mountains": 5, "Capital": 4, "East-Lowlands": 5},
}
ETHNICITIES = tuple(f"Ethnicity {number}" for number in range(10))
VACCINATION_GROUPS = (0, 4, 2, 0, 1, 3, 4, 5, 6, 6)  # Those ten share seven odds ratios.

RANGES = {
    "SIM_YEAR_RANGE": range(2000, 2151),
    "CHILD_MORTALITY_YEARS": range(2005, 2151),
    "YOB_UNION": range(1951, 2038),
    "YOB_EDUC_TRANS1": range(1988, 2051),
    "YOB_EDUC_TRANS2": range(1984, 2051),
    "AGE_RANGE": range(101),
    "FERTILE_AGE_RANGE": range(12, 50),
    "EDUC_ONE_ENTRY_AGE": range(5, 9),
    "EDUC_ONE_GRADE": range(1, 7),
    "EDUC_TWO_GRADE": range(1, 7),
}
_THREE = range(1, 4)
FIXED: dict[str, Sequence[int]] = {
    "SEX": (FEMALE, MALE),
    "AGE_MIG": range(0, 65, 5),
    "CHILD_MORTALITY_AGE": range(5),
    "PARITY_RANGE1": range(1, 16),
    "PARITY_RANGE2": range(2, 16),
    "HIGHER_BIRTHS_PARA": range(11),
    "CHILD_MORTALITY_GROUP": range(9),
    **dict.fromkeys(("EDUC_ONE_LEVEL", "EDUC1_GROUP", "BIRTH1_GROUP", "UNION1_GROUP"), _THREE),
    **dict.fromkeys(("UNION1_PARA", "HCI_COEF"), _THREE),
    **dict.fromkeys(("EVER_UNION", "GOT_PRENAT_CARE", "SCHOOL_INFRA"), (1, 2)),
    **dict.fromkeys(("SCHOOL_QUALITY_PARA", "PRE_SCHOOL_PARA"), (1, 2)),
    **dict.fromkeys(("EDUC_ONE_GEO", "EDUC_ONE_GROUP", "EDUC_TWO_GEO", "EDUC_TWO_GROUP"), (1,)),
}

_SWITCH = {"TRUE": "yes", "FALSE": "no"}
OPTIONS = {
    "FertilityModel": (
        "fertility",
        {
            "FEM_BASE": "macro",
            "FEM_DETAIL": "micro",
            "FEM_ALIGNED_TOTAL": "aligned",
            "FEM_ALIGNED_AGE": "aligned-age",
        },
    ),
    "MortalityModel": (
        "child_mortality",
        {
            "MOM_BASE": "off",
            "MOM_DETAIL": "unaligned",
            "MOM_ALIGNED_MACRO_TRENDS": "aligned",
            "MOM_ALIGNED_MICRO_TRENDS": "aligned-trend",
        },
    ),
    "Educ1Model": (
        "education",
        {"E1M_BASE": "base", "E1M_REFINED_ALIGNALL": "aligned", "E1M_REFINED_ALIGNONCE": "once"},
    ),
    "ModelImmigrationFromScratch": ("immigration", _SWITCH),
    "ModelEmigration": ("emigration", _SWITCH),
    "ModelMigration": ("moves", _SWITCH),
}


class Some(NamedTuple):
    """Positions along one of their axes, as levels of one of our dimensions."""

    dimension: str
    positions: Sequence[int | None]  # None is a level that they leave out.
    levels: Sequence[int] = ()  # By default 1, 2 and so on.
    left_out: float = 1


class Place(NamedTuple):
    """Each of the parameter's axes is one of our dimensions, one position, or `Some`."""

    parameter: str
    theirs: tuple[str, ...]
    axes: tuple[str | int | Some, ...]


def terms(regions: int, ethnicities: int) -> dict[str, Sequence[int]]:
    """The axes that list the terms of a regression."""
    groups = max(_vaccination_groups(ethnicities)) + 1
    return {"PRENATCARE_PARA": range(6 + regions), "VACCINATION_PARA": range(6 + regions + groups)}


def places(districts: int, regions: int, ethnicities: int, fertile: range) -> dict[str, Place]:
    found: dict[str, Place] = {}

    def parameter(name: str, theirs: str, **variables: tuple[str | int | Some, ...]) -> None:
        for variable, axes in variables.items():
            found[variable] = Place(name, tuple(theirs.split()), axes)

    def against_first(dimension: str, second: int, count: int) -> Some:
        return Some(dimension, [None, *range(second, second + count - 1)])

    def cohorts(second: int) -> Some:
        positions = [None, second, second, second + 1, second + 1, second + 2]
        return Some("BORN", positions, (1969, 1970, 1974, 1975, 1979, 1980))

    years, ages = "SIM_YEAR_RANGE", range(10, 50)
    mothers = Some("FERTAGE", [fertile.index(a) if a in fertile else None for a in ages], ages, 0)
    parameter("TotalFertilityRate", years, TFR=("PERIOD",))
    parameter("SexRatio", years, SEXRATIO=("PERIOD",))
    parameter("AgeSpecificFertility", f"FERTILE_AGE_RANGE {years}", FERTDIST=(mothers, "PERIOD"))
    parameter(
        "FirstBirthRates",
        "BIRTH1_GROUP EVER_UNION FERTILE_AGE_RANGE BIRTH1_LOC",
        FIRSTBIRTH=("EDUC", "UNION", mothers, "REGION"),
    )
    parameter(
        "HigherOrderBirthsPara",
        "HIGHER_BIRTHS_PARA PARITY_RANGE2",
        NEXTBIRTH=(Some("SPACING", range(6)), "NEXTORDER"),
        NEXTAGE=(Some("LATEAGE", range(6, 9)), "NEXTORDER"),
        NEXTEDUC=(against_first("EDUC", 9, 3), "NEXTORDER"),
    )
    parameter("BirthTrends", f"PARITY_RANGE1 {years}", BIRTHTREND=("ORDER", "PERIOD"))
    parameter("MortalityTable", "AGE_RANGE SEX", HAZARD=("AGE", "SEX"))
    parameter("LifeExpectancy", f"{years} SEX", LEXP=("PERIOD", "SEX"))
    child = "CHILD_MORTALITY_AGE"
    parameter("ChildMortalityBaseRisk", f"{child} SEX", CHILDBASE=("CHILDAGE", "SEX"))
    parameter(
        "ChildMortalityTrend", f"{child} CHILD_MORTALITY_YEARS", CHILDTREND=("CHILDAGE", "PERIOD")
    )
    parameter(  # Their nine groups run from the oldest and best schooled mothers down.
        "ChildMortalityRelativeRisks",
        f"{child} CHILD_MORTALITY_GROUP",
        CHILDRISK=("CHILDAGE", Some("MOTHAGE MOTHEDUC", range(8, -1, -1), _THREE)),
    )
    parameter(
        "Union1ParametersCMN",
        "UNION1_GROUP YOB_UNION UNION1_PARA",
        MARFIRST=("EDUC", "BORN", 0),
        MARMEAN=("EDUC", "BORN", 1),
        MAREVER=("EDUC", "BORN", 2),
    )

    movers, by_district = "SEX AGE_MIG GEO_NAT", ("SEX", "MIGAGE", "DISTRICT")
    parameter("NumberImmigrantsFromScratch", f"{years} SEX", IMMTOTAL=("PERIOD", "SEX"))
    parameter("AgeImmigrantsScratch", "SEX AGE_RANGE", IMMAGE=("SEX", "AGE"))
    parameter("ImmiScratchDestination", movers, IMMDEST=by_district)
    parameter(
        "EthnicityImmigrantsScratch", "SEX GEO_NAT ETHNICITY", IMMETH=("SEX", "DISTRICT", "ETHNIC")
    )
    parameter("EmigrationRatesDistrict", movers, EMIGRISK=by_district)
    parameter("MigrationProbability", movers, MOVEPROB=by_district)
    parameter(
        "MigrationDestination",
        "SEX GEO_NAT AGE_MIG GEO_NAT",
        MOVEDEST=("SEX", "DISTRICT", "MIGAGE", "DEST"),
    )
    parameter(
        "EthnicTransmission", "SEX ETHNICITY ETHNICITY", ETHTRANS=("SEX", "MOTHETH", "ETHNIC")
    )

    at_home, abroad = ("SEX", "BORN", Some("DISTRICT", range(districts))), ("SEX", "BORN", -1)
    parameter("EducTrans1", "SEX YOB_EDUC_TRANS1 GEO", ENTERPROB=at_home, ENTERABROAD=abroad)
    parameter("EducTrans2", "SEX YOB_EDUC_TRANS2 GEO", GRADPROB=at_home, GRADABROAD=abroad)
    parameter("Educ1StartOdds", "EDUC1_GROUP SEX", ENTERODDS=("MOTHEDUC", "SEX"))
    parameter("Educ1GradOdds", "EDUC1_GROUP SEX", GRADODDS=("MOTHEDUC", "SEX"))
    parameter("Educ1FirstCohortRefinedModel", "", REFINEDFROM=())
    parameter("StartSchoolOneYear", "", SCHSTART=())
    parameter("EndSchoolOneYear", "", SCHEND=())
    primary = "EDUC_ONE_GEO EDUC_ONE_GROUP"
    by_cohort = f"{primary} YOB_EDUC_TRANS2"
    parameter(
        "EducOneEntryAge", f"{by_cohort} EDUC_ONE_ENTRY_AGE", ENTRYAGE=(0, 0, "BORN", "ENTAGE")
    )
    parameter(
        "EducOneDropoutGrade", f"{by_cohort} EDUC_ONE_GRADE", DROPGRADE=(0, 0, "BORN", "GRADE")
    )
    parameter("SchoolOneRepetitionRate", f"{primary} {years}", REPEATRT=(0, 0, "PERIOD"))
    parameter("SchoolOneInterruptionRate", f"{primary} {years}", PAUSERT=(0, 0, "PERIOD"))
    parameter(
        "Educ1Infrastructure",
        f"SCHOOL_INFRA GEO_NAT {years}",
        PTR=(0, "DISTRICT", "PERIOD"),
        PCR=(1, "DISTRICT", "PERIOD"),
    )
    parameter(
        "PreSchoolAttendance",
        f"SEX REGION_NAT {years} PRE_SCHOOL_PARA",
        PRESCHOOL=("SEX", "REGION", "PERIOD", 0),
        PRESCHOOL2=("SEX", "REGION", "PERIOD", 1),
    )
    secondary = f"EDUC_TWO_GEO EDUC_TWO_GROUP EDUC_TWO_GRADE {years}"
    by_grade = (0, 0, "SECGRADE", "PERIOD")
    parameter("Educ2PeriodSuccess", secondary, SECPASS=by_grade)
    parameter("Educ2DirectProgressionIntake", secondary, SECNEXT=by_grade)
    parameter("Educ2DelayedProgressionIntake", secondary, SECLATENEXT=by_grade)
    parameter("Educ2DirectRepetitionIntake", secondary, SECREPEAT=by_grade)
    parameter("Educ2DelayedRepetitionIntake", secondary, SECLATEREPEAT=by_grade)
    parameter("Educ2AllowedDelays", "", SECDELAYS=())

    parameter(
        "PreNatalCareOdds",
        f"{years} PRENATCARE_PARA",
        CAREODDS=("PERIOD", 0),
        CAREEDUC=("PERIOD", against_first("MOTHEDUC", 1, 3)),
        CAREREG=("PERIOD", against_first("REGION", 3, regions)),
        CAREBORN=("PERIOD", cohorts(-4)),
        CAREYOUNG=("PERIOD", -1),
    )
    groups = [2 + regions + group if group else None for group in _vaccination_groups(ethnicities)]
    parameter(
        "ChildVaccinationOdds",
        f"GOT_PRENAT_CARE {years} VACCINATION_PARA",
        VACCODDS=("CARE", "PERIOD", 0),
        VACCBOY=("CARE", "PERIOD", 1),
        VACCEDUC=("CARE", "PERIOD", against_first("MOTHEDUC", 2, 3)),
        VACCREG=("CARE", "PERIOD", against_first("REGION", 4, regions)),
        VACCETH=("CARE", "PERIOD", Some("ETHNIC", groups)),
        VACCBORN=("CARE", "PERIOD", cohorts(-4)),
        VACCYOUNG=("CARE", "PERIOD", -1),
    )
    parameter(
        "ProportionStunting",
        "SEX REGION_NAT EDUC_ONE_LEVEL",
        STUNTING=("SEX", "REGION", "MOTHEDUC"),
    )
    parameter(
        "SchoolQuality",
        "REGION_NAT SCHOOL_QUALITY_PARA",
        QUALITY=("REGION", 0),
        QUALITYSD=("REGION", 1),
    )
    parameter("HCICoefficients", "HCI_COEF", RETSCHOOL=(0,), RETADULT=(1,), RETSTUNT=(2,))
    return found


def _vaccination_groups(ethnicities: int) -> Sequence[int]:
    return VACCINATION_GROUPS if ethnicities == len(ETHNICITIES) else range(ethnicities)
