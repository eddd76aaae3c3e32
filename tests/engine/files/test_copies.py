from pathlib import Path

import pytest

import hostui
from tests.support.figures import cells


def test_a_scenario_is_a_file_of_its_own(cli, school):
    cli("copy", "empty", "high", "--description", "More pupils")
    cli("set", "high", "ENROL", 5, "PERIOD=2020")
    assert "high.host (More pupils)" in cli("table", "high", "ENROL").stdout
    assert cells(school, "ENROL", "period", "grade")[2020, 1] == 1000
    assert "already exists" in cli("copy", "empty", "high", status=1).stderr


def test_restoring_a_backup_can_itself_be_undone(menus, school):
    app = menus(school.path)
    assert "Backed up" in app.type("fb<enter>")
    school.set("ENROL", 5, period=2020, grade=1)
    assert "Restored" in app.type("fr<enter>y<enter>")
    assert cells(school, "ENROL", "period", "grade")[2020, 1] == 1000
    app.type("fu")
    assert cells(school, "ENROL", "period", "grade")[2020, 1] == 5


def test_a_damaged_file_is_restored_and_kept_aside(school):
    school.backup()
    school.close()
    school.path.write_bytes(school.path.read_bytes()[:5000])
    assert "kept as empty.host.damaged1" in hostui.restore(school.path)
    with hostui.open(school.path) as file:
        assert len(file.read("ENROL")) == 6


def test_only_a_projection_file_is_deleted_and_only_on_purpose(cli, menus, school):
    Path("notes.txt").write_text("mine")
    with pytest.raises(hostui.Refusal, match="not a hostui projection file"):
        hostui.delete("notes.txt")
    assert "--force" in cli("delete", "empty", status=1).stderr
    assert "S)ample" in menus(school.path).type("fdempty<enter>y<enter>")
    assert not school.path.exists() and Path("notes.txt").exists()


def test_a_scenario_is_compact_and_a_backup_keeps_the_history(empty):
    for number in range(3):
        empty.describe(str(number) * 500_000)
    empty.describe("Short")
    with empty.save_as("b") as scenario, hostui.open(empty.backup()) as backup:
        assert scenario.path.stat().st_size < 100_000 < 1_500_000 < empty.path.stat().st_size
        assert backup.history() == empty.history() and scenario.history() == []
        backup.undo()
        assert backup.info()["description"] == "2" * 500_000


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_copies_and_replaced_files_keep_the_mode(cli, school, mode):
    Path("old.csv").touch()
    for path in (school.path, Path("old.csv")):
        path.chmod(mode)
    backup = school.backup()
    cli("copy", "empty", "high")
    cli("restore", "again", backup)
    cli("export", "empty", "ENROL", "-o", "old.csv", "--force")
    modes = [Path(name).stat().st_mode & 0o777 for name in (backup, "old.csv")]
    to_work_in = [Path(name).stat().st_mode & 0o777 for name in ("high.host", "again.host")]
    assert modes == [mode, mode] and to_work_in == [mode | 0o200] * 2
