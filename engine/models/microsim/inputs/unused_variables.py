"""Why an input has no effect: an option is off, another input is empty, or no table needs it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.models.microsim.methods.people import ABROAD
from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.options import GROUP_INPUTS, chosen_table_groups, tables_answer
from engine.running.declaration import Switch
from engine.running.run import Run
from engine.running.run_warning import Remedy
from labels.messages import listing, plural, say, sentences


class AutomaticSwitch(Switch):
    """A switch whose option, left at auto, turns on when the input is there."""

    def is_on(self, run: Run) -> bool:
        return run.options[self.option] is None or super().is_on(run)


class Part(NamedTuple):
    """Inputs that have an effect only if some others are there."""

    variables: tuple[str, ...]
    needs: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()  # If any, they serve only these tables. The first is offered.


MICRO_FERTILITY = ("FIRSTBIRTH", "NEXTBIRTH", "NEXTAGE", "NEXTEDUC")
CHILD_MORTALITY = ("CHILDBASE", "CHILDRISK", "CHILDTREND")
MARRIAGE = ("MARFIRST", "MARMEAN", "MAREVER")
IMMIGRATION = ("IMMTOTAL", "IMMAGE", "IMMDEST", "IMMETH")
MOVES = ("MOVEPROB", "MOVEDEST")
ETHNICITY = ("ETHSHARE", "ETHTRANS", "IMMETH")
BORN_ABROAD = ("ENTERABROAD", "GRADABROAD")
BY_MOTHER = ("ENTERODDS", "GRADODDS", "REFINEDFROM")
FATES = ("ENTERPROB", "GRADPROB", "EDUCSHARE", *BORN_ABROAD, *BY_MOTHER)
PRIMARY = ("SCHSTART", "ENTRYAGE", "DROPGRADE", "REPEATRT", "PAUSERT")
SECONDARY = ("SECPASS", "SECNEXT", "SECLATENEXT", "SECREPEAT", "SECLATEREPEAT", "SECDELAYS")
CARE = ("CAREODDS", "CAREEDUC", "CAREREG", "CAREBORN", "CAREYOUNG")
VACCINES = ("VACCODDS", "VACCBOY", "VACCEDUC", "VACCREG", "VACCETH", "VACCBORN", "VACCYOUNG")
HUMAN_CAPITAL = ("QUALITY", "QUALITYSD", "PRESCHOOL", "RETSCHOOL", "RETADULT")

# The aligned fertility is offered, since it uses the inputs of both the other models.
SWITCHES = (
    Switch(
        ("TFR", "FERTDIST"), "fertility", ("aligned", "aligned-age", "macro"), "Align births to TFR"
    ),
    Switch(
        MICRO_FERTILITY, "fertility", ("aligned", "aligned-age", "micro"), "Use births by parity"
    ),
    Switch(("BIRTHTREND",), "fertility", ("micro", "aligned", "aligned-age"), "Use the trend"),
    Switch(("CHILDBASE",), "child_mortality", ("unaligned",), "Use the baseline of child deaths"),
    Switch(
        ("CHILDTREND",),
        "child_mortality",
        ("aligned-trend", "unaligned"),
        "Use the trend in child deaths",
    ),
    Switch(
        ("CHILDRISK",),
        "child_mortality",
        ("aligned", "aligned-trend", "unaligned"),
        "Use child deaths by mother",
    ),
    Switch(BY_MOTHER, "education", ("aligned", "once"), "Use schooling by mother"),
    AutomaticSwitch(("HAZARD",), "life_table", ("own",), "Use your own life table"),
    AutomaticSwitch(IMMIGRATION, "immigration", ("yes",), "Let people arrive from abroad"),
    AutomaticSwitch(("EMIGRISK",), "emigration", ("yes",), "Let people leave the country"),
    AutomaticSwitch(MOVES, "moves", ("yes",), "Let people move between districts"),
)

GRADES = GROUP_INPUTS["school"]
PARTS = (
    Part(("TFR", "FERTDIST"), needs=("TFR", "FERTDIST")),
    Part((*MICRO_FERTILITY, "BIRTHTREND"), ("FIRSTBIRTH", "NEXTBIRTH", "MARMEAN", "ENTERPROB")),
    Part(CHILD_MORTALITY, needs=("ENTERPROB",)),
    Part(IMMIGRATION, needs=("IMMTOTAL", "IMMAGE")),
    Part(MOVES, needs=("MOVEPROB",)),
    Part(MARRIAGE, ("MARMEAN", "ENTERPROB"), groups=("marriage",)),
    Part(FATES, ("ENTERPROB",), groups=("education",)),
    Part(ETHNICITY, groups=("ethnicity", "health")),
    Part(PRIMARY, GRADES, groups=("school", "hci")),
    Part(("SCHEND", "PTR", "PCR"), GRADES, groups=("school",)),
    Part(SECONDARY, ("SECPASS", *GRADES), groups=("school", "hci")),
    Part((*CARE, *VACCINES), ("VACCODDS", "ENTERPROB"), groups=("health",)),
    Part(("STUNTING",), ("ENTERPROB",), groups=("health", "hci")),
    Part(HUMAN_CAPITAL, ("QUALITY", *GRADES), groups=("hci",)),
    Part(("PRESCHOOL2",), ("PRESCHOOL", "QUALITY", *GRADES), groups=("hci",)),
    Part(("RETSTUNT",), ("STUNTING", "QUALITY", *GRADES), groups=("hci",)),
)


def pass_over_unused(run: Run, setup: Setup) -> None:
    """Give the reason for each input that has no effect, where its switch alone does not tell it.

    A later reason takes the place of an earlier one, so the most basic come last.
    """
    _offer_one_child_mortality(run)
    _pass_over_unwanted(run, setup)
    _pass_over_incomplete(run)
    _pass_over_needless(run, setup)


def _offer_one_child_mortality(run: Run) -> None:
    """Offer the one model that uses all that was entered about child deaths."""
    entered = [name for name in CHILD_MORTALITY if run.has(name)]
    if unread := [name for name in entered if name not in run.values_read]:
        switch = next(switch for switch in SWITCHES if entered[0] in switch.variables)
        reason = say(
            "That needs microsim.child_mortality={needed}, and this run had "
            "microsim.child_mortality={used}.",
            needed=switch.answers[0],
            used=run.options["child_mortality"],
        )
        remedy = Remedy(switch.label, {"microsim.child_mortality": switch.answers[0]})
        _pass_over(run, unread, reason, remedy)


def _pass_over_unwanted(run: Run, setup: Setup) -> None:
    """Pass over the inputs that serve only tables which were not asked for."""
    wanted = chosen_table_groups(run)
    made = {group for group in wanted if all(map(run.has, GROUP_INPUTS.get(group, ())))}
    # These processes may also run for the sake of another.
    in_use = {*(MARRIAGE if setup.marriage else ()), *(FATES if setup.education else ())}
    if setup.stunting is not None:
        in_use.add("STUNTING")
    unwanted = {
        name: part.groups[0]
        for part in PARTS
        if part.groups and made.isdisjoint(part.groups)
        for name in part.variables
        if name not in in_use and run.has(name)
    }
    reason = say(
        "That needs more groups of tables, and this run had microsim.tables={used}.",
        used=run.options["tables"],
    )
    answer = tables_answer({*wanted, *unwanted.values()})
    _pass_over(run, unwanted, reason, Remedy("Make those tables", {"microsim.tables": answer}))


def _pass_over_incomplete(run: Run) -> None:
    """Pass over the inputs of each part that lacks another, and name all that the part needs."""
    for part in PARTS:
        if not (empty := [name for name in part.needs if not run.has(name)]):
            continue
        lack = plural(
            len(empty),
            "That needs {variables}, which is empty.",
            "That needs {variables}, which are empty.",
            variables=listing(empty),
        )
        for name in part.variables:
            run.pass_over(name, sentences(lack, _option_needed(run, name)))


def _option_needed(run: Run, name: str) -> str:
    """Say which answer an input needs, or nothing if it has it."""
    for switch in SWITCHES:
        if name in switch.variables and not switch.is_on(run):
            return say(
                "It also needs microsim.{option}={answer}.",
                option=switch.option,
                answer=switch.answers[0],
            )
    return ""


def _pass_over_needless(run: Run, setup: Setup) -> None:
    """Pass over the inputs that apply to nobody in this country, or in these years."""
    records = setup.start.records
    if not np.isnan(records["ethnicity"]).any():
        run.pass_over("ETHSHARE", "Every record of the starting population has its ethnic group.")
    if not np.isnan(records["education"]).any():
        run.pass_over("EDUCSHARE", "Every record of the starting population has its schooling.")
    if not setup.immigration and not (records["birthplace"] == ABROAD).any():
        _pass_over(run, BORN_ABROAD, "Nobody in this run was born abroad.")
    if setup.education and setup.education.by_mother_from >= setup.years:
        _pass_over(run, ("ENTERODDS", "GRADODDS"), "REFINEDFROM is after the run's last year.")
    if run.dimensions["DISTRICT"].count == 1:
        _pass_over(run, (*MOVES, "IMMDEST"), "The file has only one district.")
    if run.dimensions["ETHNIC"].count == 1:
        _pass_over(run, ETHNICITY, "The file has only one ethnic group.")


def _pass_over(run: Run, names: Iterable[str], reason: str, remedy: Remedy | None = None) -> None:
    for name in names:
        run.pass_over(name, reason, remedy)
