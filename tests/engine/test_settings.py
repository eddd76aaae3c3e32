import shlex
import sys
from pathlib import Path

import pytest

import hostui
from engine.folders import library_folder
from tests.support.figures import cells, rows_of

COPYING = "import sys; open('paper', 'wb').write(sys.stdin.buffer.read())"
PRINTER = shlex.join([sys.executable, "-c", COPYING])


def test_the_number_style_is_for_tables_and_for_the_grid(menus, school):
    app = menus(school.path)
    app.type("c<down*5><enter>comma<enter><esc>eENROL<enter>1.234,5<enter>")
    assert cells(school, "ENROL", "period", "grade")[2020, 1] == 1234.5
    assert ["2021", "1.100", "850", "700", "2.650"] in rows_of(school.table("ENROL"))


def test_primary_and_comparison_files_and_the_output_folder(cli, menus, school):
    Path("out").mkdir()
    cli("copy", "empty", "base")
    cli("config", "primary_file=empty", "comparison_files=base", "output_folder=out")
    assert "Printed" in menus().type("tENROL<enter>c<enter><enter>p<enter>")
    assert "base.host" in Path("out/enrol.txt").read_text()
    assert "base less empty" in cli("table", "empty", "ENROL", "--as", "difference").stdout


def test_the_character_set_of_a_printout(school):
    school.describe("Petén")
    hostui.configure(character_set="latin-1")
    assert b"Pet\xe9n" in school.table("ENROL").save("a.txt").read_bytes()
    hostui.configure(character_set="ascii")
    assert "Peten" in str(school.table("ENROL"))


def test_the_print_command_gets_the_pages(cli, menus, school):
    cli("config", f"print_command={PRINTER}")
    assert "Sent 1 page" in menus(school.path).type("tENROL<enter>pprinter<enter>")
    assert "2,650" in Path("paper").read_text()
    cli("config", "print_command=false")
    assert "false failed" in cli("table", "empty", "ENROL", "--print", status=1).stderr


def test_settings_that_somebody_sent_run_no_command(cli, school):
    library_folder().mkdir(parents=True)
    (library_folder() / "settings.toml").write_text('print_command = "touch paper"')
    assert "was not run" in cli("table", "empty", "ENROL", "--print", status=1).stderr
    assert not Path("paper").exists()


@pytest.mark.parametrize(
    "change", [{"page_width": 10}, {"colour": "pink"}, {"primary_file": "absent"}, {"colur": "no"}]
)
def test_a_bad_setting_is_refused_and_not_kept(change):
    before = hostui.configure()
    with pytest.raises(hostui.Refusal):
        hostui.configure(page_length=30, **change)
    assert hostui.configure() == before


def test_a_misspelt_key_is_named_with_the_nearest_and_stops_nothing(cli, menus, school):
    library_folder().mkdir(parents=True)
    (library_folder() / "settings.toml").write_text("page_widht = 132")
    with pytest.warns(UserWarning) as caught:
        school.table("ENROL")
    told = [cli("config").stderr, cli("table", "empty", "ENROL").stderr, str(caught[0].message)]
    for text in (*told, menus().words, menus(school.path).words):
        assert "'page_widht'" in text and "Did you mean page_width?" in text
