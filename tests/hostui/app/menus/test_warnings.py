from tests.support.schools import values


def go_to(app, warning):
    """Run, and move the cursor to a warning."""
    app.type("rb")
    for _ in range(10):
        if f"> {warning}" in app.screen:
            return app.screen
        app.type("<down>")
    raise AssertionError(app.screen)


def test_one_key_uses_the_targets_and_runs_again(menus, school):
    school.set("TARREP", "2%")
    app = menus(school.path)
    screen = go_to(app, "TARREP was entered, but not used.")
    assert "A: Use the targets, and run again." in screen
    assert "Type an answer" in app.type("a<enter>")
    assert "TARREP was entered" not in app.type("2025<enter>")
    assert values(school, "REPEATRT", period=2025, grade=1) == [0.02]


def test_a_warning_leads_to_its_cell(menus, sample):
    sample.set("ENROL", 12, period=2019, sex="Female", grade=3)
    app = menus(sample.path)
    go_to(app, "ENROL looks mistyped")
    assert "> 2019, Female, Third" in app.type("c")
    assert "Third, 2019: 12" in app.type("<enter>")


def test_leaving_a_grid_of_targets_offers_to_use_them(menus, school):
    app = menus(school.path)
    app.type("eTARREP<enter>3<enter><esc>")
    assert "runs do not use TARREP yet. Use the targets?" in app.words
    assert "The next run uses TARREP." in app.type("<enter>2026<enter>")
    options = school.info()["options"]
    assert (options["projrate.method"], options["projrate.target_year"]) == ("target", 2026)
    assert "Use the targets" not in app.type("eTARREP<enter>4<enter><esc>")


def test_the_offer_can_be_declined_and_is_not_made_for_a_look(menus, sample):
    app = menus(sample.path)
    assert "Use the targets" not in app.type("eTARREP<enter><esc>")
    assert "TARREP is saved, and not used." in app.type("eTARREP<enter>1<enter><esc>n<enter>")
    app.type("rb")
    assert "will not warn of TARREP" in app.type("k")
