"""Compare: asking which files to set beside the open one, and what to show of them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import cast

from engine.files.copies import base_first
from engine.files.output import StrPath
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
DIFFERENCES = {
    "difference": "the scenario less its base",
    "percent": "that difference as a percentage of the base",
}


@contextmanager
def base_and_scenarios(
    file: Projection, compared: Sequence[str], is_difference: bool
) -> Iterator[tuple[Projection, Sequence[StrPath]]]:
    """Give the file to compare with, and the others. A difference is a scenario less its base."""
    if not (compared and is_difference):
        yield file, compared
        return
    base, *scenarios = base_first(file, compared)
    with Projection(base) as opened:
        yield opened, scenarios


def compare(
    desk: Desk,
    compared: list[str],
    behind: Backdrop,
    show_again: Callable[[list[str], Measure], Dialogue],
    *,
    asks_how: bool = True,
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
    if not asks_how:
        return show_again(others, "side")
    choices = {"side": MEASURES["side"], **DIFFERENCES}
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
            first, second = base_first(desk.file, [name])
            with Projection(first) as base, Projection(second) as scenario:
                lines += [*differences(base, scenario), ""]
        return lines

    lines = yield from work("COMPARE", find)
    return Pager("COMPARE  Inputs and options", lines)
