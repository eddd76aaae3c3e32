"""A table of enrolment, written in a layout and a style that are drawn at random."""

from dataclasses import dataclass, field
from itertools import product

from tests.support.sources import delimited, workbook

NAMES = {
    "PERIOD": ["Year", "Año", "Schuljahr", "Année scolaire"],
    "REGION": ["District", "Provincia", "École", "school"],
    "SEX": ["Sex", "Sexo", "Geschlecht", "gender"],
    "GRADE": ["Grade", "Grado", "Classe", "Klassenstufe"],
}
ORDINALS = ["Kindergarten", "First", "Second", "Third", "Fourth", "Fifth", "Sixth"]
SEXES = [
    ("Male", "Female"),
    ("M", "F"),
    ("Boys", "Girls"),
    ("Hombres", "Mujeres"),
    ("GARÇONS", "FILLES"),
]
SPELLINGS = {
    "PERIOD": [
        lambda year: year,
        lambda year: f"{year}/{(year + 1) % 100:02}",
        lambda year: f"{year}-{year + 1}",
        lambda year: f"SY{year}",
        lambda year: f"{year} [YR{year}]",
    ],
    "REGION": [str],
    "SEX": [dict(zip(SEXES[0], words, strict=True)).get for words in SEXES],
    "GRADE": [ORDINALS.__getitem__, "Grade {}".format, "{}º grado".format, "G{}".format, int],
}
PLACES = ("sheet", "section", "down", "across")
NUMBERS = [
    str,
    "{:,}".format,
    lambda n: f"{n:,}".replace(",", "."),
    lambda n: f"{n:,}".replace(",", "\u00a0"),
]


@dataclass(eq=False)
class Line:
    """A row, column, section or sheet: its label, and the share that it has of each level."""

    label: object
    shares: dict
    in_year: object = None  # Gives its cells in a year: those of `headings_beside`, and its label.


@dataclass(eq=False)
class Axis:
    """A dimension of the table. It runs `down`, `across`, or by `section` or `sheet`."""

    heading: str
    place: str
    lines: list
    headings_beside: list = field(default_factory=list)


@dataclass
class Table:
    """All that decides what is written. `figures` has a level of each axis in its keys."""

    figures: dict
    axes: dict
    order: list
    is_book: bool
    number: object = int
    titles: list = field(default_factory=list)
    value_heading: str = "Pupils"
    joiner: str = ""  # With one, the headings are in one row.
    other_columns: dict = field(default_factory=dict)  # Their headings, and their sizes.
    encodings: tuple = ("utf-8", "utf-8-sig", "utf-16", "cp1252")
    choices: dict = field(default_factory=dict)  # Those that a person would have to make.

    def at(self, place):
        return [name for name in self.order if self.axes[name].place == place]


def random_figures(random):
    year = random.randint(1995, 2030)
    levels = (
        range(year, year + random.randint(2, 4)),
        random.sample(
            ["North", "Île Basse", "St. John's", "All Saints", "Río, Alto"], random.randint(2, 4)
        ),
        SEXES[0],
        range(1, random.randint(3, 7)),
    )
    return {key: random.randint(1, 10 ** random.randint(2, 7)) for key in product(*levels)}


def tidy_table(random, figures):
    """A table in words that the importer knows, and with nothing but totals beside its figures."""
    is_book = random.random() < 0.3
    order = random.sample(list(NAMES), len(NAMES))
    places = {name: random.choice(["down", "down", "across", "section"]) for name in order}
    places[order[0]] = "down"
    if is_book and random.random() < 0.5 and order[1] != "GRADE":
        places[order[1]] = "sheet"
    axes = {}
    for at, name in enumerate(NAMES):
        place, levels = places[name], list(dict.fromkeys(key[at] for key in figures))
        spell = random.choice(
            SPELLINGS[name][: -1 if (name, place) == ("GRADE", "section") else None]
        )
        if (name, place) == ("PERIOD", "sheet"):
            spell = SPELLINGS["PERIOD"][2]
        lines = [Line(spell(level), {level: 1}) for level in levels]
        if place in ("down", "across") and name != "PERIOD" and random.random() < 0.3:
            lines.append(Line("Total", dict.fromkeys(levels, 1)))
        axes[name] = Axis(random.choice(NAMES[name]), place, lines)
    table = Table(figures, axes, order, is_book, int if is_book else random.choice(NUMBERS))
    table.titles = random.choice(
        [[], [["Ministry of Education"], ["Table 4. Pupils"], []], [["Run date:", "3/1/2031"]]]
    )
    if places["REGION"] == "across":
        table.choices["columns"] = {"REGION": "headings"}
    return table


def write(random, table):
    """Returns the name of the file."""
    axes, (sheet, section, down, across) = table.axes, map(table.at, PLACES)
    once = random.random() < 0.5

    def keys(names):
        return [
            dict(zip(names, key, strict=True)) for key in product(*(axes[n].lines for n in names))
        ]

    def runs(names):
        return zip(keys(names), [{}, *keys(names)], strict=False)

    def labels(key, before, at=None):
        cells, is_same = [], once
        for name, line in key.items():
            is_same = is_same and line is before.get(name)
            written = line.in_year(at.get("PERIOD")) if line.in_year else [line.label]
            cells += ["" if is_same else cell for cell in written]
        return cells

    def figure(at):
        total = 0
        for parts in product(*(at[name].shares.items() for name in axes)):
            levels, shares = zip(*parts, strict=True)
            total += table.figures[levels] * min(shares, key=lambda share: share == 1)
        return table.number(round(total))

    tops = [labels(*pair) or [table.value_heading] for pair in runs(across)]
    if table.joiner and across:
        tops = [
            [table.joiner.join(str(line.label) for line in key.values())] for key in keys(across)
        ]
    tops += [[heading] + [""] * (len(tops[0]) - 1) for heading in table.other_columns]
    corner = [text for name in down for text in (*axes[name].headings_beside, axes[name].heading)]
    header = [[""] * len(corner) + list(tier) for tier in zip(*tops, strict=True)]
    header[random.choice([0, -1])][: len(corner)] = corner
    repeats, sheets = random.random() < 0.5, {}
    for page in keys(sheet):
        rows = table.titles + header * (not repeats)
        for part, before in runs(section):
            names = [[text] for text in labels(part, before) if text]
            rows += [[]] * repeats + names + header * repeats
            for key, above in runs(down):
                at = page | part | key
                others = [random.randint(1, size) for size in table.other_columns.values()]
                rows.append(
                    labels(key, above, at) + [figure(at | top) for top in keys(across)] + others
                )
        rows += random.choice([[], [[], ["Source: school census"]], [["* provisional"]]])
        sheets[str(page.popitem()[1].label) if page else "Data"] = rows
    if table.is_book:
        return workbook(sheets)
    style = (
        random.choice(",;\t"),
        random.choice(table.encodings),
        random.choice(["\n", "\r\n", "\r"]),
    )
    return delimited(sheets["Data"], "in.csv", *style)
