"""The inputs of schooling, child health and human capital, as the methods take them."""

import numpy as np

from engine.arrays import Array
from engine.models.microsim.inputs.reader import InputReader
from engine.models.microsim.methods.education import Education
from engine.models.microsim.methods.health import Immunisation, LogisticModel
from engine.models.microsim.methods.human_capital import HumanCapital, Returns
from engine.models.microsim.methods.people import EDUCATION_LEVELS, SEXES
from engine.models.microsim.methods.preschool import Preschool
from engine.models.microsim.methods.primary import Primary
from engine.models.microsim.methods.school import SchoolSystem
from engine.models.microsim.methods.secondary import Secondary
from engine.refusal import Refusal
from labels.messages import say

MOST_YEARS_LATE = 2  # With entry by 8 and six grades, all graduate before 16, as in DYNAMIS-POP.


def education(inputs: InputReader) -> Education:
    first_year = inputs.run.dimensions["PERIOD"].start
    born_here = [inputs.figures("ENTERPROB"), inputs.figures("GRADPROB")]
    born_abroad = [
        inputs.figures("ENTERABROAD", otherwise=np.nan),
        inputs.figures("GRADABROAD", otherwise=np.nan),
    ]
    mode = inputs.run.options["education"]
    if mode == "base":
        odds_ratios = np.ones((len(born_here), SEXES, EDUCATION_LEVELS))
        by_mother_from = first_year
    else:
        odds_ratios = np.stack([inputs.ratios("ENTERODDS"), inputs.ratios("GRADODDS")])
        by_mother_from = int(inputs.figures("REFINEDFROM", otherwise=first_year))
    return Education(
        mode=mode,
        born_here=np.stack(born_here),
        born_abroad=np.stack(born_abroad),
        odds_ratios=odds_ratios,
        by_mother_from=by_mother_from - first_year,
        enters_before=inputs.run.dimensions["ENTAGE"].last + 1,
        graduates_before=_graduates_before(inputs),
    )


def _graduates_before(inputs: InputReader) -> int:
    """Find the age from which nobody in the starting population will still graduate."""
    return inputs.run.dimensions["ENTAGE"].last + inputs.size("GRADE") + MOST_YEARS_LATE


def school_system(inputs: InputReader) -> SchoolSystem:
    for name in ("GRADE", "SECGRADE"):
        if (first := inputs.run.dimensions[name].start) != 1:
            raise Refusal(
                say(
                    "{dimension} starts at {first}. Let it start at 1.", dimension=name, first=first
                )
            )
    return SchoolSystem(
        primary=_primary(inputs),
        secondary=_secondary(inputs) if inputs.run.has("SECPASS") else None,
        opening=float(inputs.figures("SCHSTART")),
        closing=float(inputs.figures("SCHEND")),
        graduates_before=_graduates_before(inputs),
    )


def _primary(inputs: InputReader) -> Primary:
    return Primary(
        grades=inputs.size("GRADE"),
        youngest_entry_age=inputs.run.dimensions["ENTAGE"].start,
        entry_ages=inputs.categorical("ENTRYAGE"),
        dropout_grades=inputs.categorical("DROPGRADE"),
        repetition=inputs.figures("REPEATRT"),
        interruption=inputs.figures("PAUSERT", otherwise=0),
    )


def _secondary(inputs: InputReader) -> Secondary:
    success = inputs.figures("SECPASS")
    direct_intake = [inputs.figures("SECREPEAT"), inputs.figures("SECNEXT")]
    delayed_intake = [
        inputs.figures("SECLATEREPEAT", otherwise=0),
        inputs.figures("SECLATENEXT", otherwise=0),
    ]
    return Secondary(
        success=np.ascontiguousarray(success),
        direct_intake=np.stack(direct_intake),
        delayed_intake=np.stack(delayed_intake),
        most_delays=int(inputs.figures("SECDELAYS")),
    )


def immunisation(inputs: InputReader) -> Immunisation:
    def with_care_axis(by_year: Array) -> Array:
        return by_year[:, None]

    years = inputs.size("PERIOD")
    prenatal_care = LogisticModel(
        constant=with_care_axis(inputs.figures("CAREODDS")),
        boy=with_care_axis(np.ones(years)),
        young_mother=with_care_axis(inputs.ratios("CAREYOUNG")),
        mothers_education=with_care_axis(inputs.ratios("CAREEDUC")),
        mothers_cohort=with_care_axis(inputs.ratios("CAREBORN")),
        region=with_care_axis(inputs.ratios("CAREREG")),
        ethnicity=with_care_axis(np.ones((years, inputs.size("ETHNIC")))),
    )
    vaccination = LogisticModel(
        constant=inputs.figures("VACCODDS"),
        boy=inputs.ratios("VACCBOY"),
        young_mother=inputs.ratios("VACCYOUNG"),
        mothers_education=inputs.ratios("VACCEDUC"),
        mothers_cohort=inputs.ratios("VACCBORN"),
        region=inputs.ratios("VACCREG"),
        ethnicity=inputs.ratios("VACCETH"),
    )
    return Immunisation(prenatal_care, vaccination)


def human_capital(inputs: InputReader) -> HumanCapital:
    return HumanCapital(
        preschool=Preschool(
            first_year=inputs.figures("PRESCHOOL", otherwise=0),
            second_year=inputs.figures("PRESCHOOL2", otherwise=0),
        ),
        returns=Returns(
            schooling=float(inputs.figures("RETSCHOOL")),
            adult_survival=float(inputs.figures("RETADULT")),
            not_stunted=float(inputs.figures("RETSTUNT")),
        ),
        mean_quality=inputs.figures("QUALITY"),
        quality_deviation=inputs.figures("QUALITYSD"),
    )
