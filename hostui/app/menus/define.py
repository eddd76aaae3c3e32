"""Define: the levels of a dimension."""

from collections.abc import Callable
from functools import partial

from engine.exchange.structure import set_dimension
from engine.store.projection import Projection
from hostui.app.desk import Desk
from hostui.app.views.form import Field, Form
from hostui.app.views.menu import Backdrop, Item, Menu
from hostui.app.views.picker import Entry, pick
from hostui.app.views.question import Question
from hostui.app.views.view import Dialogue

KEPT = "Fewer levels hide figures and destroy none."


def menu(desk: Desk, behind: Backdrop) -> Menu:
    item = Item(
        "Dimension", "Change the years, grades, sexes or regions", lambda: _dimension(desk.file)
    )
    return Menu("Define", [item], behind)


def _dimension(file: Projection) -> Dialogue:
    dimensions = list(file.dimensions.values())
    entries = [Entry(d.name, f"{d.description}: {d.outline()}") for d in dimensions]
    name = dimensions[(yield from pick("DEFINE  Which dimension?", entries))].name
    return Form(f"DEFINE  {name}", lambda: _fields(file, name))


def _fields(file: Projection, name: str) -> list[Field]:
    dimension = file.dimensions[name]

    def field(label: str, value: object, help: str, change: Callable[[str], None]) -> Field:
        def ask() -> Dialogue:
            yield from Question(
                f"DEFINE  {name}", f"{label}?", change, default=str(value), about=[help]
            ).ask()
            return f"Saved. {name} is now {file.dimensions[name].outline()}."

        return Field(label, str(value), help, ask)

    def change(key: str, text: str) -> None:
        if key == "count":
            if not text.isdecimal():
                raise ValueError("Give a whole number")
            set_dimension(file, name, count=int(text))
        elif key == "add":
            set_dimension(file, name, add=text.split(","))
        elif key in ("first", "last"):
            set_dimension(
                file,
                name,
                first=text if key == "first" else None,
                last=text if key == "last" else None,
            )
        else:
            set_dimension(file, name, rename={key.removeprefix("="): text})

    count = field("Number of levels", dimension.count, KEPT, partial(change, "count"))
    if dimension.is_numeric:
        first = field("First", dimension.start, KEPT, partial(change, "first"))
        return [first, field("Last", dimension.last, KEPT, partial(change, "last")), count]
    if dimension.kind == "sex":
        return [count._replace(help=f"1 for both sexes together, 2 for male and female. {KEPT}")]
    add = field("Add", "", "New names, with commas between them.", partial(change, "add"))
    names = [dimension.label(level) for level in dimension.levels[:500]]
    renames = [
        field(f"Name {at}", old, "Its figures stay with it.", partial(change, f"={old}"))
        for at, old in enumerate(names, 1)
    ]
    return [add, count, *renames]
