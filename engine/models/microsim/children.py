"""The inputs of schooling, child health and human capital, as the methods take them."""

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.capital import Capital, Returns
from engine.models.microsim.methods.education import Education
from engine.models.microsim.methods.health import Immunisation, Odds
from engine.models.microsim.methods.preschool import Preschool
from engine.models.microsim.methods.primary import Primary
from engine.models.microsim.methods.school import School
from engine.models.microsim.methods.secondary import Secondary
from engine.models.microsim.reading import Inputs
from engine.refusal import Refusal

YEARS_LATE = 2


def education(inputs: Inputs) -> Education:
    start = inputs.run.dimensions["PERIOD"].start
    return Education(
        inputs.run.options["education"],
        at_home=np.stack([inputs.figures("ENTERPROB"), inputs.figures("GRADPROB")]),
        abroad=np.stack([inputs.figures(name, np.nan) for name in ("ENTERABROAD", "GRADABROAD")]),
        odds=np.stack([inputs.ratios("ENTERODDS"), inputs.ratios("GRADODDS")]),
        first_refined=int(inputs.figures("REFINEDFROM", start)) - start,
        enters_before=inputs.run.dimensions["ENTAGE"].last + 1,
        graduates_before=_graduates_before(inputs),
    )


def _graduates_before(inputs: Inputs) -> int:
    """16 with entry by 8 and six grades, as in DYNAMIS-POP."""
    return inputs.run.dimensions["ENTAGE"].last + inputs.size("GRADE") + YEARS_LATE


def school(inputs: Inputs) -> School:
    for name in ("GRADE", "SECGRADE"):
        if (first := inputs.run.dimensions[name].start) != 1:
            raise Refusal(f"{name} starts at {first}. Let it start at 1.")
    primary = Primary(
        grades=inputs.size("GRADE"),
        youngest=inputs.run.dimensions["ENTAGE"].start,
        entry_ages=inputs.lottery("ENTRYAGE"),
        last_grades=inputs.lottery("DROPGRADE"),
        repetition=inputs.figures("REPEATRT"),
        interruption=inputs.figures("PAUSERT", 0),
    )
    secondary = _secondary(inputs) if inputs.run.has("SECPASS") else None
    opening, closing = (float(inputs.figures(name)) for name in ("SCHSTART", "SCHEND"))
    return School(opening, closing, primary, secondary, _graduates_before(inputs))


def _secondary(inputs: Inputs) -> Secondary:
    return Secondary(
        success=np.ascontiguousarray(inputs.figures("SECPASS")),
        direct=np.stack([inputs.figures("SECREPEAT"), inputs.figures("SECNEXT")]),
        delayed=np.stack([inputs.figures("SECLATEREPEAT", 0), inputs.figures("SECLATENEXT", 0)]),
        most_delays=int(inputs.figures("SECDELAYS")),
    )


def immunisation(inputs: Inputs) -> Immunisation:
    def care(name: str) -> Array:
        return inputs.ratios(name)[:, None]

    years = inputs.size("PERIOD")
    prenatal_care = Odds(
        constant=inputs.figures("CAREODDS")[:, None],
        boy=np.ones((years, 1)),
        young_mother=care("CAREYOUNG"),
        mothers_education=care("CAREEDUC"),
        mothers_cohort=care("CAREBORN"),
        region=care("CAREREG"),
        ethnicity=np.ones((years, 1, inputs.size("ETHNIC"))),
    )
    ratios = ("VACCBOY", "VACCYOUNG", "VACCEDUC", "VACCBORN", "VACCREG", "VACCETH")
    return Immunisation(
        prenatal_care, Odds(inputs.figures("VACCODDS"), *map(inputs.ratios, ratios))
    )


def capital(inputs: Inputs) -> Capital:
    returns = (float(inputs.figures(name)) for name in ("RETSCHOOL", "RETADULT", "RETSTUNT"))
    preschool = Preschool(inputs.figures("PRESCHOOL", 0), inputs.figures("PRESCHOOL2", 0))
    return Capital(
        Returns(*returns), inputs.figures("QUALITY"), inputs.figures("QUALITYSD"), preschool
    )
