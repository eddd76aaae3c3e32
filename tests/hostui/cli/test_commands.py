import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.figures import rows_of
from tests.support.terminal import HOSTUI


def test_the_demonstration_prints_tables_and_a_graph_and_keeps_no_file(cli):
    out = cli("demo").stdout
    assert "invented" in out and "Enrolment by grade" in out and "projection starts" in out
    assert out.isascii() and max(map(len, out.splitlines())) <= 80
    assert not list(Path().glob("*.host"))


def test_with_no_terminal_it_points_to_the_demonstration():
    done = subprocess.run(HOSTUI, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 1 and "hostui demo" in done.stderr


@pytest.mark.parametrize(
    "words", [["run"], ["info"], ["table", "SUMMARY"], ["graph", "RATES"], ["set", "ENTAGE", "7"]]
)
def test_batch_commands_load_nothing_heavy(sample_of, words):
    command = [sys.executable, "-Ximporttime", "-m", "hostui", words[0], sample_of(), *words[1:]]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"pandas", "textual", "rich", "matplotlib", "xlsxwriter", "dask"}


def test_names_match_in_any_case_and_results_go_to_standard_output(cli, school):
    ran = cli("RUN", "empty", "estimate", "ProjRate", "edproj", "-O", "PROJRATE.METHOD=Last")
    assert ran.stdout == "" and "EDPROJ" in ran.stderr
    assert ["2022*", "1,220", "931", "750", "2,901"] in rows_of(
        cli("table", "empty", "enrol").stdout
    )


def test_set_fills_the_dimensions_left_out(cli, empty):
    assert "6 cells" in cli("set", "empty", "dropRT", "-2%", "period=2020").stderr
    lines = cli("export", "empty", "DROPRT").stdout.splitlines()
    assert lines[:2] == ["period,region,sex,grade,value", "2020,Region 1,Both sexes,1,-0.02"]
    assert len(lines) == 7


def test_info_as_json(cli, school):
    info = json.loads(cli("info", "empty", "--json").stdout)
    assert info["dimensions"]["GRADE"]["levels"] == [1, 2, 3]
    assert info["variables"]["ENROL"]["entered"] and info["modules"]["EDPROJ"]["state"] == "ready"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["set", "ENROL", "12x", "PERIOD=2020"], "ENROL PERIOD=2020: '12x' is not a number"),
        (["set", "ENROL", "-5"], "is negative"),
        (["set", "ENROL", "1.234"], "is unclear"),
        (["set", "REPEATRT", "12"], "write 12% or 0.12"),
        (["set", "ENTAGE", "6.5"], "not a whole number"),
        (["set", "HISTORIC", "x"], "not h or p"),
        (["set", "ENROL", "1", "GRADE=9"], "--add-levels"),
        (["set", "ENROL", "1", "AGE=9"], "AGE"),
        (["set", "ENROLL", "1"], "Did you mean ENROL"),
        (["table", "GER"], "Run EDPROJ"),
        (["run", "COHORT"], "COHORT cannot run"),
        (["new"], "already exists"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(cli, school, words, message):
    before = school.path.read_bytes()
    refused = cli(words[0], "empty", *words[1:], status=1)
    assert message in refused.stderr and refused.stdout == ""
    assert school.path.read_bytes() == before


@pytest.mark.parametrize("words", [["run"], ["set", "a", "ENROL", "1", "2020"], ["run", "a", "-X"]])
def test_a_wrong_call_has_status_2(cli, words):
    assert "Usage" in cli(*words, status=2).stderr


def test_an_absent_file_is_not_made(cli):
    assert "There is no file absent.host" in cli("info", "absent", status=1).stderr
    assert not Path("absent.host").exists()


def test_an_export_of_stale_results_warns(cli, school):
    school.run()
    school.set("NREPEAT", 1, period=2021, grade=1)
    assert "out of date" in cli("export", "empty", "GER").stderr


def test_an_unexpected_error_is_one_line_and_a_log(school):
    broken = "import hostui.cli, hostui.cli.running as r; r.run_and_check = 0; hostui.cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", broken, "run", "empty"], capture_output=True, text=True
    )
    (said,) = done.stderr.splitlines()
    assert done.returncode == 1 and "TypeError" in Path(said.split()[-1]).read_text()


@pytest.mark.parametrize(("typed", "offered"), [("tab", "plain,table"), ("table no", "file,no")])
def test_the_shell_completes_commands_and_files(typed, offered):
    words = {"COMP_WORDS": f"hostui {typed}", "COMP_CWORD": str(len(typed.split()))}
    asked = os.environ | words | {"_HOSTUI_COMPLETE": "bash_complete"}
    assert subprocess.check_output(HOSTUI, env=asked, text=True).strip() == offered
