"""Taking the starting population, fertility and mortality from a file of the pop model."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.arrays import Array, ratio
from engine.models.microsim.methods.people import FEMALE
from engine.models.microsim.tools.answers import NeededFile
from engine.models.microsim.tools.entering import name_levels, replace_all, span_levels
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.declaration import Tool
from engine.running.states import states
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels import fold

MIGRATION = ("EXTMIG", "NATLMIG", "MIGRATE")
FIRST_MOTHERS, LAST_MOTHERS = 15, 49


def from_pop(file: Projection, answers: Mapping[str, Any], _: Progress) -> str:
    with Projection(answers["file"]) as source, source.reading():
        if source.model.name != "pop":
            raise Refusal(f"{source.path} is for the model {source.model.name}. Name one for pop.")
        persons, rates, expectancy, boys, births = (
            source.read(source.variables[name])
            for name in ("POP", "ASFR", "LEXP", "SEXRATIO", "BIRTHS")
        )
        whole = np.flatnonzero(~np.isnan(persons).any(axis=(1, 2, 3)))
        if (
            states(source)[-1].state != "done"
            or len(whole) < 2
            or whole[-1] - whole[0] >= len(whole)
        ):
            raise Refusal(f"{source.path} has no complete and current projection. Run it first.")
        years = source.dimensions["PERIOD"].levels[whole[0] : whole[-1] + 1]
        regions, ages = source.dimensions["REGION"], source.dimensions["AGE"].levels
        table = str(Batch.of(source).answer("pop.mortality"))
        migrates = any((name, ENTERED) in source.digests for name in MIGRATION)

    # There a year's rates lead up to it, and here they start from it.
    before, after = persons[whole[:-1]], whole[1:]
    women = before[..., FEMALE, FIRST_MOTHERS : LAST_MOTHERS + 1]
    by_age = _national(rates[after].repeat(5, axis=-1), women)
    figures = {
        "TFR": ((), by_age.sum(axis=-1)),
        "FERTDIST": (("FERTAGE",), np.pad(by_age, ((0, 0), (5, 0)))),
        "LEXP": (("SEX",), _national(expectancy[after], before.sum(axis=-1))),
        "SEXRATIO": ((), _national(boys[None], births[after].sum(axis=-1))),
    }
    name, names = source.path.name, [*map(regions.label, regions.levels)]
    with file.change(f"Take the population and rates of {name}") as change:
        districts = file.dimensions["DISTRICT"]
        if not file.is_entered_along("DISTRICT"):
            name_levels(file, change, "DISTRICT", names)
        elif [fold(districts.label(level)) for level in districts.levels] != [*map(fold, names)]:
            raise Refusal(
                f"The regions of {name} are {regions.outline()}, and this file has figures for the "
                f"districts {districts.outline()}. Give them the same names in the same order."
            )
        span_levels(file, change, "AGE", ages, name)
        if file.dimensions["PERIOD"].start != years[0] or not file.is_entered_along("PERIOD"):
            span_levels(file, change, "PERIOD", years, name)
        levels = {key: each.levels for key, each in file.dimensions.items()}
        census = {"PERIOD": years[:1]} | {key: levels[key] for key in ("DISTRICT", "SEX", "AGE")}
        replace_all(file, change, "POP", census, before[:1])
        for variable, (dimensions, values) in figures.items():
            axes = {"PERIOD": years} | {key: levels[key] for key in dimensions}
            replace_all(file, change, variable, axes, np.concatenate([values, values[-1:]]))
        family = "auto" if table == "user" else table
        Batch.of(file, {"microsim.start": "pop", "microsim.life_table": family}).remember(change)

    notes = [f"Took POP of {years[0]}, TFR, FERTDIST, LEXP and SEXRATIO from {name}."]
    notes += ["Its regions are districts here, and all have the nation's rates."] * (len(names) > 1)
    notes += ["Its own life tables were not taken: enter HAZARD, or West serves."] * (
        table == "user"
    )
    notes += ["Its net migration was not taken: enter IMMTOTAL, EMIGRISK and MOVEPROB."] * migrates
    return "\n".join(notes)


def _national(rates: Array, persons: Array) -> Array:
    """The mean over regions, on the second axis."""
    weights = persons + 1e-9
    return ratio((rates * weights).sum(axis=1), weights.sum(axis=1))


FROM_POP = Tool(
    "from-pop",
    "Take the population and rates of a pop file",
    (NeededFile("file", "Which file of the pop model?", endings=(".host",)),),
    from_pop,
)
