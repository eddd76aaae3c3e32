"""A table of enrolment, written in a layout and a style that are drawn at random."""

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
NUMBERS = [
    str,
    "{:,}".format,
    lambda n: f"{n:,}".replace(",", "."),
    lambda n: f"{n:,}".replace(",", "\u00a0"),
]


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


def write_at_random(random, figures):
    """Returns the name of the file, and the choices that a person would have to make."""
    names = list(NAMES)
    levels = {
        name: list(dict.fromkeys(key[at] for key in figures)) for at, name in enumerate(names)
    }
    is_book = random.random() < 0.3
    order = random.sample(names, len(names))
    places = {name: random.choice(["down", "down", "across", "section"]) for name in order}
    places[order[0]] = "down"
    if is_book and random.random() < 0.5 and order[1] != "GRADE":
        places[order[1]] = "sheet"
    sheet, section, down, across = (
        [n for n in order if places[n] == p] for p in ("sheet", "section", "down", "across")
    )
    spell = {
        name: random.choice(SPELLINGS[name][: -1 if name == "GRADE" and name in section else None])
        for name in names
    }
    if "PERIOD" in sheet:
        spell["PERIOD"] = SPELLINGS["PERIOD"][2]
    totalled = [name for name in (*down, *across) if name != "PERIOD" and random.random() < 0.3]
    once, number = random.random() < 0.5, int if is_book else random.choice(NUMBERS)

    def keys(dimensions):
        each = (levels[name] + [None] * (name in totalled) for name in dimensions)
        return [dict(zip(dimensions, key, strict=True)) for key in product(*each)]

    def label(name, level):
        return "Total" if level is None else spell[name](level)

    def labels(key, before):
        repeated = [
            once and all(key[n] == before.get(n, ()) for n in list(key)[: at + 1])
            for at in range(len(key))
        ]
        return [
            "" if same else label(*pair) for pair, same in zip(key.items(), repeated, strict=True)
        ]

    def figure(at):
        wanted = ([at[name]] if at[name] is not None else levels[name] for name in names)
        return number(sum(figures[key] for key in product(*wanted)))

    def runs(dimensions):
        found = keys(dimensions)
        return zip(found, [{}, *found], strict=False)

    tops = [labels(*pair) or ["Pupils"] for pair in runs(across)]
    header = [[""] * len(down) + list(tier) for tier in zip(*tops, strict=True)]
    header[random.choice([0, -1])][: len(down)] = [random.choice(NAMES[name]) for name in down]
    title = random.choice(
        [[], [["Ministry of Education"], ["Table 4. Pupils"], []], [["Run date:", "3/1/2031"]]]
    )
    repeats, sheets = random.random() < 0.5, {}
    for page in keys(sheet):
        rows = title + header * (not repeats)
        for part, before in runs(section):
            rows += (
                [[]] * repeats
                + [[text] for text in labels(part, before) if text]
                + header * repeats
            )
            for key, above in runs(down):
                rows.append(
                    labels(key, above) + [figure(page | part | key | top) for top in keys(across)]
                )
        rows += random.choice([[], [[], ["Source: school census"]], [["* provisional"]]])
        sheets[str(label(*page.popitem())) if page else "Data"] = rows
    choices = {"columns": {"REGION": "headings"}} if "REGION" in across else {}
    if is_book:
        return workbook(sheets), choices
    style = (
        random.choice(",;\t"),
        random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        random.choice(["\n", "\r\n", "\r"]),
    )
    return delimited(sheets["Data"], "in.csv", *style), choices
