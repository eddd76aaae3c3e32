import pytest


@pytest.mark.parametrize(
    ("keys", "explained"),
    [
        ("", "A projection takes four steps"),
        ("d", "Variables of your own"),
        ("eNREP", "same grade last year"),
        ("eENROL<enter>", "repeaters included"),
        ("rmESTIMATE<enter><enter>", "Ctrl+U clears the line"),
        ("tSUMMARY<enter>", "Enrolment and coverage, from"),
        ("c", "Which file opens"),
    ],
)
def test_a_question_mark_explains_the_screen_and_comes_back(menus, sample, keys, explained):
    app = menus(sample.path)
    before = app.type(keys)
    app.type("?")
    assert explained in app.words and app.type("<esc>") == before


@pytest.mark.parametrize(
    ("word", "reached"),
    [("back up", "To where?"), ("parity index", "EDIT  GPI"), ("completion", "TABLE  COMPLETION")],
)
def test_search_goes_to_a_command_a_variable_or_a_table(menus, sample, word, reached):
    assert reached in menus(sample.path).type(f"h{word}<enter>")


def test_search_from_the_command_line_and_python(cli, sample):
    assert "restore" in cli("search", sample.path, "backup").stdout
    assert ("variable", "GPI") in [topic[:2] for topic in sample.search("parity")]
