"""Compare: asking which files to set beside the open one, and what to show of them."""

from collections.abc import Callable
from typing import cast

from engine.progress import Progress
from engine.reports.comparing import MEASURES, Measure
from engine.reports.differences import differences
from engine.settings import split_files
from engine.store.projection import SUFFIX, Projection
from hostui.app.desk import Desk
from hostui.app.views.menu import Backdrop
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path
from hostui.app.views.question import choose
from hostui.app.views.view import Dialogue
from hostui.app.views.work import work

INPUTS = "inputs"


def compare(
    desk: Desk,
    compared: list[str],
    behind: Backdrop,
    show_again: Callable[[list[str], Measure], Dialogue],
) -> Dialogue:
    """Ask for files, and show the same result again with them, or list how their inputs differ.

    `compared` are the files in the result as it is now.
    """
    others = yield from ask_path(
        "",
        "Compare with which file?",
        _accept_projections,
        [SUFFIX],
        default="; ".join(compared or desk.settings.compared),
        about=["Put ; between several."],
        behind=behind,
    )
    choices: dict[str, str] = {
        measure: meaning for measure, meaning in MEASURES.items() if measure != "spread"
    }
    choices[INPUTS] = "list the inputs and options in which they differ"
    choice = yield from choose("", "Show what?", choices, "side", behind=behind)
    if choice == INPUTS:
        return (yield from _list_differences(desk, others))
    return show_again(others, cast(Measure, choice))


def _accept_projections(text: str) -> list[str]:
    """Split the names, and refuse any that does not open."""
    names = split_files(text)
    for name in names:
        Projection(name).close()
    return names


def _list_differences(desk: Desk, others: list[str]) -> Dialogue:
    def find(_: Progress) -> list[str]:
        lines = []
        for name in others:
            with Projection(name) as other:
                lines += [*differences(desk.file, other), ""]
        return lines

    lines = yield from work("COMPARE", find)
    return Pager("COMPARE  Inputs and options", lines)
