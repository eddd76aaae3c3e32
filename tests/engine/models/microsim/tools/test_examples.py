"""The guide's two examples, made with the very keys that the page gives."""

import re

import numpy as np
import pytest

import hostui
from tests.support.microsim import figures, put, tavoria
from tests.support.shared import ROOT

PAGE = (ROOT / "docs" / "microsim-examples.md").read_text()
LATE = slice(40, None)


def follow(screen, heading):
    """Returns all that was shown."""
    section, shown = PAGE.split(f"## {heading}")[1].split("\n## ")[0], ""
    for step in re.findall(r"^\|[^|]+\| (`.*) \|$", section, re.MULTILINE):
        for text, key, times in re.findall(r"`([^`]+)`|(\w+)(?: x(\d+))?", step):
            shown += screen.type(text or f"<{key.lower()}>" * int(times or 1))
        assert "D)efine" in screen.screen, step
    return shown


def scenarios(names, measure):
    found = []
    for name in names.split():
        with hostui.open(name) as file:
            found.append(measure(lambda variable, file=file: figures(file, variable)))
    return found


def rises(values):
    return bool((np.diff(values) > 0).all())


def test_universal_primary_school_moves_everything_as_the_guide_reports(menus):
    tavoria("base.host", persons=8000).close()
    screen = menus("base.host")
    follow(screen, "The base scenario")
    assert "x base   + composition" in follow(screen, "Example 1")

    def order(measure):
        return scenarios("composition base universal", measure)

    graduating = order(lambda of: of("FATE")[LATE, ..., 2].sum() / of("FATE")[LATE].sum())
    assert rises(graduating) and graduating[2] == 1
    assert rises(order(lambda of: of("TEACHERS")[20:30].sum()))
    assert rises(order(lambda of: of("HCINAT")[5:].mean()))
    assert rises(order(lambda of: of("IMMUNISED")[LATE].sum() / of("NEWBORN")[LATE].sum()))
    assert rises(
        order(
            lambda of: np.nansum((of("MARRYAGE") * of("BRIDES"))[LATE]) / of("BRIDES")[LATE].sum()
        )
    )
    assert rises(order(lambda of: -of("BIRTHS")[LATE].sum()))
    assert rises(order(lambda of: -of("CHILDDEATHS")[LATE].sum()))
    assert rises(order(lambda of: -of("POPEDUC")[-1, :, :, :2].sum()))


def test_closing_gaps_raises_care_and_immunisation_as_the_guide_reports(menus):
    with tavoria("base.host", persons=4000, tables="health") as file:
        file.set_dimension("PERIOD", last=2020)
    screen = menus("base.host")
    follow(screen, "The base scenario")
    assert "x base   + regions" in follow(screen, "Example 2")

    care = scenarios("base regions all", lambda of: of("NEWBORN")[10:, ..., 1].sum())
    assert 0 < care[1] - care[0] < (care[2] - care[1]) / 2
    immunised = scenarios("base regions ethnic both all", lambda of: of("IMMUNISED")[10:].sum())
    assert rises(immunised) and immunised[2] - immunised[0] > immunised[4] - immunised[3]


def test_the_tools_enter_even_steps_and_leave_earlier_years_alone():
    with tavoria() as file:
        put(file, "ENTERPROB", np.array([0.4, 0.9])[:, None, None], born=[1990, 2040])
        file.tool("universal-primary", after=2000, years=4, goal="70%")
        entering = figures(file, "ENTERPROB")[50:, 0, 0]
        assert entering[[0, 1, 4, 15, 30]] == pytest.approx([0.5, 0.55, 0.7, 0.7, 0.8])
        file.tool("close-gaps", gap="ethnic", after=2010, years=2)
        assert figures(file, "VACCETH")[10:13, 0, 3] == pytest.approx([0.2, 0.6, 1])
        file.undo()
        assert np.isnan(figures(file, "VACCETH")[1:]).all()
