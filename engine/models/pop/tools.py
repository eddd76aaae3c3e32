"""What the pop model does on request."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.coefficients import FAMILIES, HIGHEST, LOWEST, SEXES, abridged
from engine.methods.interpolation import between
from engine.progress import Progress
from engine.running.declaration import Tool
from engine.running.options import Choice, Number
from engine.store.projection import Projection
from labels import fold

RADIX = 100_000
OPEN_AGE = 85  # As in LT.


def _life_table(_: Projection, answers: Mapping[str, Any], __: Progress) -> str:
    tables, expectancy = abridged(answers["family"], answers["sex"]), answers["expectancy"]
    knots = tables.person_years.sum(axis=1)
    alive, years = (between(np.array(expectancy), knots, column) for column in tables[1:])
    ages = tables.ages[tables.ages <= OPEN_AGE].tolist()
    lines = [
        f"{FAMILIES[answers['family']].partition(':')[0]}, {answers['sex']}s, e0 {expectancy:g}",
        "",
        f"{'Age':<7}{'Dying (q)':>12}{'Alive (l)':>12}{'Years (L)':>12}{'Left (e)':>12}",
    ]
    for at, age in enumerate(ages):
        left = years[at:].sum()
        if age == OPEN_AGE:
            label, dying, lived = f"{age}+", 1, left
        else:
            label = f"{age}-{ages[at + 1] - 1}" if age else "0"
            dying, lived = 1 - alive[at + 1] / alive[at], years[at]
        counts = f"{RADIX * alive[at]:>12,.0f}{RADIX * lived:>12,.0f}"
        lines.append(f"{label:<7}{dying:>12.5f}{counts}{left / alive[at]:>12.1f}")
    return "\n".join(lines)


def _name_destinations(file: Projection, _: Mapping[str, Any], __: Progress) -> str:
    with file.change("Name the destinations") as change:
        region, destination = file.dimensions["REGION"], file.dimensions["DESTINATION"]
        kept = destination.names() if file.is_entered_along("DESTINATION") else []
        names = {fold(name): name for name in (*kept, *map(region.label, region.levels))}
        named = destination.with_names([*names.values()])
        file.check_size("MIGDEST", (region.count, named.count), ("REGION", "DESTINATION"))
        change.put_dimension(named)
    return f"DESTINATION is now {named.outline()}. Enter the shares in MIGDEST."


TOOLS = (
    Tool(
        "lifetable",
        "Show a model life table",
        (
            Choice("family", "Of which family?", FAMILIES, default="west"),
            Choice("sex", "For which sex?", dict.fromkeys(SEXES, ""), default="female"),
            Number("expectancy", "At which life expectancy?", LOWEST, HIGHEST, default=65),
        ),
        _life_table,
    ),
    Tool("destinations", "Give DESTINATION the names of the regions", (), _name_destinations),
)
