"""What the `pop` model does on request."""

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
from labels.messages import say

RADIX = 100_000
OPEN_AGE = 85  # As in LT.
AGE_WIDTH, FIGURE_WIDTH = 7, 12


def _show_life_table(_file: Projection, answers: Mapping[str, Any], _progress: Progress) -> str:
    """Lay out the abridged table of one family and sex, at a life expectancy."""
    family, sex, expectancy = answers["family"], answers["sex"], answers["expectancy"]
    tables = abridged(family, sex)
    expectancies = tables.person_years.sum(axis=1)
    survivors = between(np.array(expectancy), expectancies, tables.survivors)
    person_years = between(np.array(expectancy), expectancies, tables.person_years)
    ages = tables.ages[tables.ages <= OPEN_AGE].tolist()

    lines = [
        _life_table_title(family, sex, expectancy),
        "",
        _line("Age", "Dying (q)", "Alive (l)", "Years (L)", "Left (e)"),
    ]
    for row, age in enumerate(ages):
        years_left = person_years[row:].sum()
        if age == OPEN_AGE:
            label = f"{age}+"
            dying = 1
            years_lived = years_left
        else:
            label = f"{age}-{ages[row + 1] - 1}" if age else "0"
            dying = 1 - survivors[row + 1] / survivors[row]
            years_lived = person_years[row]
        lines.append(
            _line(
                label,
                f"{dying:.5f}",
                f"{RADIX * survivors[row]:,.0f}",
                f"{RADIX * years_lived:,.0f}",
                f"{years_left / survivors[row]:.1f}",
            )
        )
    return "\n".join(lines)


def _life_table_title(family: str, sex: str, expectancy: float) -> str:
    name, _colon, _remark = FAMILIES[family].partition(":")
    if sex == "male":
        return say("{family}, males, e0 {expectancy:g}", family=name, expectancy=expectancy)
    return say("{family}, females, e0 {expectancy:g}", family=name, expectancy=expectancy)


def _line(age: str, *figures: str) -> str:
    return age.ljust(AGE_WIDTH) + "".join(figure.rjust(FIGURE_WIDTH) for figure in figures)


def _name_destinations(file: Projection, _answers: Mapping[str, Any], _progress: Progress) -> str:
    """Give DESTINATION the regions' names. If it has figures, its own names stay, in front."""
    with file.change("Name the destinations") as change:
        regions, destinations = file.dimensions["REGION"], file.dimensions["DESTINATION"]
        kept = destinations.names() if file.is_entered_along("DESTINATION") else []
        region_names = [regions.label(level) for level in regions.levels]
        distinct = {fold(name): name for name in kept + region_names}
        destinations = destinations.with_names(list(distinct.values()))
        file.check_size("MIGDEST", (regions.count, destinations.count), ("REGION", "DESTINATION"))
        change.put_dimension(destinations)
    return say(
        "DESTINATION is now {names}. Enter the shares in MIGDEST.", names=destinations.outline()
    )


TOOLS = (
    Tool(
        name="lifetable",
        purpose="Show a model life table",
        options=(
            Choice("family", "Of which family?", FAMILIES, default="west"),
            Choice("sex", "For which sex?", dict.fromkeys(SEXES, ""), default="female"),
            Number("expectancy", "At which life expectancy?", LOWEST, HIGHEST, default=65),
        ),
        perform=_show_life_table,
    ),
    Tool(
        name="destinations",
        purpose="Give DESTINATION the names of the regions",
        options=(),
        perform=_name_destinations,
    ),
)
