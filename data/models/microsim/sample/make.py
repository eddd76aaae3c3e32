"""Write the microsim sample: Tavoria, an invented country.

Run it as `python -m data.models.microsim.sample.make`.
Every figure is invented, at about the level of a poor country in 2000.
"""

import csv
from collections.abc import Callable, Sequence
from itertools import product
from math import exp
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
REGIONS = ("Highlands", "Plains", "Coast", "Capital")
# Each district's region, persons, and advantage in schooling as log odds.
DISTRICTS = {
    "Arno": (1, 520_000, -0.7),
    "Belmar": (1, 680_000, -0.4),
    "Corin": (2, 1_150_000, -0.2),
    "Dovra": (2, 990_000, 0.0),
    "Elsin": (3, 860_000, 0.2),
    "Faro": (3, 740_000, 0.3),
    "Tavor": (4, 1_060_000, 0.9),
}
GROUPS = ("Amari", "Beshi", "Kolo", "Runa")
SCHOOLING = ("Never entered", "Dropout", "Graduate")
LEVELS: dict[str, Sequence[Any]] = {
    "region": REGIONS,
    "district": [*DISTRICTS],
    "dest": [*DISTRICTS],
    "sex": ("Male", "Female"),
    "age": range(101),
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
    "ethnic": GROUPS,
    "motheth": GROUPS,
    "care": ("No care", "Some care"),
    "grade": range(1, 7),
    "secgrade": range(1, 7),
    "period": (2000,),
    "born": (2000,),
}
HOMES, SIZES, ADVANTAGES = zip(*DISTRICTS.values(), strict=True)


def write(name: str, columns: str, value: Callable[..., float], **levels: Sequence[Any]) -> None:
    """`value` is given the position of each level."""
    axes = [enumerate((LEVELS | levels)[column]) for column in columns.split()]
    with (FOLDER / f"{name}.csv").open("w", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow([*columns.split(), "value"])
        for cell in product(*axes):
            figure = value(*(at for at, _ in cell))
            writer.writerow([*(label for _, label in cell), f"{round(figure, 5):g}"])


def logistic(log_odds: float) -> float:
    return 1 / (1 + exp(-log_odds))


def hump(age: float, peak: float, rise: float, fall: float) -> float:
    return exp(-(((age - peak) / (rise if age < peak else fall)) ** 2))


def hazard(sex: int, age: int) -> float:
    childhood = 0.05 if age == 0 else 0.016 * exp(-0.55 * age)
    return (childhood + 0.0009 + 0.00007 * exp(0.09 * age)) * (1.08, 0.92)[sex]


def entering(born: float, district: int, sex: int) -> float:
    return logistic(0.7 + ADVANTAGES[district] - 0.4 * sex + 0.035 * (born - 2000))


def graduating(born: float, district: int, sex: int) -> float:
    return logistic(0.8 + ADVANTAGES[district] / 2 - 0.1 * sex + 0.02 * (born - 2000))


def people() -> None:
    shape = [
        [exp(-0.022 * age - sum(hazard(sex, a) for a in range(age + 1))) for age in range(101)]
        for sex in range(2)
    ]
    whole = sum(map(sum, shape))

    def persons(_: int, district: int, sex: int, age: int) -> int:
        """Running totals are rounded, so that each district keeps its size."""
        before = sex * sum(shape[0]) + sum(shape[sex][:age])
        scale = SIZES[district] / whole
        return int(round(scale * (before + shape[sex][age])) - round(scale * before))

    def schooled(district: int, sex: int, group: int, level: int) -> float:
        born = 1982 - 5 * group
        enters, graduates = entering(born, district, sex), graduating(born, district, sex)
        return (1 - enters, enters * (1 - graduates), enters * graduates)[level]

    write("INREGION", "district", lambda d: HOMES[d])
    write("POP", "period district sex age", persons)
    write("EDUCSHARE", "district sex age5 educ", schooled)
    write(
        "ETHSHARE",
        "district ethnic",
        lambda d, e: (4, 3, 2, 2)[e] * (3 if e == HOMES[d] % 4 else 1),
    )
    write("ETHTRANS", "sex motheth ethnic", lambda _, m, e: 0.94 if m == e else 0.02)


def births_and_deaths() -> None:
    def first_birth(region: int, schooling: int, married: int, age: int) -> float:
        level = (0.004, 0.5)[married] * (1.05, 1, 1, 0.85)[region] * (1, 1, 0.9)[schooling]
        return round(level * hump(10 + age, 22, 6, 14), 4) * (age > 2)

    ends = (2000, 2050)
    spacing, late = (0.03, 0.42, 0.42, 0.18, 0.08, 0.03), (0.6, 0.27, 0.06)
    write("TFR", "period", lambda y: (4.2, 3.1, 2.4)[y], period=(2000, 2025, 2050))
    write("FERTDIST", "period fertage", lambda _, a: round(hump(10 + a, 23, 5, 12), 3))
    write("FIRSTBIRTH", "region educ union fertage", first_birth)
    write("NEXTBIRTH", "spacing nextorder", lambda s, o: spacing[s] * (1.1, 0.8, 0.62)[o])
    write("NEXTAGE", "lateage nextorder", lambda a, _: late[a], nextorder=(2,))
    write("NEXTEDUC", "educ nextorder", lambda e, o: (1, 0.9, 0.75)[e] ** (1, 3, 4)[o])
    write("LEXP", "period sex", lambda y, s: (60, 72)[y] + 3 * s + y * s, period=ends)
    write("HAZARD", "sex age", hazard)
    write("CHILDBASE", "sex childage", lambda s, a: hazard(s, a) * 0.6)
    write(
        "CHILDRISK",
        "childage mothage motheduc",
        lambda _, a, e: (2.0, 1.5, 1)[a] * (2.4, 1.5, 1)[e],
    )
    cohorts = (1950, 2040)
    write("MARFIRST", "born educ", lambda b, e: (11.5, 12, 13.5)[e] + b, born=cohorts)
    write("MARMEAN", "born educ", lambda b, e: (17.5, 18.5, 21.5)[e] + 2 * b, born=cohorts)
    write("MAREVER", "born educ", lambda _, e: (0.98, 0.97, 0.94)[e], born=(1950,))


def migration() -> None:
    def mobile(group: int) -> float:
        return 0.25 + hump(5 * group + 2.5, 22, 7, 12)

    write("IMMTOTAL", "period sex", lambda _, s: (6500, 5500)[s])
    write("IMMAGE", "sex age", lambda _, a: round(hump(a, 25, 7, 13) + 0.3 * hump(a, 0, 1, 30), 3))
    write("IMMDEST", "sex migage district", lambda _, __, d: (1, 1, 2, 2, 3, 3, 8)[d])
    write("IMMETH", "district sex ethnic", lambda _, __, e: (4, 2, 1, 1)[e])
    write("EMIGRISK", "district sex migage", lambda _, s, g: (0.004, 0.0025)[s] * mobile(g))
    write(
        "MOVEPROB",
        "district sex migage",
        lambda d, _, g: 0.018 * mobile(g) * exp(-ADVANTAGES[d] / 2),
    )
    write(
        "MOVEDEST",
        "district sex migage dest",
        lambda d, _, __, to: (d != to) * (2, 2, 3, 3, 3, 3, 6)[to],
    )


def schools() -> None:
    born, years = (1950, 1980, 2000, 2025, 2050), (2000, 2005, 2020, 2050)
    like = [max(year, 1980) for year in born]  # A figure for 1950 fills the grid's first screen.
    write("ENTERPROB", "born district sex", lambda b, *at: entering(like[b], *at), born=born)
    write("GRADPROB", "born district sex", lambda b, *at: graduating(like[b], *at), born=born)
    write("ENTERODDS", "sex motheduc", lambda s, e: (1, 2.2, 4.5)[e] ** (1, 1.1)[s])
    write("GRADODDS", "sex motheduc", lambda _, e: (1, 1.3, 2.1)[e])
    write("ENTRYAGE", "born entage", lambda _, a: (8, 70, 15, 7)[a], born=(1950,))
    write("DROPGRADE", "born grade", lambda _, g: (30, 22, 16, 13, 11, 8)[g], born=(1950,))
    write("REPEATRT", "period", lambda y: (0.12, 0.06)[y], period=(2000, 2050))
    write("PTR", "period district", lambda y, _: (45, 45, 30, 30)[y], period=years)
    write("PCR", "period district", lambda y, _: (55, 55, 40, 35)[y], period=years)
    write("PRESCHOOL", "period region sex", lambda _, r, __: (0.1, 0.2, 0.25, 0.5)[r])
    write("SECNEXT", "period secgrade", lambda _, g: (0.6, 0.92, 0.92, 0.75, 0.92, 0.92)[g])
    write("QUALITY", "region", lambda r: (0.55, 0.58, 0.6, 0.67)[r])


def health() -> None:
    write("CAREEDUC", "period motheduc", lambda _, e: (1, 1.8, 6)[e])
    write("CAREREG", "period region", lambda _, r: (1, 1.25, 1.4, 1.7)[r])
    write("VACCODDS", "period care", lambda _, c: (1.1, 4.5)[c])
    write("VACCEDUC", "period care motheduc", lambda _, __, e: (1, 1.6, 2.4)[e])
    write("VACCREG", "period care region", lambda _, __, r: (1, 1.15, 1.3, 1.4)[r])
    write("VACCETH", "period care ethnic", lambda _, __, e: (1, 0.6, 0.35, 0.2)[e])
    write(
        "STUNTING",
        "region sex motheduc",
        lambda r, s, e: (0.52, 0.44, 0.31)[e] - 0.03 * r - 0.01 * s,
    )


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for part in (people, births_and_deaths, migration, schools, health):
        part()
