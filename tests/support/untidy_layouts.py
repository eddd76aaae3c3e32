"""Random tables with the faults of real ones. Each must give the right cells, or a question.

python -m tests.support.untidy_layouts [COUNT [FIRST_SEED]]
"""

import os
import sys
import tempfile
from collections import Counter
from itertools import product
from random import Random

import hostui
from tests.support.layouts import Axis, Line, tidy_table, write
from tests.support.sources import cells

# Words for year, place, sex, grade, boys, girls, total, pupils and grade N, and a code page.
LANGUAGES = [
    "Tahun,Kabupaten,Jenis kelamin,Kelas,L,P,Jumlah,Siswa,Kelas {},cp1252",
    "Год,Район,Пол,Класс,Мальчики,Девочки,Итого,Учащиеся,{} класс,cp1251",
    "السنة,المحافظة,الجنس,الصف,ذكور,إناث,المجموع,الطلاب,الصف {},utf-8",
    "Mwaka,Wilaya,Jinsia,Darasa,ME,KE,Jumla,Wanafunzi,Darasa la {},utf-8",
]
ARABIC_DIGITS = str.maketrans("0123456789", "".join(map(chr, range(0x660, 0x66A))))
PLACES = ["Arlo", "Brin", "Cove", "Dale", "Esk", "Fenn", "Garth", "Holm", "Ives"]
BOYS, GIRLS = "Male", "Female"


def invented_word(random):
    syllables = [
        random.choice("bdgkvz") + random.choice("aiou") + random.choice("rxq") for _ in "ab"
    ]
    return "".join(syllables).title()


def school_figures(random):
    """Places of their own sizes, whose grades and years differ by a tenth or so."""
    year, size = random.randint(1995, 2030), 10 ** random.uniform(1.5, 4.5)
    sizes = {name: size * random.lognormvariate(0, 0.5) for name in PLACES[: random.randint(3, 9)]}
    levels = (
        range(year, year + random.randint(2, 3)),
        sizes,
        (BOYS, GIRLS),
        range(1, random.randint(4, 7)),
    )
    return {
        key: 1 + round(sizes[key[1]] * random.lognormvariate(0, 0.1)) for key in product(*levels)
    }


def single(axis):
    return [line for line in axis.lines if len(line.shares) == 1]


def level_of(line):
    return next(iter(line.shares))


# Each fault changes a table, and may change the cells that it should give.


def another_language(random, table, wanted):
    words = random.choice(LANGUAGES).split(",")
    *headings, boys, girls, total, table.value_heading, grade, code_page = words
    table.encodings = ("utf-8", code_page)
    spellings = {"SEX": {BOYS: boys, GIRLS: girls}.get, "GRADE": grade.format}
    for (name, axis), heading in zip(table.axes.items(), headings, strict=False):
        axis.heading = heading
        for line in axis.lines:
            if len(line.shares) > 1:
                line.label = total
            elif name in spellings:
                line.label = spellings[name](level_of(line))
    if code_page == "utf-8" and not total.isascii():
        table.number = lambda number: str(number).translate(ARABIC_DIGITS)
        for line in (*table.axes["PERIOD"].lines, *table.axes["GRADE"].lines):
            line.label = str(line.label).translate(ARABIC_DIGITS)


def unknown_headings(random, table, wanted):
    table.value_heading = invented_word(random)
    for axis in table.axes.values():
        axis.heading = invented_word(random)
        for line in axis.lines[len(single(axis)) :]:
            line.label = invented_word(random)


def unknown_sexes(random, table, wanted):
    for line in single(table.axes["SEX"])[random.randint(0, 1) :]:
        line.label = invented_word(random)


def one_sex_beside_the_total(random, table, wanted):
    axis = table.axes["SEX"]
    given = random.choice(single(axis))
    if random.random() < 0.5:
        given.label = "M" if level_of(given) == BOYS else random.choice("MP")
        axis.heading = "Sexo"
    total = random.choice(["Total", "Total", "Enrolment", invented_word(random)])
    axis.lines = [Line(total, {BOYS: 1, GIRLS: 1}), given]


def sexes_as_letters(random, table, wanted):
    sexes, grades = table.axes["SEX"], table.axes["GRADE"]
    if table.at("down") in (["SEX"], ["GRADE"]) or set(table.at("down")) == {"SEX", "GRADE"}:
        return
    sexes.place = grades.place = "across"
    table.joiner, prefix = random.choice("_ "), random.choice(["C", "G", "", "Std "])
    letters = dict(zip((BOYS, GIRLS), random.choice(["BG", "MF", "LP", "HM", "GF"]), strict=True))
    for line in single(sexes):
        line.label = letters[level_of(line)]
    for line in single(grades):
        line.label = f"{prefix}{level_of(line)}"


def second_cycle(random, table, wanted):
    word = random.choice(["Form", "S", invented_word(random)])
    for number, line in enumerate(single(table.axes["GRADE"])[-random.randint(1, 2) :], 1):
        line.label = f"{word} {number}"


def a_grade_by_name(random, table, wanted):
    random.choice(single(table.axes["GRADE"])).label = invented_word(random)


def a_band_of_grades(random, table, wanted):
    label = random.choice(["1-2", "1 to 2", "Grades 1-2"])
    table.axes["GRADE"].lines.insert(random.choice([2, 9]), Line(label, {1: 1, 2: 1}))


def a_nation_by_name(random, table, wanted):
    axis = table.axes["REGION"]
    axis.lines, share = single(axis), random.choice([1, 1, 1.004, 0.99])
    nation = Line("Marenda", dict.fromkeys(map(level_of, axis.lines), share))
    axis.lines.insert(random.choice([0, len(axis.lines)]), nation)


def a_union_of_places(random, table, wanted):
    axis = table.axes["REGION"]
    start = random.randrange(len(single(axis)) - 1)
    members = [
        line for line in axis.lines[start : start + random.randint(2, 3)] if line in single(axis)
    ]
    if len(members) < 2:
        return
    union = Line("Coastal Union", dict.fromkeys(map(level_of, members), 1))
    axis.lines.insert(random.choice([start, start + len(members), len(axis.lines)]), union)


def a_part_of_a_place(random, table, wanted):
    axis = table.axes["REGION"]
    whole = random.choice(single(axis))
    part = Line(f"{random.choice(['of which', 'dont'])} Old Town", {level_of(whole): 0.4})
    axis.lines.insert(axis.lines.index(whole) + 1, part)


def namesakes(random, table, wanted):
    axis = table.axes["REGION"]
    are_all_places = len({*map(level_of, single(axis))}) == len(axis.lines)
    if axis.place != "down" or axis.headings_beside or not are_all_places:
        return
    axis.headings_beside, axis.heading = (
        [random.choice(["District", invented_word(random)])],
        "School",
    )
    first, *_, last = axis.lines
    for line in axis.lines:
        cells = ["North" if line is first else "South", first.label if line is last else line.label]
        line.in_year = lambda _, cells=cells: cells
    rename(
        wanted,
        {level_of(first): f"North / {first.label}", level_of(last): f"South / {first.label}"},
    )


def a_new_name(random, table, wanted):
    axis, last_year = table.axes["REGION"], max(key[0] for key in table.figures)
    order = table.at("down")
    years_inside = "PERIOD" in order and "REGION" in order[: order.index("PERIOD")]
    if (
        axis.place != "down"
        or axis.headings_beside
        or table.axes["PERIOD"].place == "across"
        or years_inside
    ):
        return
    axis.headings_beside, axis.heading = ["School code"], "School name"
    renamed = random.choice(single(axis))
    for number, line in enumerate(axis.lines):
        code = 101 + 7 * number if len(line.shares) == 1 and 1 in line.shares.values() else ""
        names = [line.label, f"{line.label} Academy" if line is renamed and code else line.label]
        line.in_year = lambda year, code=code, names=names: [code, names[last_year in year.shares]]
    rename(wanted, {renamed.label: f"{renamed.label} Academy"})


def rename(wanted, names):
    for year, place, sex, grade in list(wanted):
        if place in names:
            wanted[year, names[place], sex, grade] = wanted.pop((year, place, sex, grade))


def sectors_to_add_up(random, table, wanted):
    figures = {}
    for key, pupils in table.figures.items():
        figures[*key, "private"] = round(pupils * random.uniform(0.1, 0.4))
        figures[*key, "public"] = pupils - figures[*key, "private"]
    is_known = random.random() < 0.5
    words = ["Sector", "Public", "Private"] if is_known else [invented_word(random) for _ in "abc"]
    lines = [Line(words[1], {"public": 1}), Line(words[2], {"private": 1})]
    if total := random.choice(["", "Total", "Both sectors", invented_word(random)]):
        lines.insert(random.choice([0, 2]), Line(total, {"public": 1, "private": 1}))
    table.figures, table.axes["SECTOR"] = figures, Axis(words[0], "down", lines)
    table.order.append("SECTOR")
    table.choices["sum"] = True


def in_thousands(random, table, wanted):
    table.number = lambda number: number / 1000
    table.titles = [*table.titles, *random.choice([[], [["In thousands"]], [["Ribu"]]])]


def other_columns(random, table, wanted):
    # Among the names of places, an unknown word could only be one more.
    unknown = "Staff" if table.axes["REGION"].place == "across" else invented_word(random)
    for heading in random.sample(["Teachers", "Classrooms", unknown], 2):
        table.other_columns[heading] = 1 + min(table.figures.values()) // 10


FAULTS = [
    another_language, unknown_headings, unknown_sexes, sexes_as_letters, one_sex_beside_the_total,
    second_cycle, a_grade_by_name, a_band_of_grades, a_nation_by_name, a_union_of_places,
    a_part_of_a_place, namesakes, a_new_name, sectors_to_add_up, in_thousands, other_columns,
]  # fmt: skip


def untidy_source(seed):
    """Returns the file's name, the flags that a person would give, the cells, and the faults."""
    random = Random(seed)
    wanted = school_figures(random)
    table = tidy_table(random, dict(wanted))
    chosen = random.sample(FAULTS, random.choice([0, 1, 1, 2, 2, 3]))
    faults = [fault for fault in FAULTS if fault in chosen]
    for fault in faults:
        fault(random, table, wanted)
    return write(random, table), table.choices, wanted, [fault.__name__ for fault in faults]


def outcome_of(seed, file):
    """Import a table into an empty file, and undo that. Say how it went, and list the faults."""
    name, choices, wanted, faults = untidy_source(seed)
    try:
        file.import_file("ENROL", name, **choices)
    except hostui.Doubt as doubt:
        return "question" if doubt.questions[0].answers else "refused", faults
    except hostui.Refusal:
        return "refused", faults
    found = cells(file)
    file.undo()
    return "right" if found == wanted else "misread", faults


def main(count="5000", first="0"):
    outcomes = Counter()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        with hostui.new("r.host") as file:
            for seed in range(int(first), int(first) + int(count)):
                outcome, faults = outcome_of(seed, file)
                outcomes[outcome] += 1
                if outcome in ("misread", "refused"):
                    print(seed, outcome, *faults)
    for outcome in ("right", "question", "refused", "misread"):
        print(f"{outcome:8} {outcomes[outcome]:6,} {outcomes[outcome] / outcomes.total():6.1%}")
    sys.exit(bool(outcomes["misread"]))


if __name__ == "__main__":
    main(*sys.argv[1:])
