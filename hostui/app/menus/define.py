"""Define: add, edit, copy, delete and list each kind of definition, in a form with a preview."""

from collections.abc import Callable
from functools import partial
from typing import Any

from engine.define import KINDS
from engine.define import kind as kinds
from engine.define.kind import Kind
from engine.editing.linking import link_variable, unlink_variable
from engine.editing.typed_values import set_cells
from engine.refusal import Refusal
from engine.reports.table import Table
from engine.running.links import links_of
from engine.store.projection import SUFFIX
from hostui.app.desk import Desk
from hostui.app.views.figures import preview_lines
from hostui.app.views.form import Field, Form
from hostui.app.views.lines import Line, Style, paragraph
from hostui.app.views.menu import Backdrop, Item, Menu
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path
from hostui.app.views.picker import Entry, pick
from hostui.app.views.question import Question, completed, confirm
from hostui.app.views.view import Asking, Dialogue, Done, Outcome

NAMES = {"table": "Tables", "report": "Report"}


def menu(desk: Desk, behind: Backdrop) -> Menu:
    items = [
        Item(
            NAMES.get(word, word.capitalize()),
            kind.purpose,
            partial(_actions, kind(desk.file), behind),
        )
        for word, kind in KINDS.items()
    ]
    return Menu("Define", items, behind)


def _actions(kind: Kind[Any], behind: Backdrop) -> Menu:
    items = [
        Item("Add", f"Make a new {kind.noun}", lambda: Drafting(kind, kind.blank(), "")),
        Item(
            "Edit",
            f"Change a {kind.noun}, and save it under its name or a new one",
            lambda: _edit(kind),
        ),
        Item("Copy", f"Make a new {kind.noun} like another", lambda: _copy(kind)),
        Item(
            "Delete",
            f"Delete a {kind.noun} of yours, or your changes to one",
            lambda: _delete(kind),
        ),
        Item("List", f"List every {kind.noun}", lambda: _list(kind)),
    ]
    if kind.word == "variable":
        items.append(
            Item("cleaR", "Remove all that was entered in a variable", lambda: _clear(kind))
        )
        items.append(Item("linK", "Take a variable from another file", lambda: _link(kind)))
    return Menu(kind.word.capitalize(), items, behind)


def _pick(kind: Kind[Any], verb: str) -> Asking[str]:
    entries = [Entry(name, *listed) for name, listed in kind.listing().items()]
    return entries[(yield from pick(f"DEFINE  {verb} which {kind.noun}?", entries))].name


def _edit(kind: Kind[Any]) -> Dialogue:
    name = yield from _pick(kind, "Edit")
    return Drafting(kind, kind.named(name), name)


def _copy(kind: Kind[Any]) -> Dialogue:
    name = yield from _pick(kind, "Copy")
    return (yield from _save(kind, kind.named(name), "", None))


def _save(kind: Kind[Any], draft: Any, name: str, behind: Backdrop | None) -> Asking[str]:
    def accept(text: str) -> str:
        if text.upper() != name and text.upper() in kind.listing():
            raise ValueError(f"There is a {kind.noun} {text.upper()} already. Choose another name")
        return kind.save(draft, text)

    return Question("DEFINE", "Save under which name?", accept, default=name, behind=behind).ask()


def _delete(kind: Kind[Any]) -> Dialogue:
    name = yield from _pick(kind, "Delete")
    what = "your changes to " * (kind.listing()[name].origin == kinds.CHANGED)
    sure = yield from confirm("DEFINE", f"Delete {what}the {kind.noun} {name}?")
    return kind.delete(name) if sure else "Nothing was deleted."


def _list(kind: Kind[Any]) -> Pager:
    return Pager(f"DEFINE  Every {kind.noun}", list(kind.lines()))


def _clear(kind: Kind[Any]) -> Dialogue:
    name = yield from _pick(kind, "Clear")
    if not (yield from confirm("DEFINE", f"Remove all that was entered in {name}?")):
        return "Nothing was cleared."
    set_cells(kind.file, name, None, {})
    return f"Cleared {name}. Files, Undo brings it back."


def _link(kind: Kind[Any]) -> Dialogue:
    file, name = kind.file, (yield from _pick(kind, "Link"))
    held = links_of(file).get(name)
    path = yield from ask_path(
        "LINK",
        f"Take {name} from which file?",
        str,
        [SUFFIX],
        default=held.path if held else "",
        about=["The answer none ends a link."],
    )
    if path.lower() == "none":
        return unlink_variable(file, name)
    theirs = held.variable if held else name
    linking = partial(link_variable, file, name, path)
    return (yield from Question("LINK", "What is it called there?", linking, default=theirs).ask())


class Drafting(Form):
    """Nothing is stored until it is saved."""

    def __init__(self, kind: Kind[Any], draft: Any, name: str) -> None:
        save = Item("Save", "Save it, under this name or a new one", self._save)
        super().__init__(
            f"DEFINE  {kind.noun} {name or '(new)'}", self._fields, [save], self._preview
        )
        self._kind, self._name, self._original = kind, name, draft
        self._take(draft)

    def leave(self) -> Outcome:
        return self._abandon() if self._draft is not self._original else None

    def _abandon(self) -> Dialogue:
        sure = yield from confirm("", "Leave without saving?", behind=self.draw)
        return Done("Nothing was saved.") if sure else "Press S to save."

    def _save(self) -> Dialogue:
        return Done((yield from _save(self._kind, self._draft, self._name, self.draw)))

    def _take(self, draft: Any) -> None:
        self._draft = draft
        self._lines = [line for field in self._kind.fields(draft) for line in self._lines_of(field)]
        self._shown: Table | list[str] | Refusal
        try:
            self._shown = self._kind.preview(draft)
        except Refusal as refusal:
            self._shown = refusal

    def _fields(self) -> list[Field]:
        return self._lines

    def _preview(self, columns: int, rows: int) -> list[Line]:
        if isinstance(self._shown, Table):
            return preview_lines(self._shown, self._kind.word == "graph", columns, rows)
        if isinstance(self._shown, Refusal):
            return paragraph(str(self._shown), columns, Style.TROUBLE)
        return paragraph("\n".join(self._shown), columns)

    def _lines_of(self, field: kinds.Field) -> list[Field]:
        if not field.many:
            return [
                Field(
                    field.label,
                    field.text,
                    field.help,
                    partial(self._amend, field, [field.text], 0),
                )
            ]
        items = kinds.items_from(field.text)
        lines = [
            Field(
                f"{field.label} {at + 1}",
                item,
                f"{field.help} Empty removes it.",
                partial(self._amend, field, items, at),
            )
            for at, item in enumerate(items)
        ]
        more = f"Add {'an' if field.label[0] in 'AEIOU' else 'a'} {field.label.lower()}"
        return [*lines, Field(more, "", field.help, partial(self._extend, field, items))]

    def _amend(self, field: kinds.Field, items: list[str], at: int) -> Dialogue:
        yield from self._ask(
            field, field.label, items[at], lambda text: [*items[:at], text, *items[at + 1 :]]
        )
        self.cursor += 1
        return None

    def _extend(self, field: kinds.Field, items: list[str]) -> Dialogue:
        label = f"{field.label} {len(items) + 1} (Enter alone ends)"
        if text := (yield from self._ask(field, label, "", lambda text: [*items, text])):
            self.cursor += 1
            return self._extend(field, [*items, text])
        return None

    def _ask(
        self, field: kinds.Field, label: str, old: str, whole: Callable[[str], list[str]]
    ) -> Asking[str]:
        def accept(text: str) -> str:
            if text != old:
                text = completed(text, list(field.offers))
                self._take(self._kind.changed(self._draft, field.name, "\n".join(whole(text))))
            return text

        def offers(text: str) -> dict[str, str]:
            """The word being typed is completed, and what stands before it is kept."""
            word = "" if text == old else text.rpartition(",")[2].lstrip()
            before = "" if text == old else text[: len(text) - len(word)]
            return {before + k: v for k, v in field.offers.items() if word.lower() in k.lower()}

        return Question(
            "",
            f"{label}:",
            accept,
            text=old,
            about=[field.help],
            offers=offers if field.offers else None,
            behind=self.draw,
        ).ask()
