"""Define: add, edit, copy, delete and list each kind of definition, in a form with a preview."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from engine.define import KINDS
from engine.define.field_texts import items_on_lines, parse_items
from engine.define.kind import DefinitionField, DefinitionKind, Origin
from engine.editing.typed_values import set_cells
from engine.editing.variable_links import link_variable, unlink_variable
from engine.refusal import Refusal
from engine.reports.table import Table
from engine.running.links import links_of
from engine.store.projection import SUFFIX
from hostui.app.desk import Desk
from hostui.app.views.figures import preview_lines
from hostui.app.views.form import Form, FormField
from hostui.app.views.lines import Line, Style, paragraph
from hostui.app.views.menu import Backdrop, Menu, MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import Question, completed, confirm
from hostui.app.views.view import Asking, Dialogue, Done, Outcome
from labels.messages import say, sentences

AnyKind = DefinitionKind[Any]


def menu(desk: Desk, behind: Backdrop) -> Menu:
    """Make the Define menu, which has an item for each kind of definition."""
    items = [
        MenuItem(
            kind.menu_texts.item,
            kind.menu_texts.purpose,
            partial(_actions_menu, kind(desk.file), behind),
        )
        for kind in KINDS.values()
    ]
    return Menu("Define", items, behind)


def _actions_menu(kind: AnyKind, behind: Backdrop) -> Menu:
    texts = kind.menu_texts
    items = [
        MenuItem("Add", texts.add_help, partial(_add, kind)),
        MenuItem("Edit", texts.edit_help, partial(_edit, kind)),
        MenuItem("Copy", texts.copy_help, partial(_copy, kind)),
        MenuItem("Delete", texts.delete_help, partial(_delete, kind)),
        MenuItem("List", texts.list_help, partial(_list, kind)),
    ]
    if kind.keyword == "variable":
        items += [
            MenuItem("cleaR", "Remove all that was entered in a variable", partial(_clear, kind)),
            MenuItem("linK", "Take a variable from another file", partial(_link, kind)),
        ]
    return Menu(texts.heading, items, behind)


def _title(heading: str) -> str:
    return say("DEFINE  {heading}", heading=heading)


def _pick_name(kind: AnyKind, question: str) -> Asking[str]:
    entries = [
        PickerEntry(name, listed.description, listed.origin.value)
        for name, listed in kind.definitions().items()
    ]
    position = yield from pick(_title(question), entries)
    return entries[position].name


def _add(kind: AnyKind) -> Form:
    return DefinitionForm(kind, kind.new_draft(), name="")


def _edit(kind: AnyKind) -> Dialogue:
    name = yield from _pick_name(kind, kind.menu_texts.edit_which)
    return DefinitionForm(kind, kind.load(name), name)


def _copy(kind: AnyKind) -> Dialogue:
    name = yield from _pick_name(kind, kind.menu_texts.copy_which)
    return (yield from _save_as(kind, kind.load(name), own_name="", behind=None))


def _save_as(kind: AnyKind, draft: Any, own_name: str, behind: Backdrop | None) -> Asking[str]:
    """Ask for a name, and save the draft under it. It may replace only its own definition."""

    def save(text: str) -> str:
        name = text.upper()
        if name != own_name and name in kind.definitions():
            raise ValueError(kind.menu_texts.name_taken(name))
        return kind.save(draft, text)

    return Question("DEFINE", "Save under which name?", save, default=own_name, behind=behind).ask()


def _delete(kind: AnyKind) -> Dialogue:
    name = yield from _pick_name(kind, kind.menu_texts.delete_which)
    if kind.definitions()[name].origin is Origin.CHANGED:
        question = kind.menu_texts.confirm_restore(name)
    else:
        question = kind.menu_texts.confirm_delete(name)
    is_sure = yield from confirm("DEFINE", question)
    return kind.delete(name) if is_sure else "Nothing was deleted."


def _list(kind: AnyKind) -> Pager:
    return Pager(_title(kind.menu_texts.list_heading), list(kind.list_lines()))


def _clear(variables: AnyKind) -> Dialogue:
    name = yield from _pick_name(variables, "Clear which variable?")
    question = say("Remove all that was entered in {variable}?", variable=name)
    is_sure = yield from confirm("DEFINE", question)
    if not is_sure:
        return "Nothing was cleared."
    set_cells(variables.file, name, None, {})
    return say("Cleared {variable}. Files, Undo brings it back.", variable=name)


def _link(variables: AnyKind) -> Dialogue:
    """Ask for a variable, a file and the variable's name there, and link them or end a link."""
    file = variables.file
    name = yield from _pick_name(variables, "Link which variable?")
    link = links_of(file).get(name)
    path = yield from ask_path(
        "LINK",
        say("Take {variable} from which file?", variable=name),
        str,
        [SUFFIX],
        default=link.path if link else "",
        about=["The answer none ends a link."],
    )
    if path.lower() == "none":
        return unlink_variable(file, name)
    question = Question(
        "LINK",
        "What is it called there?",
        partial(link_variable, file, name, path),
        default=link.variable if link else name,
    )
    return (yield from question.ask())


class DefinitionForm(Form):
    """The fields of a draft, above its preview. Nothing is stored until it is saved."""

    def __init__(self, kind: AnyKind, draft: Any, name: str) -> None:
        texts = kind.menu_texts
        heading = texts.form_heading(name) if name else texts.new_form_heading
        save = MenuItem("Save", "Save it, under this name or a new one", self._save)
        super().__init__(_title(heading), lambda: self._lines, [save], self._draw_preview)
        self._kind = kind
        self._name = name
        self._original = draft
        self._set_draft(draft)

    def leave(self) -> Outcome:
        """Ask first, if anything was changed."""
        return None if self._draft is self._original else self._confirm_leaving()

    def _confirm_leaving(self) -> Dialogue:
        is_sure = yield from confirm("", "Leave without saving?", behind=self.draw)
        return Done("Nothing was saved.") if is_sure else "Press S to save."

    def _save(self) -> Dialogue:
        message = yield from _save_as(self._kind, self._draft, self._name, self.draw)
        return Done(message)

    def _set_draft(self, draft: Any) -> None:
        """Take a draft, and work out its lines and preview once, not at every key."""
        self._draft = draft
        self._lines = [line for field in self._kind.fields(draft) for line in self._lines_of(field)]
        self._preview: Table | list[str] | Refusal
        try:
            self._preview = self._kind.preview(draft)
        except Refusal as refusal:
            self._preview = refusal

    def _draw_preview(self, columns: int, rows: int) -> list[Line]:
        if isinstance(self._preview, Table):
            is_graph = self._kind.keyword == "graph"
            return preview_lines(self._preview, is_graph, columns, rows)
        if isinstance(self._preview, Refusal):
            return paragraph(str(self._preview), columns, Style.TROUBLE)
        return paragraph("\n".join(self._preview), columns)

    def _lines_of(self, field: DefinitionField) -> list[FormField]:
        """Give a field's line. A list has one for each item, and one to add another."""
        if not field.is_list:
            change = partial(self._change_item, field, [field.text], 0)
            return [FormField(field.label, field.text, field.help, change)]
        items = parse_items(field.text)
        item_help = sentences(field.help, "Empty removes it.")
        lines = []
        for position, item in enumerate(items):
            change = partial(self._change_item, field, items, position)
            lines.append(FormField(f"{field.label} {position + 1}", item, item_help, change))
        lines.append(
            FormField(field.add_label, "", field.help, partial(self._add_items, field, items))
        )
        return lines

    def _change_item(self, field: DefinitionField, items: list[str], position: int) -> Dialogue:
        yield from self._ask_item(field, field.label, items, position)
        self.cursor += 1
        return None

    def _add_items(self, field: DefinitionField, items: list[str]) -> Dialogue:
        """Ask for one item after another, until the answer is empty."""
        label = say("{label} {number} (Enter alone ends)", label=field.label, number=len(items) + 1)
        added = yield from self._ask_item(field, label, [*items, ""], position=len(items))
        if not added:
            return None
        self.cursor += len(parse_items(added))
        return self._add_items(field, [*items, *parse_items(added)])

    def _ask_item(
        self, field: DefinitionField, label: str, items: list[str], position: int
    ) -> Asking[str]:
        """Ask for one of a field's items anew, and put the answer in the draft."""
        old_text = items[position]

        def accept(text: str) -> str:
            if text == old_text:
                return text
            text = completed(text, list(field.offers))
            if field.is_list and ";" not in old_text:  # An item that has a ; keeps it.
                text = items_on_lines(text)
            field_text = "\n".join([*items[:position], text, *items[position + 1 :]])
            self._set_draft(self._kind.with_field(self._draft, field.name, field_text))
            return text

        def offers(text: str) -> dict[str, str]:
            return _completions("" if text == old_text else text, field.offers)

        return Question(
            "",
            f"{label}:",
            accept,
            text=old_text,
            about=[field.help],
            offers=offers if field.offers else None,
            behind=self.draw,
        ).ask()


def _completions(text: str, offers: Mapping[str, str]) -> dict[str, str]:
    """Complete the word after the last comma in every way, and keep what stands before it."""
    word = text.rpartition(",")[2].lstrip()
    before = text.removesuffix(word)
    return {
        before + offer: meaning
        for offer, meaning in offers.items()
        if word.lower() in offer.lower()
    }
