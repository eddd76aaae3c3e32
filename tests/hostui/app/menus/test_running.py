from pathlib import Path

from tests.support.keys import keyed


def finish(app):
    for _ in range(20):
        if "Finished" in app.type("<enter>"):
            return app.words
    raise AssertionError(app.screen)


def test_the_sample_is_offered_first_and_recent_files_afterwards(menus):
    first = menus()
    assert "Welcome" in first.screen
    assert "invented" in first.type("<enter>") and "projection starts" in first.screen
    assert str(Path("sample.host").absolute())[-40:] in menus().screen


def test_run_remembers_its_answers(menus, school):
    app = menus(school.path)
    app.type("ri2027<enter*4>mean<enter>")
    assert "mean method" in finish(app)
    assert "[2027]" in app.type("<enter>ri")
    assert "[mean]" in app.type("<enter>" * 4)


def test_a_wrong_answer_is_asked_again_and_escape_changes_nothing(menus, school):
    app, before = menus(school.path), school.history()
    assert "is not standard or schiefelbein" in app.type("ri<enter*2>x<enter>")
    assert "not run yet" in app.type("<esc><esc>") and school.history() == before


def test_batchopt_is_edited_and_used_by_a_batch_run(menus, school):
    app = menus(school.path)
    app.type("eBATCHOPT<enter>")
    while "> cohort.method" not in app.screen:
        app.type("<down>")
    app.type("<enter>" + keyed("varying") + "<esc>")
    assert "varying rates" in app.type("rb")
    assert "out of date   NREPEAT changed" in app.type("<enter>eNREPEAT<enter>5<enter><esc>")


def test_the_home_graph_is_marked_while_it_is_out_of_date(menus, sample):
    app = menus(sample.path)
    assert "(out of date)" not in app.type("rb<enter>")
    assert "(out of date)" in app.type("eNREPEAT<enter>5<enter><esc>")


def test_a_table_scrolls_under_its_headings(menus, sample):
    app = menus(sample.path)
    top, bottom = app.type("tPROJECTION<enter>"), app.type("<end>")
    assert top != bottom and all(
        "First" in screen and "Sixth" in screen for screen in (top, bottom)
    )


def test_printing_asks_before_it_replaces_a_file(menus, sample):
    Path("summary.txt").write_text("mine")
    app = menus(sample.path)
    assert "already exists" in app.type("tSUMMARY<enter>p<enter>")
    app.type("n<enter>")
    assert Path("summary.txt").read_text() == "mine"
    app.type("<enter>y<enter>")
    assert "Enrolment and coverage" in Path("summary.txt").read_text()


def test_a_file_that_ends_with_its_history_is_offered_years_to_project(menus, school):
    last = int(school.read("ENROL").period.max())
    school.set_dimension("PERIOD", last=last)
    assert f"until which year? [{last + 15}]" in menus(school.path).type("ri")
