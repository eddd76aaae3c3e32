"""Thousands of seeded keys through all the menus. RANDOM_KEYS=20000 makes a longer trial."""

import os
import random
import re

import pytest

import hostui
from engine.store.model import model_names
from engine.store.projection import Projection
from hostui.app.views.form import Form
from hostui.app.views.menu import Menu
from hostui.app.views.picker import Picker
from hostui.app.views.question import Question

PRESSES = int(os.environ.get("RANDOM_KEYS", 300))
NAMED = "enter esc tab backtab up down left right home end pgup pgdn delete backspace ^Z ^Y ^E ^U"
ANY = [*(f"<{name}>" for name in NAMED.split()), *"?/ pcglsunx7é学"]
PASTES = ["<paste>1\t2\n3\t4</paste>", "<paste>\x07a\n\n</paste>"]
ANSWERS = [
    *(
        "",
        "",
        "",
        "<down>",
        "<down*2>",
        "<down*5>",
        "y",
        "y",
        "n",
        "0",
        "1",
        "2",
        "-1",
        "12.5%",
        "1e400",
    ),
    *("2030", "99999", "=1/0", "x", "other", "PERIOD", "REGION, SEX", "1-5=é学", "a=b", "<^U>"),
]
# Nothing is typed that could name a command, a host, or a place outside the test's folder.
OUTWARD = re.compile("command|address|scheduler|cluster", re.I)


def some_keys(view, chance):
    """Mostly keys that lead somewhere from this view."""
    if chance.random() < 0.25:
        return chance.choice(["<esc>", "<esc>", chance.choice(ANY), chance.choice(ANY + PASTES)])
    if isinstance(view, Menu):
        return chance.choice([item.key for item in view.items])
    if isinstance(view, Picker):
        return f"<down*{chance.randrange(40)}><enter>"
    if isinstance(view, Form):
        return chance.choice(["s", *[f"<home><down*{chance.randrange(14)}><enter>"] * 4])
    if isinstance(view, Question):
        return chance.choice(ANSWERS) + "<enter>"
    return chance.choice([*ANY, "/", "/", "<esc>", "<esc>", chance.choice(ANSWERS) + "<enter>"])


@pytest.mark.parametrize("is_sample", [False, True])
@pytest.mark.parametrize("model", model_names())
def test_no_key_breaks_the_program_or_the_file(menus, sample_of, model, is_sample, tmp_path):
    chance = random.Random(f"{model} {is_sample} {os.environ.get('RANDOM_SEED', 0)}")
    sample_of(model, "a.host") if is_sample else hostui.new("a.host", model).close()
    hostui.new("other.host", model).close()
    hostui.configure(print_command="true")
    app = menus("a.host")
    for _ in range(PRESSES):
        view = app.view
        keys = some_keys(view, chance)
        if isinstance(view, Question) and ("/" in keys or OUTWARD.search(view.question)):
            keys = "<enter>"
        app.size = chance.choice([(80, 24)] * 30 + [(60, 16), (132, 50), (20, 5)])
        app.type(keys, in_one_burst=chance.random() < 0.7)
        if app.shell.has_ended:
            app.desk.close()
            app = menus("a.host")
    for path in tmp_path.glob("*.host"):
        with Projection(path) as file:
            file.verify_whole()
            assert file.dimensions["PERIOD"].count > 0
