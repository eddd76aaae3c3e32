"""Windows and macOS, by simulation alone."""

import os
import sqlite3
import sys
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath

import platformdirs
import pytest
from platformdirs.macos import MacOS

import hostui
from engine.folders import library_folder, state_folder
from engine.settings import print_command
from engine.store.database import file_uri
from engine.store.projection import Projection
from tests.support.damage import figures, make, spoil


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\a b.host"), "file:////server/share/a%20b.host"),
        (PureWindowsPath(r"C:\plans\é.host"), "file:///C:/plans/%C3%A9.host"),
        (PurePosixPath("/srv/50%?#.host"), "file:///srv/50%25%3F%23.host"),
    ],
)
def test_the_address_of_a_file_names_no_host(path, uri):
    assert file_uri(path) == uri


def test_sqlite_takes_the_address_of_a_share():
    share = PureWindowsPath(f"/{make('a', 1).absolute()}")  # Linux reads //tmp/a as /tmp/a.
    with closing(sqlite3.connect(f"{file_uri(share)}?mode=rw", uri=True)) as connection:
        assert share.drive and connection.execute("SELECT count(*) FROM blocks").fetchone() == (1,)


def test_a_print_command_keeps_its_backslashes_on_windows(monkeypatch):
    hostui.configure(print_command=r'"C:\Program Files\lpr.exe" /d:\\server\laser C:\a#b')
    monkeypatch.setattr(sys, "platform", "win32")
    assert print_command() == [r"C:\Program Files\lpr.exe", r"/d:\\server\laser", r"C:\a#b"]


def test_macos_is_asked_to_wait_for_the_drive():
    with Projection(make("a", 1)) as file:
        assert file._database.value("PRAGMA fullfsync") == 1


def test_the_approval_of_a_print_command_does_not_travel_with_the_settings(monkeypatch):
    monkeypatch.setattr(platformdirs, "PlatformDirs", MacOS)
    assert platformdirs.user_state_path("hostui") == library_folder()  # As on Windows.
    hostui.configure(print_command="lpr")
    assert print_command() == ["lpr"]
    assert os.listdir(library_folder()) == ["settings.toml"]
    state_folder().joinpath("print-command").rename(library_folder() / "print-command")
    with pytest.raises(hostui.Refusal, match="was not run"):
        print_command()


@pytest.fixture
def no_open_file_moves(monkeypatch):
    """Windows neither deletes nor renames a file that is open."""

    def guarded(act):
        def unless_open(*paths):
            descriptors = Path("/proc/self/fd").iterdir()
            if {*map(os.path.realpath, paths)} & {*map(os.path.realpath, descriptors)}:
                raise PermissionError(13, "It is in use")
            return act(*paths)

        return unless_open

    for name in ("unlink", "rename", "replace"):
        monkeypatch.setattr(Path, name, guarded(getattr(Path, name)))


@pytest.mark.skipif(sys.platform != "linux", reason="It finds the open files in /proc.")
def test_a_file_is_closed_before_it_is_moved_or_deleted(menus, no_open_file_moves):
    app = menus(make("a", 1))
    app.type("fb<enter>fab<enter><enter>foa<enter>fr<enter>")
    spoil("a.host")
    app.type("y<enter>")
    assert "kept as a.host.damaged1" in app.words and figures("a") == [1]
    assert "Deleted a.host" in app.type("fda<enter>y<enter>")
    assert not Path("a.host").exists() and figures("b") == [1]
