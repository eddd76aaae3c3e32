"""Files as their publishers issued them, against the values listed beside them."""

import csv

import pytest

import hostui
from tests.support.shared import shared
from tests.support.sources import cells

OREGON = "or_fallmembershipreport_20222023.xlsx"

# The file, the variable and the choices; then for each listed cell, its levels. A total has None
# where it adds up the levels.
IMPORTS = [
    ("nh_school_2012.xlsx", "ENROL", {},
     {"H11": (2011, None, 0), "I12": (2011, "22580", 1), "P15": (2011, "21745", 8)}),
    (OREGON, "ENROL", {"sheet": "District 2022-23"}, {"T209": (2022, "Woodburn SD 103", 0)}),
    (OREGON, "ENROL", {"sheet": "School 2022-23", "sum": True}, {"V3": (2022, "707", 1)}),
    (OREGON, "ENROL", {"sheet": "Statewide 2022-23", "value": "Total"}, {"L3": (2022, 1)}),
    ("fr-en-ecoles-effectifs-nb_classes.csv", "ENROL", {},
     {"Q2": (2022, "0350103X", 1), "R2": (2022, "0350103X", 2), "U2705": (2019, "0352515U", 5)}),
    ("de_destatis_12411-0005.csv", "POP", {},
     {"B8": (2000, 0), "B14": (2000, 6), "W14": (2021, 6)}),
    ("de_destatis_21111-0002.xlsx", "ENROL", {"value": "Grundschulen"},
     {"C9": (1998, "Male", 1), "D10": (1998, "Female", 2), "F80": (2021, None, 4)}),
    ("au_abs_31010do001_202012.xls", "POP5", {"sheet": "Table_7"},
     {"B9": (2016, "Male", 0), "F10": (2020, "Male", 5), "F33": (2020, "Female", 5)}),
    ("on_private_school_enrolment_1920.xlsx", "TOTENROL", {"value": "Elementary"},
     {"E3": (2019, "880655", "Male"), "E4": (2019, "885186", "Male")}),
    ("on_private_school_enrolment_1920.xlsx", "TOTENROL", {"value": "Secondary"},
     {"G4": (2019, "885186", "Male")}),
    ("at_students_1923_2020.ods", "TOTENROL", {"sheet": "Tabelle_1", "only": "Alle Schulen"},
     {"B6": (1923, None, None), "C7": (1950, None, "Female"), "D9": (1970, "Burgenland", None)}),
    ("wb_databank_wdi_enrollment.xlsx", "GER", {},
     {"P2": (1971, "Netherlands"), "O3": (1970, "Afghanistan"), "P5": (1971, "Algeria")}),
    ("uis_NATMON_DS_22022024030656751.csv", "NER", {"only": "ILLPOPF_AG15T99_RUR"},
     {"G2": (2017, "PER"), "G3": (2018, "PER")}),
    ("uis_NATMON_DS_22022024030656751.csv", "NER", {"only": "ILLPOPF_AG15T99"},
     {"G1137": (2022, "40640")}),
    ("ar_cordoba_repitentes_1998-2021.csv", "NER", {},
     {"B2": (1998, "Calamuchita"), "C3": (1999, "Capital")}),
]  # fmt: skip


def listed():
    with shared("published_files", "expected.csv").open(encoding="utf-8") as stream:
        return {(row["file"], row["cell"]): row["value"] for row in csv.DictReader(stream)}


@pytest.mark.parametrize(("name", "variable", "choices", "places"), IMPORTS)
def test_the_listed_values(name, variable, choices, places):
    with hostui.new("p.host", "pop" if variable == "POP5" else "step") as file:
        file.import_file(variable, shared("published_files", name), **choices)
        found = cells(file, variable)
    for cell, levels in places.items():
        wanted = listed()[name, cell]
        parts = [
            value * (100 if variable in ("GER", "NER") else 1)
            for key, value in found.items()
            if all(level in (None, held) for level, held in zip(levels, key, strict=True))
        ]
        assert (sum(parts) == pytest.approx(float(wanted), rel=1e-12)) if wanted else not parts, (
            cell
        )


def test_the_one_listed_total_of_rates_is_no_level(empty):
    name = "ar_cordoba_repitentes_1998-2021.csv"
    report = empty.import_file("NER", shared("published_files", name))
    assert "24 totals under 'Total Provincia', not imported." in report.notes
    assert len({region for _, region in cells(empty, "NER")}) == 26
    covered = {(each[0], cell) for each in IMPORTS for cell in each[3]}
    assert listed().keys() - covered == {(name, "Y28")}
