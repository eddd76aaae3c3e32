"""Help: a guide, and a search that finds any command, variable or table and goes to it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from engine.reports.search import Topic, topics
from engine.settings import OPTIONS
from hostui.app.desk import Desk
from hostui.app.grid import grid
from hostui.app.menus import configure, edit, results, run
from hostui.app.views.menu import Item, Menu
from hostui.app.views.pager import Pager
from hostui.app.views.picker import Entry, pick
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

Found = tuple[Topic, Callable[[], Outcome]]


def guide() -> Pager:
    return Pager.of_paragraphs("HELP", GUIDE)


def search(desk: Desk, main: Sequence[Item]) -> Dialogue:
    found: list[Found] = [
        (Topic("guide", "Guide", "How to make a projection", " ".join(GUIDE)), guide),
        (
            Topic(
                "guide",
                "Grid keys",
                "Keying, pasting, undo, pivot, fill, interpolate, grow",
                " ".join(grid.HELP),
            ),
            partial(Pager.of_paragraphs, "HELP", grid.HELP),
        ),
        *_commands(main, ""),
        *(
            (
                Topic("setting", configure.label(name), option.question),
                partial(configure.change, desk, name),
            )
            for name, option in OPTIONS.items()
        ),
        *((topic, partial(_go_to, desk, topic)) for topic in topics(desk.file)),
    ]
    entries = [Entry(name, description, kind, more) for (kind, name, description, more), _ in found]
    return found[(yield from pick("HELP  Type a word to find anything", entries))][1]()


def _commands(items: Sequence[Item], path: str) -> Iterator[Found]:
    for item in items:
        name = path + item.name.capitalize()
        inner = item.action() if item.name in SUBMENUS or path == "Define, " else None
        if isinstance(inner, Menu):
            yield from _commands(inner.items, f"{name}, ")
        else:
            yield Topic("command", name, item.help), item.action


def _go_to(desk: Desk, topic: Topic) -> Outcome:
    match topic.kind:
        case "variable":
            return edit.grid_of(desk, desk.file.variables[topic.name])
        case "table" | "graph" as kind:
            return results.show(desk, results.Request(kind, topic.name))
        case "report":
            return results.show_report(desk, topic.name)
        case "module":
            return run.interactive(desk, [topic.name])
        case "option":
            return run.change_option(desk, topic.name)
    return run.use(desk, topic.name)
