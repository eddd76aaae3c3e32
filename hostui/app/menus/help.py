"""Help: a guide, and a search that finds any command, variable or table and goes to it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from engine.reports.search import Search, Topic, topics
from engine.settings import OPTIONS
from hostui.app.desk import Desk
from hostui.app.grid import grid
from hostui.app.menus import configure, edit, results, run
from hostui.app.views.menu import Menu, MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.view import Dialogue, Outcome

GUIDE = [
    "A projection takes four steps. Edit: key the figures that the home screen says are empty, or "
    "import them from Files. Run: work out the results. Tabulate and Graph: look at them, and "
    "print them with P.",
    "For a scenario, choose Files, save As, change its inputs or options, and run it. In any table "
    "or graph, C then compares it with another file.",
    "Each entry is saved as you make it, and Ctrl+Z takes it back. The home screen says which "
    "modules are out of date, and what each is waiting for.",
    "Anywhere:\nEsc      Go back\n?        Explain this screen\nCtrl+L   Draw the screen again\n"
    "Ctrl+T   Suspend to the shell; fg comes back",
]
SUBMENUS = ("Define", "Run", "Files")


class SearchResult(NamedTuple):
    topic: Topic
    visit: Callable[[], Outcome]


def guide() -> Pager:
    return Pager.of_paragraphs("HELP", GUIDE)


def search(desk: Desk, main_items: Sequence[MenuItem]) -> Dialogue:
    """Ask for any guide, command, setting or topic of the file, and go to it."""
    found = [*_guides(), *_commands(main_items), *_settings(desk)]
    found += [SearchResult(topic, partial(_visit, desk, topic)) for topic in topics(desk.file)]
    entries = [PickerEntry(topic.name, topic.description, note=topic.kind) for topic, _ in found]
    find = Search(desk.file.model.name, [topic for topic, _ in found]).find
    chosen = yield from pick("HELP  Type a word to find anything", entries, find=find)
    return found[chosen].visit()


def _guides() -> list[SearchResult]:
    main = Topic("guide", "Guide", "How to make a projection", more=" ".join(GUIDE))
    grid_keys = Topic(
        "guide",
        "Grid keys",
        "Keying, pasting, undo, pivot, fill, interpolate, grow",
        more=" ".join(grid.HELP),
    )
    return [
        SearchResult(main, guide),
        SearchResult(grid_keys, lambda: Pager.of_paragraphs("HELP", grid.HELP)),
    ]


def _commands(items: Sequence[MenuItem], parents: Sequence[str] = ()) -> Iterator[SearchResult]:
    """List the commands of a menu and of those under it, by names such as "Files, Back up"."""
    for item in items:
        path = [*parents, item.name.capitalize()]
        # Only an action that does no more than make a menu may be tried.
        leads_to_menu = item.name in SUBMENUS or parents == ["Define"]
        submenu = item.action() if leads_to_menu else None
        if isinstance(submenu, Menu):
            yield from _commands(submenu.items, path)
        else:
            yield SearchResult(Topic("command", ", ".join(path), item.help), item.action)


def _settings(desk: Desk) -> Iterator[SearchResult]:
    for name, option in OPTIONS.items():
        topic = Topic("setting", configure.label(name), option.question)
        yield SearchResult(topic, partial(configure.change, desk, name))


def _visit(desk: Desk, topic: Topic) -> Outcome:
    match topic.kind:
        case "variable":
            return edit.grid_of(desk, desk.file.variables[topic.name])
        case "table" | "graph" as kind:
            return results.show(desk, results.ResultRequest(kind, topic.name))
        case "report":
            return results.show_report(desk, topic.name)
        case "module":
            return run.interactive(desk, edit.grid_at, [topic.name])
        case "option":
            return run.change_option(desk, topic.name)
        case _:
            return run.run_tool(desk, topic.name)
