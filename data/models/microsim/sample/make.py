"""Write the microsim sample: Tavoria, an invented country.

Run it as `python -m data.models.microsim.sample.make`.
Every figure is invented, at about the level of a poor country in 2000.
"""

import csv
from collections.abc import Callable, Sequence
from itertools import product
from math import exp
from pathlib import Path
from typing import Any, NamedTuple


class District(NamedTuple):
    name: str
    region: int  # Counted from 1.
    persons: int
    advantage: float  # In schooling, as log odds.


FOLDER = Path(__file__).parent
REGIONS = ("Highlands", "Plains", "Coast", "Capital")
DISTRICTS = (
    District("Arno", region=1, persons=520_000, advantage=-0.7),
    District("Belmar", region=1, persons=680_000, advantage=-0.4),
    District("Corin", region=2, persons=1_150_000, advantage=-0.2),
    District("Dovra", region=2, persons=990_000, advantage=0.0),
    District("Elsin", region=3, persons=860_000, advantage=0.2),
    District("Faro", region=3, persons=740_000, advantage=0.3),
    District("Tavor", region=4, persons=1_060_000, advantage=0.9),
)
ETHNIC_GROUPS = ("Amari", "Beshi", "Kolo", "Runa")
MALE, FEMALE = 0, 1
AGES = range(101)
PAST_GROWTH = 0.022  # A year.
SCHOOLING = ("Never entered", "Dropout", "Graduate")
# Each column's levels, unless a variable gives its own.
LEVELS: dict[str, Sequence[Any]] = {
    "region": REGIONS,
    "district": [district.name for district in DISTRICTS],
    "dest": [district.name for district in DISTRICTS],
    "sex": ("Male", "Female"),
    "age": AGES,
    "age5": range(15, 65, 5),
    "migage": range(0, 65, 5),
    "fertage": range(10, 50),
    "childage": range(5),
    "entage": range(5, 9),
    "mothage": ("Under 15", "15-16", "17 and over"),
    "lateage": ("35-39", "40-44", "45-49"),
    "educ": SCHOOLING,
    "motheduc": SCHOOLING,
    "union": ("Never married", "Ever married"),
    "spacing": ("Under 1 year", "1-2 years", "3-5 years", "6-8 years", "9-11 years", "12+ years"),
    "nextorder": (2, 3, 5),
    "ethnic": ETHNIC_GROUPS,
    "motheth": ETHNIC_GROUPS,
    "care": ("No care", "Some care"),
    "grade": range(1, 7),
    "secgrade": range(1, 7),
    "period": (2000,),
    "born": (2000,),
}


def write(name: str, columns: str, value: Callable[..., float], **levels: Sequence[Any]) -> None:
    """Write a variable's CSV file. `value` is given each cell's position in each column."""
    headings = columns.split()
    axes = [enumerate((LEVELS | levels)[heading]) for heading in headings]
    with (FOLDER / f"{name}.csv").open("w", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow([*headings, "value"])
        for cell in product(*axes):
            positions, labels = zip(*cell, strict=True)
            writer.writerow([*labels, f"{round(value(*positions), 5):g}"])


def by_last_column(*values: float) -> Callable[..., float]:
    """Give each level of the last column its value, whatever the other columns."""
    return lambda *positions: values[positions[-1]]


def logistic(log_odds: float) -> float:
    return 1 / (1 + exp(-log_odds))


def bell(age: float, *, peak: float, rise: float, fall: float) -> float:
    """Follow a bell curve that is 1 at the peak, with one width before it and another after."""
    width = rise if age < peak else fall
    return exp(-(((age - peak) / width) ** 2))


def death_hazard(sex: int, age: int) -> float:
    childhood = 0.05 if age == 0 else 0.016 * exp(-0.55 * age)
    old_age = 0.00007 * exp(0.09 * age)
    return (childhood + 0.0009 + old_age) * (1.08, 0.92)[sex]


def entry_chance(born: int, district: int, sex: int) -> float:
    return logistic(0.7 + DISTRICTS[district].advantage - 0.4 * sex + 0.035 * (born - 2000))


def graduation_chance(born: int, district: int, sex: int) -> float:
    return logistic(0.8 + DISTRICTS[district].advantage / 2 - 0.1 * sex + 0.02 * (born - 2000))


def write_people() -> None:
    def relative_size(sex: int, age: int) -> float:
        cumulative_hazard = sum(death_hazard(sex, younger) for younger in range(age + 1))
        return exp(-PAST_GROWTH * age - cumulative_hazard)

    pyramid = [[relative_size(sex, age) for age in AGES] for sex in (MALE, FEMALE)]
    whole = sum(map(sum, pyramid))

    def persons(_period: int, district: int, sex: int, age: int) -> int:
        # Running totals are rounded, so that each district keeps its size.
        before = sum(pyramid[sex][:age])
        if sex == FEMALE:
            before += sum(pyramid[MALE])
        scale = DISTRICTS[district].persons / whole
        return round(scale * (before + pyramid[sex][age])) - round(scale * before)

    def education_share(district: int, sex: int, age_group: int, education: int) -> float:
        born = 1982 - 5 * age_group
        enters = entry_chance(born, district, sex)
        graduates = graduation_chance(born, district, sex)
        return (1 - enters, enters * (1 - graduates), enters * graduates)[education]

    def ethnic_weight(district: int, group: int) -> float:
        weight = (4, 3, 2, 2)[group]
        is_local = group == DISTRICTS[district].region % len(ETHNIC_GROUPS)
        return 3 * weight if is_local else weight

    write("INREGION", "district", lambda district: DISTRICTS[district].region)
    write("POP", "period district sex age", persons)
    write("EDUCSHARE", "district sex age5 educ", education_share)
    write("ETHSHARE", "district ethnic", ethnic_weight)
    write(
        "ETHTRANS", "sex motheth ethnic", lambda _, mother, child: 0.94 if mother == child else 0.02
    )


def write_births() -> None:
    def share_of_births(_period: int, years_over_10: int) -> float:
        return round(bell(10 + years_over_10, peak=23, rise=5, fall=12), 3)

    def first_birth(region: int, education: int, married: int, years_over_10: int) -> float:
        age = 10 + years_over_10
        if age < 13:
            return 0
        level = (0.004, 0.5)[married] * (1.05, 1, 1, 0.85)[region] * (1, 1, 0.9)[education]
        return round(level * bell(age, peak=22, rise=6, fall=14), 4)

    def next_birth(spacing: int, order: int) -> float:
        return (0.03, 0.42, 0.42, 0.18, 0.08, 0.03)[spacing] * (1.1, 0.8, 0.62)[order]

    def risk_by_education(education: int, order: int) -> float:
        return float((1, 0.9, 0.75)[education] ** (1, 3, 4)[order])

    write("TFR", "period", by_last_column(4.2, 3.1, 2.4), period=(2000, 2025, 2050))
    write("FERTDIST", "period fertage", share_of_births)
    write("FIRSTBIRTH", "region educ union fertage", first_birth)
    write("NEXTBIRTH", "spacing nextorder", next_birth)
    write("NEXTAGE", "lateage nextorder", lambda age, _: (0.6, 0.27, 0.06)[age], nextorder=(2,))
    write("NEXTEDUC", "educ nextorder", risk_by_education)


def write_deaths() -> None:
    def life_expectancy(period: int, sex: int) -> float:
        return ((60, 63), (72, 76))[period][sex]

    def child_risk(_age: int, mothers_age: int, mothers_education: int) -> float:
        return (2.0, 1.5, 1)[mothers_age] * (2.4, 1.5, 1)[mothers_education]

    write("LEXP", "period sex", life_expectancy, period=(2000, 2050))
    write("HAZARD", "sex age", death_hazard)
    write("CHILDBASE", "sex childage", lambda sex, age: death_hazard(sex, age) * 0.6)
    write("CHILDRISK", "childage mothage motheduc", child_risk)


def write_marriage() -> None:
    def first_age(cohort: int, education: int) -> float:
        return (11.5, 12, 13.5)[education] + (0, 1)[cohort]

    def mean_age(cohort: int, education: int) -> float:
        return (17.5, 18.5, 21.5)[education] + (0, 2)[cohort]

    write("MARFIRST", "born educ", first_age, born=(1950, 2040))
    write("MARMEAN", "born educ", mean_age, born=(1950, 2040))
    write("MAREVER", "born educ", by_last_column(0.98, 0.97, 0.94), born=(1950,))


def write_migration() -> None:
    def immigrant_weight(_sex: int, age: int) -> float:
        adults = bell(age, peak=25, rise=7, fall=13)
        children = 0.3 * bell(age, peak=0, rise=1, fall=30)
        return round(adults + children, 3)

    def mobility(age_group: int) -> float:
        return 0.25 + bell(5 * age_group + 2.5, peak=22, rise=7, fall=12)

    def emigration_hazard(_district: int, sex: int, age_group: int) -> float:
        return (0.004, 0.0025)[sex] * mobility(age_group)

    def moving_chance(district: int, _sex: int, age_group: int) -> float:
        return 0.018 * mobility(age_group) * exp(-DISTRICTS[district].advantage / 2)

    def destination_weight(origin: int, _sex: int, _age_group: int, destination: int) -> float:
        return 0 if destination == origin else (2, 2, 3, 3, 3, 3, 6)[destination]

    write("IMMTOTAL", "period sex", by_last_column(6500, 5500))
    write("IMMAGE", "sex age", immigrant_weight)
    write("IMMDEST", "sex migage district", by_last_column(1, 1, 2, 2, 3, 3, 8))
    write("IMMETH", "district sex ethnic", by_last_column(4, 2, 1, 1))
    write("EMIGRISK", "district sex migage", emigration_hazard)
    write("MOVEPROB", "district sex migage", moving_chance)
    write("MOVEDEST", "district sex migage dest", destination_weight)


def write_schools() -> None:
    cohorts = (1950, 1980, 2000, 2025, 2050)
    # 1950 repeats the figure of 1980, and is there to fill the grid's first screen.
    chances_as_of = (1980, 1980, 2000, 2025, 2050)
    years = (2000, 2005, 2020, 2050)

    def entering(cohort: int, district: int, sex: int) -> float:
        return entry_chance(chances_as_of[cohort], district, sex)

    def graduating(cohort: int, district: int, sex: int) -> float:
        return graduation_chance(chances_as_of[cohort], district, sex)

    def entry_odds(sex: int, mothers_education: int) -> float:
        return float((1, 2.2, 4.5)[mothers_education] ** (1, 1.1)[sex])

    write("ENTERPROB", "born district sex", entering, born=cohorts)
    write("GRADPROB", "born district sex", graduating, born=cohorts)
    write("ENTERODDS", "sex motheduc", entry_odds)
    write("GRADODDS", "sex motheduc", by_last_column(1, 1.3, 2.1))
    write("ENTRYAGE", "born entage", by_last_column(8, 70, 15, 7), born=(1950,))
    write("DROPGRADE", "born grade", by_last_column(30, 22, 16, 13, 11, 8), born=(1950,))
    write("REPEATRT", "period", by_last_column(0.12, 0.06), period=(2000, 2050))
    write("PTR", "period district", lambda period, _: (45, 45, 30, 30)[period], period=years)
    write("PCR", "period district", lambda period, _: (55, 55, 40, 35)[period], period=years)
    write("PRESCHOOL", "period region sex", lambda _, region, __: (0.1, 0.2, 0.25, 0.5)[region])
    write("SECNEXT", "period secgrade", by_last_column(0.6, 0.92, 0.92, 0.75, 0.92, 0.92))
    write("QUALITY", "region", by_last_column(0.55, 0.58, 0.6, 0.67))


def write_health() -> None:
    def share_stunted(region: int, sex: int, mothers_education: int) -> float:
        return (0.52, 0.44, 0.31)[mothers_education] - 0.03 * region - 0.01 * sex

    write("CAREEDUC", "period motheduc", by_last_column(1, 1.8, 6))
    write("CAREREG", "period region", by_last_column(1, 1.25, 1.4, 1.7))
    write("VACCODDS", "period care", by_last_column(1.1, 4.5))
    write("VACCEDUC", "period care motheduc", by_last_column(1, 1.6, 2.4))
    write("VACCREG", "period care region", by_last_column(1, 1.15, 1.3, 1.4))
    write("VACCETH", "period care ethnic", by_last_column(1, 0.6, 0.35, 0.2))
    write("STUNTING", "region sex motheduc", share_stunted)


if __name__ == "__main__":
    write_people()
    write_births()
    write_deaths()
    write_marriage()
    write_migration()
    write_schools()
    write_health()
