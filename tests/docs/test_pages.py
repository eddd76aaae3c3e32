"""The docs are run: their commands, their Python and their keystrokes."""

import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import hostui
from engine.store.model import model_names
from hostui.cli.commands import hostui as commands
from tests.docs import reference
from tests.support.figures import rows_of
from tests.support.keys import SENT
from tests.support.shared import ROOT
from tests.support.terminal import HOSTUI, Terminal

DOCS = ROOT / "docs"
PAGES = sorted(DOCS.glob("*.md"))


def blocks(page, *languages):
    found = re.findall(r"^( *)```(\w+)\n(.*?)^\1```", page.read_text("utf-8"), re.S | re.M)
    return [(kind, textwrap.dedent(code)) for _, kind, code in found if kind in languages]


def with_examples(*languages):
    pages = [page for page in PAGES if blocks(page, *languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def plain_calls(code):
    """The words of each line, if all only call hostui. These need no process of their own."""
    lines = [shlex.shlex(line, posix=True, punctuation_chars=True) for line in code.splitlines()]
    for line in lines:
        line.whitespace_split = True
    calls = (
        [words for line in lines if (words := list(line))]
        if not re.search(r"[$*\\]|<<", code)
        else []
    )
    is_plain = all(words[0] == "hostui" and not {*words} & {*"|><;", "&&", "||"} for words in calls)
    return [words[1:] for words in calls] if is_plain else []


@with_examples("sh", "python")
def test_the_examples_run(cli, page):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, code in blocks(page, "sh", "python"):
        if language == "sh" and (calls := plain_calls(code)):
            for words in calls:
                cli(*words)
            continue
        runner = ["bash", "-ec"] if language == "sh" else [sys.executable, "-c"]
        done = subprocess.run([*runner, code], capture_output=True, env=os.environ | {"PATH": path})
        assert done.returncode == 0, f"{code}\n{done.stderr.decode()}"


def test_the_tutorial_is_replayed_in_a_real_terminal():
    named = {name.capitalize(): sent for name, sent in SENT.items()} | {"Space": " "}
    with Terminal(*HOSTUI) as terminal:
        terminal.wait_for("Welcome")
        for kind, text in blocks(DOCS / "tutorial.md", "keys", "screen"):
            if kind == "keys":
                terminal.send("".join(named.get(word, word) for word in text.split()))
            else:
                terminal.wait_for(*text.splitlines())
        assert terminal.send("<esc><esc>q").wait_for_exit() == 0
    # By 2026 repetition in the last grade has fallen from 10% to 8.75%, of 700 pupils.
    assert ["2026*", "2,811", "2,819"] in rows_of(Path("totenrol.txt").read_text())


@pytest.mark.parametrize("model", model_names())
def test_the_reference_is_up_to_date(model):
    written = (reference.FOLDER / f"{model}.md").read_text("utf-8")
    assert written == reference.page(model), "Run: python -m tests.docs.reference"


def test_every_command_and_method_is_documented():
    for page, names in (
        ("commands.md", commands.loaded()),
        ("python.md", [name for name in dir(hostui.File) if not name.startswith("_")]),
    ):
        text = (DOCS / page).read_text("utf-8")
        assert [name for name in names if f"`{name}" not in text] == []


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    for page in (ROOT / "README.md", *PAGES):
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES if f"docs/{page.name}" not in readme] == []
