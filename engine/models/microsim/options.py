"""MICROSIM's questions, and what the answers switch on."""

from collections.abc import Collection
from dataclasses import dataclass

from engine.coefficients import FAMILIES
from engine.running.options import YES_OR_NO, Answer, Choice, Option, Text, WholeNumber
from engine.running.run import Run
from labels.messages import listing, say
from labels.text import excerpt

RECORDS = "STARTPOP"  # The dataset that an imported starting population is kept as.
TABLE_GROUPS = (
    "fertility",
    "mortality",
    "marriage",
    "migration",
    "ethnicity",
    "education",
    "school",
    "health",
    "hci",
)
# Each kind of migration, and the input that switches it on unless the option says otherwise.
MIGRATION_INPUTS = {"immigration": "IMMTOTAL", "emigration": "EMIGRISK", "moves": "MOVEPROB"}
# A group of tables is left out, with a warning, while one of these is empty.
GROUP_INPUTS = {
    "marriage": ("MARMEAN", "ENTERPROB"),
    "education": ("ENTERPROB",),
    "school": ("ENTRYAGE", "ENTERPROB"),
    "health": ("VACCODDS", "ENTERPROB"),
    "hci": ("QUALITY", "ENTRYAGE", "ENTERPROB"),
}


@dataclass(frozen=True)
class TableGroups(Option):
    """Switches for the groups of tables, as one answer: "all", "none", or names with commas."""

    def _parse(self, text: str) -> Answer:
        words = text.casefold().replace(",", " ").split()
        if words in (["all"], ["none"]):
            return words[0]
        leaves_out = words[:2] == ["all", "but"]
        named = set(words[2:] if leaves_out else words)
        if not named or not named.issubset(TABLE_GROUPS):
            raise ValueError(
                say(
                    '{text!r} is not all, none, some of {groups}, or "all but" some',
                    text=excerpt(text),
                    groups=listing(TABLE_GROUPS),
                )
            )
        wanted = set(TABLE_GROUPS) - named if leaves_out else named
        return tables_answer(wanted)

    def advice(self) -> str:
        return say(
            'Give all, none, some of {groups}, or "all but" some.', groups=listing(TABLE_GROUPS)
        )


def tables_answer(groups: Collection[str]) -> str:
    """Write some groups of tables as the answer that asks for them."""
    return ",".join(group for group in TABLE_GROUPS if group in groups) or "none"


def chosen_table_groups(run: Run) -> set[str]:
    answer = run.options["tables"]
    if answer == "all":
        return set(TABLE_GROUPS)
    if answer == "none":
        return set()
    return set(answer.split(","))


def has_migration(run: Run, kind: str) -> bool:
    """Tell whether a kind of migration is on: as answered, or else if its input was entered."""
    if answer := run.options[kind]:
        return bool(answer == "yes")
    return run.has(MIGRATION_INPUTS[kind])


def chosen_start(run: Run) -> str:
    """Say where the starting population comes from: "records", "pop" or "stable"."""
    if answer := run.options["start"]:
        return str(answer)
    return "records" if run.has(RECORDS) else "pop"


def chosen_life_table(run: Run) -> str:
    """Name the life table: "own", or a family of model life tables."""
    if answer := run.options["life_table"]:
        return str(answer)
    return "own" if run.has("HAZARD") else "west"


def _migration_switch(kind: str, question: str) -> Choice:
    help_text = say("With auto: yes if {variable} was entered.", variable=MIGRATION_INPUTS[kind])
    return Choice(kind, question, YES_OR_NO, help=help_text)


def _has_replicates(run: Run) -> bool:
    return bool(run.options["replicates"] > 1)


OPTIONS = (
    WholeNumber(
        "persons",
        "How many persons are simulated at the start?",
        lowest=100,
        highest=2_000_000_000,
        default=100_000,
        help="Results are scaled to the real population. Four times the persons halve the error.",
    ),
    WholeNumber(
        "replicates",
        "How many replicates?",
        lowest=1,
        highest=200,
        default=1,
        help="Results are their mean. With two or more, any table can show how far they scatter.",
    ),
    WholeNumber(
        "seed",
        "Which seed for the random numbers?",
        lowest=0,
        highest=10**15,
        default=1,
        help="Give two scenarios the same seed and persons, and they share their random numbers.",
    ),
    Choice(
        "start",
        "Where does the starting population come from?",
        {
            "records": "those read by the tool import-population",
            "pop": "the first year of POP",
            "stable": "invented: the ages that the first year's rates lead to",
        },
        help="With auto: records if any were imported, else pop.",
    ),
    Choice(
        "fertility",
        "Which model of fertility?",
        {
            "macro": "by age alone, from TFR and FERTDIST",
            "micro": "by parity, spacing, marriage, schooling and region",
            "aligned": "micro, with the macro model's number of births",
            "aligned-age": "micro, with the macro model's births at each age",
        },
        default="macro",
    ),
    Choice(
        "life_table",
        "Which life table gives the deaths by age?",
        {"own": "HAZARD, scaled to LEXP", **FAMILIES},
        help="With auto: own if HAZARD was entered, else west.",
    ),
    Choice(
        "child_mortality",
        "Which model of deaths under five?",
        {
            "off": "the life table, as at other ages",
            "unaligned": "CHILDBASE, CHILDRISK and CHILDTREND",
            "aligned": "CHILDRISK, aligned in the first year; the trend of LEXP",
            "aligned-trend": "CHILDRISK, aligned in the first year; CHILDTREND",
        },
        default="off",
    ),
    Choice(
        "education",
        "Which model of primary schooling?",
        {
            "base": "ENTERPROB and GRADPROB alone",
            "aligned": "by mother's schooling, and meeting those in every cohort",
            "once": "by mother's schooling, and meeting those in one cohort",
        },
        default="base",
    ),
    _migration_switch("immigration", "Do people arrive from abroad?"),
    _migration_switch("emigration", "Do people leave the country?"),
    _migration_switch("moves", "Do people move between districts?"),
    TableGroups(
        "tables",
        "Which groups of tables are wanted?",
        default="all",
        help="Population, births and deaths are always counted. Fewer groups run faster, and "
        "change no other result.",
    ),
    WholeNumber(
        "workers",
        "How many replicates run at once on this machine?",
        lowest=1,
        highest=256,
        help="With auto: one for each core, as far as memory allows. Results do not depend on it.",
        when=_has_replicates,
        local=True,
    ),
    Text(
        "scheduler",
        "Which dask scheduler should run the replicates?",
        hint="Give an address such as tcp://127.0.0.1:8786.",
        help="With auto they run on this machine. Use a cluster only on a network that you trust.",
        when=_has_replicates,
        local=True,
    ),
)
