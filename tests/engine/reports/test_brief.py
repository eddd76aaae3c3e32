"""The brief, against figures that are worked by hand. tests/support/sector.py has them."""

import pytest

import hostui
from engine import shipped
from engine.reports.brief.outline import outline_of
from engine.reports.cell_totals import cells_named
from tests.support.documents import ENDINGS, page_count, words_in
from tests.support.figures import rows_of
from tests.support.sector import LOWER, PRIMARY, costed_system, steady_system

LONG_NAMES = [
    "Região Autónoma do Príncipe e Ilhéus Adjacentes de São Tomé",
    "Área Metropolitana de Bucaramanga, Girón y Piedecuesta",
]


@pytest.fixture
def plan():
    with costed_system() as file:
        yield file


def words(printout):
    return " ".join(str(printout).split())


@pytest.fixture
def dearer(plan):
    """A scenario with 100 primary teachers in place of 90, from 2026."""
    with plan.save_as("dearer.host", "Smaller classes") as file:
        file.set("PTR", 27, level=PRIMARY, period=2026)
        file.run()
    return "dearer.host"


def test_the_findings_and_the_main_figures(plan):
    brief = plan.report("BRIEF")
    for sentence in (
        "Education sector plan: North",
        "Money is in pesos",
        "The plan costs 625,000 pesos over 2026-2030.",
        "falls short by 125,000 pesos, or 20% of the cost.",
        "The number of pupils is 3,400 in 2025 and 3,400 in 2030.",
        "1 warning stands. - The 80% range",
    ):
        assert sentence in words(brief)
    assert ["2025", "2028", "2030", "2026-2030"] in rows_of(brief)
    assert ["Gap", "(pesos)", *["25,000"] * 3, "125,000"] in rows_of(brief)
    assert ["Pupils", *["3,400"] * 3] in rows_of(brief)  # A stock has no total over the years.


@pytest.mark.parametrize(
    ("budget", "sentence"),
    [(125_000, "just covers the cost"), (1_125_000, "with 5.00 million pesos to spare")],
)
def test_no_gap_and_a_surplus(plan, budget, sentence):
    plan.set("BUDGET", budget, period=2025)
    assert "OUT OF DATE: run FINANCE again" in words(plan.report("BRIEF"))
    plan.run()
    assert sentence in words(plan.report("BRIEF"))


def test_a_rise_that_turns(plan):
    # Entrants rise from 900 to 1,500 in 2026 alone, so there are 600 more pupils in that year.
    plan.set("ENTRT", 1.5, level=PRIMARY, period=2026)
    plan.set("ENTRT", 0.9, level=PRIMARY, period=2027)
    plan.run()
    assert "It peaks at 4,000 in 2026." in words(plan.report("BRIEF"))


def test_a_warning_that_stands_is_told_on_both_pages(plan):
    plan.set("ENTRT", 2.5, level=PRIMARY, period=2027)
    plan.run()
    first, _, rest = words(plan.report("BRIEF")).partition("Findings")
    assert "Warnings stand" in first and plan.warnings()[0].split(". ")[0] in rest


def test_a_plan_with_no_costs_and_one_that_has_not_run():
    with steady_system() as file:
        with pytest.raises(hostui.Refusal, match="Run the modules"):
            file.report("BRIEF")
        file.run()
        text = words(file.report("BRIEF"))
    assert "has no cost yet" in text and "Gap" not in text and "Pupils by level" in text


def test_a_scenario_says_what_differs_and_what_that_costs_and_buys(plan, dearer):
    text = words(plan.report("BRIEF", compare=dearer))
    assert '"Smaller classes" costs 50,000 pesos more than the base over 2026-2030.' in text
    assert "Pupils per teacher (2026, Primary): 27.0 in place of 30.0." in text
    assert "Teachers in public schools, 2030 125 135 10" in text


@pytest.mark.parametrize(("opened", "other"), [("plan", "dearer"), ("dearer", "plan")])
def test_the_menus_take_the_base_from_the_scenario_whichever_is_open(dearer, menus, opened, other):
    screens = menus(f"{opened}.host")
    screens.type(f"tALLCOST<enter>c{other}<enter>difference<enter>")
    assert ["2030*", "10,000"] in rows_of(screens.screen)
    screens.type(f"<esc><esc><esc>tBRIEF<enter>c{other}<enter>")
    assert "costs 50,000 pesos more" in screens.words


def test_the_commands_keep_their_direction(cli, dearer):
    cli("report", "plan", "BRIEF", "--compare", "dearer", "--as", "percent", status=1)
    table = cli("table", "dearer", "ALLCOST", "--compare", "plan", "--as", "difference").stdout
    assert ["2030*", "-10,000"] in rows_of(table)


def test_each_region_gets_a_brief_of_its_own():
    with costed_system(regions=("North", "South")) as file:
        file.set("BUDGET", 135_000, period=2025, region="South")
        file.run()
        text = words(file.report("BRIEF", each_region=True))
    whole, north, south = text.split("Findings")[1:]
    assert "short by 75,000" in whole and "short by 125,000" in north and "50,000 pesos to" in south
    assert "Education sector plan: South" in north


def test_thirty_years_long_names_and_four_scenarios_fit_two_pages_in_every_format():
    with costed_system(regions=LONG_NAMES, last=2055) as file:
        file.describe(LONG_NAMES[0])
        file.set("SALARY", 1_000_000, period=2025)
        file.set("BUDGET", 100_000_000, period=2025)
        file.run()
        for ratio in range(21, 25):
            with file.save_as(f"{ratio}.host", f"{LONG_NAMES[1]} {ratio}") as scenario:
                scenario.set("PTR", ratio, level=LOWER, period=2040)
                scenario.set("ENTRT", 2.5, level=PRIMARY, period=2055)
                scenario.run()
        alone = file.report("BRIEF")
        compared = file.report("BRIEF", compare=[f"{ratio}.host" for ratio in range(21, 25)])
    for ending in ENDINGS:
        text = words_in(alone.save(f"a{ending}"))
        assert "7.50 billion pesos over 2026-2055" in text and LONG_NAMES[0] in text
        assert ("1,500,000,000" if ending == ".xlsx" else "1,500.0") in text  # The gap.
    for ending in (".txt", ".pdf"):
        assert page_count(compared.save(f"b{ending}", paper="letter")) == 2


@pytest.mark.parametrize("model", shipped.model_names())
def test_every_model_has_a_brief_of_two_pages_with_two_graphs(sample_of, model):
    with hostui.open(sample_of(model)) as file:
        brief = file.report("BRIEF")
        outline = outline_of(model)
        for figure in (*outline.figures.values(), *outline.assumptions):
            assert all(cells_named(file._file, text) for text in figure.cells.split("|"))
    assert page_count(brief.save("a.txt")) <= 2 and page_count(brief.save("a.pdf")) <= 2
    assert max(map(len, str(brief).splitlines())) <= 80
    assert brief.save("a.html").read_text().count("<svg") == 2
    sections = ("Findings", "Main figures", "Assumptions", "How far to trust it")
    assert all(section in str(brief).splitlines() for section in sections)


def test_a_scenario_with_a_nearer_horizon_is_compared_in_the_years_that_both_have(plan, dearer):
    with hostui.open(dearer) as scenario:
        scenario.set_dimension("PERIOD", last=2027)
        scenario.run()
    text = words(plan.report("BRIEF", compare=dearer))
    assert "costs 20,000 pesos more than the base over 2026-2027." in text
    assert "Teachers in public schools, 2027 125 135 10" in text and "figures differ" not in text


def test_a_file_that_ends_with_its_history_has_no_brief(school):
    school.set_dimension("PERIOD", last=2021)
    school.run()
    with pytest.raises(hostui.Refusal, match="no projected figures"):
        school.report("BRIEF")
