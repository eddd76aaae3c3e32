"""The parameters of DYNAMIS-POP 3.06 that are options here."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.models.microsim.tools.modgen import ModgenParameter
from engine.refusal import Refusal
from labels.messages import listing, say
from labels.text import excerpt


class DynamisChoice(NamedTuple):
    """Our option for a parameter, and our answer for each of the parameter's values."""

    option: str
    answers: Mapping[str, str]


SAMPLE_SIZE = "StartPopSampleSize"
SWITCH = {"TRUE": "yes", "FALSE": "no"}
CHOICES = {
    "FertilityModel": DynamisChoice(
        "microsim.fertility",
        {
            "FEM_BASE": "macro",
            "FEM_DETAIL": "micro",
            "FEM_ALIGNED_TOTAL": "aligned",
            "FEM_ALIGNED_AGE": "aligned-age",
        },
    ),
    "MortalityModel": DynamisChoice(
        "microsim.child_mortality",
        {
            "MOM_BASE": "off",
            "MOM_DETAIL": "unaligned",
            "MOM_ALIGNED_MACRO_TRENDS": "aligned",
            "MOM_ALIGNED_MICRO_TRENDS": "aligned-trend",
        },
    ),
    "Educ1Model": DynamisChoice(
        "microsim.education",
        {"E1M_BASE": "base", "E1M_REFINED_ALIGNALL": "aligned", "E1M_REFINED_ALIGNONCE": "once"},
    ),
    "ModelImmigrationFromScratch": DynamisChoice("microsim.immigration", SWITCH),
    "ModelEmigration": DynamisChoice("microsim.emigration", SWITCH),
    "ModelMigration": DynamisChoice("microsim.moves", SWITCH),
}
OPTION_PARAMETERS = (*CHOICES, SAMPLE_SIZE)


def options_in(parameters: Mapping[str, ModgenParameter]) -> dict[str, str]:
    """Answer each option that the parameters settle."""
    options = {}
    for name, choice in CHOICES.items():
        if name not in parameters:
            continue
        value = _only_value(parameters[name])
        if value not in choice.answers:
            raise Refusal(
                say(
                    "{place}: {value!r} is not {choices}. Write one of those there.",
                    place=parameters[name].place,
                    value=excerpt(value),
                    choices=listing(choice.answers, "or"),
                )
            )
        options[choice.option] = choice.answers[value]
    if SAMPLE_SIZE in parameters:
        options["microsim.persons"] = _only_value(parameters[SAMPLE_SIZE]).removesuffix(".0")
    return options


def _only_value(parameter: ModgenParameter) -> str:
    """Return a parameter's one value. A second is kept with it, so that the text is refused."""
    return " ".join(parameter.values[:2])
