import re


def test_stepping_through_the_inputs_ends_at_what_was_entered(sample):
    explanation, places = sample.explain("ENROL", period=2027, sex="Male", grade=3), []
    while explanation.inputs:
        explanation = explanation.inputs[0]
        places.append(explanation.place)
    assert places == [f"ENROL ({year}, Male, Third)" for year in (2026, 2025, 2024)]
    assert explanation.source == "entered"


def test_any_computed_cell_names_its_module_run_and_options(cli, sample):
    text = cli("explain", sample.path, "gradrate", "year=2020", "sex=Male").stdout
    assert re.search(r"Computed by COHORT.*\nRun of \d{4}-.*\nIt read .*\nOptions: .*=fixed", text)
    sample.set_options({"cohort.method": "varying"})
    text = cli("explain", sample.path, "gradrate", "year=2020", "sex=Male").stdout
    assert "OUT OF DATE: cohort.method changed" in text
    assert "cohort.method=fixed" in text


def test_cells_that_were_not_computed(cli, empty):
    assert "Nothing was entered or computed" in str(empty.explain("ENROL", period=2020, grade=1))
    assert "The default" in str(empty.explain("ENDAGE"))
    assert "give PERIOD and GRADE too" in cli("explain", empty.path, "ENROL", status=1).stderr


def test_one_key_in_the_grid_and_enter_steps_to_an_input(menus, sample):
    screen = menus(sample.path)
    assert "^E: explain" in screen.type("eENROL<enter><end>")
    first = screen.type("\x05")
    assert "Computed by EDPROJ" in first
    assert "projrate.method=auto" in screen.type("<down><enter>")
    assert "> REPEATRT (2015, Male, Sixth)" in screen.type("<end>")
    assert "next year's repeaters" in screen.type("<enter>")
    assert "Sixth, 2015:" in screen.type("e")
    for _ in range(3):
        screen.type("<esc>")
    assert screen.type("<up>") == first
    screen.type("<esc>")
    assert screen.type("/e") == first
