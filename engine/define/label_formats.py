"""Defining label formats. They are in the library, and a file has its own copy of those it uses."""

import re
from dataclasses import replace

from engine.define.field_texts import parse_items
from engine.define.kind import DefinitionField, DefinitionKind, ListedDefinition, Origin
from engine.define.level_names import with_labels
from engine.define.own_library import list_library, remove_from_library, save_in_library
from engine.define.usage import layouts_where
from engine.define.wording import KindMenuTexts, KindMessages
from engine.store.label_library import LABELS, label_format, labels_record
from engine.store.model import model_names
from labels import Band, Dimension, LabelFormat, fold
from labels.dimension import LONGEST_NAME
from labels.messages import say
from labels.text import excerpt

LEVELS_PREVIEWED = 200
ROW = re.compile(
    r"(?P<lower>-?[0-9]{1,7})"
    r"(?: *- *(?P<upper>-?[0-9]{1,7}))?"
    r" *(?:= *(?P<label>.+)|(?<=[0-9 ])/ *(?P<size>[0-9]{1,7}))"
)
ANOTHER_ROW = re.compile(r"=.*[ ,][0-9]+ *=|=.*[ ,][0-9]+ *- *[0-9]+ *=")

MESSAGES = KindMessages(
    not_found=lambda name: say("There is no label format {name!r}.", name=name),
    no_such_field=lambda name: say(
        "There is no field of a label format called {name!r}.", name=name
    ),
    copy_exists=lambda name: say(
        "The label format {name} is there already. Copy to another name.", name=name
    ),
    not_saved=lambda name: say("The label format {name} was not saved", name=name),
    in_use=lambda name, users: say(
        "The label format {name} is used by {users}.", name=name, users=users
    ),
    shipped=lambda name: say("The label format {name} is shipped, and stays.", name=name),
    restored=lambda name: say("The label format {name} is as shipped again.", name=name),
    deleted=lambda name: say("The label format {name} is deleted.", name=name),
)
MENU_TEXTS = KindMenuTexts(
    item="Labels",
    purpose="Names for levels, such as grades in Spanish, and groups of levels",
    heading="Labels",
    add_help="Make a new label format",
    edit_help="Change a label format, and save it under its name or a new one",
    copy_help="Make a new label format like another",
    delete_help="Delete a label format of yours, or your changes to one",
    list_help="List every label format",
    edit_which="Edit which label format?",
    copy_which="Copy which label format?",
    delete_which="Delete which label format?",
    list_heading="Every label format",
    new_form_heading="label format (new)",
    form_heading=lambda name: say("label format {name}", name=name),
    name_taken=lambda name: say(
        "There is a label format {name} already. Choose another name", name=name
    ),
    confirm_delete=lambda name: say("Delete the label format {name}?", name=name),
    confirm_restore=lambda name: say("Delete your changes to the label format {name}?", name=name),
)


class LabelFormats(DefinitionKind[LabelFormat]):
    keyword = "labels"
    field_names = ("description", "rows")
    list_fields = ("rows",)
    messages = MESSAGES
    menu_texts = MENU_TEXTS

    def definitions(self) -> dict[str, ListedDefinition]:
        in_file = {
            dimension.labels.name: ListedDefinition(
                say("Labels of {dimension}", dimension=dimension.name), Origin.OWN
            )
            for dimension in self.file.dimensions.values()
        }
        return in_file | list_library(LABELS, described_by="description")

    def new_draft(self) -> LabelFormat:
        return LabelFormat("")

    def fields(self, draft: LabelFormat) -> list[DefinitionField]:
        return [
            DefinitionField(
                "description", "Description", draft.description, help="What the format is for."
            ),
            DefinitionField(
                "rows",
                "Row",
                "\n".join(map(_row_text, draft.bands)),
                help="1=Primero names a level, 6-11=Primary a group, and 0-84/5 cuts into fives.",
                add_label="Add a row",
            ),
        ]

    def with_field(self, draft: LabelFormat, field: str, text: str) -> LabelFormat:
        if field == "description":
            return replace(draft, description=text)
        return replace(draft, bands=_parse_rows(text))

    def preview(self, draft: LabelFormat) -> list[str]:
        if not draft.bands:
            return ["Each level is shown as its number."]
        levels = range(draft.bands[0].lower, draft.bands[-1].upper + 1)[:LEVELS_PREVIEWED]
        groups = []
        for label, members in draft.groups(levels):
            span = _span_text(members[0], members[-1])
            groups.append(f"{label} ({span})" if label else span)
        return [", ".join(groups)]

    def _load(self, name: str) -> LabelFormat:
        """Take the file's own copy, if it has one."""
        dimensions = self._dimensions_using(name)
        return dimensions[0].labels if dimensions else label_format(name)

    def _store(self, draft: LabelFormat, name: str) -> str:
        if name == "NONE":
            raise ValueError("NONE stands for no labels. Choose another name")
        draft = replace(draft, name=name)
        dimensions = self._dimensions_using(name)
        # The names of one file's regions are no use to another.
        is_shared = all(dimension.kind != "named" for dimension in dimensions)
        with self.file.change(say("Change the labels {name}", name=name)) as change:
            for dimension in dimensions:
                change.put_dimension(with_labels(self.file, dimension, draft))
            if is_shared:
                save_in_library(LABELS, name, labels_record(draft))

        file = self.file.path.name
        if not dimensions:
            return say("Saved the label format {name} in your library.", name=name)
        if not is_shared:
            return say("Saved the label format {name} in {file}.", name=name, file=file)
        return say(
            "Saved the label format {name} in {file} and in your library.", name=name, file=file
        )

    def _users(self, name: str) -> list[str]:
        dimensions = [
            say("the dimension {name}", name=dimension.name)
            for dimension in self._dimensions_using(name)
        ]
        layouts = layouts_where(lambda layout: name in layout.groups.values(), model_names())
        return dimensions + layouts

    def _remove(self, name: str) -> None:
        """Take a format out of the user's library. A changed one is restored in the file too."""
        was_changed = self.definitions()[name].origin is Origin.CHANGED
        with self.file.change(say("Restore the labels {name}", name=name)) as change:
            for dimension in self._dimensions_using(name):
                if was_changed and dimension.kind != "named":
                    shipped = label_format(name, shipped_only=True)
                    change.put_dimension(replace(dimension, labels=shipped))
            remove_from_library(LABELS, name)

    def _dimensions_using(self, name: str) -> list[Dimension]:
        dimensions = self.file.dimensions.values()
        return [dimension for dimension in dimensions if dimension.labels.name == name]


def _span_text(lower: int, upper: int) -> str:
    return f"{lower}-{upper}" if upper > lower else str(lower)


def _row_text(band: Band) -> str:
    sign = "=" if isinstance(band.label_or_size, str) else "/"
    return f"{_span_text(band.lower, band.upper)}{sign}{band.label_or_size}"


def _parse_rows(text: str) -> tuple[Band, ...]:
    """Read a format's rows, and put them in order of level."""
    bands: list[Band] = []
    for row in parse_items(text):
        next_level = bands[-1].upper + 1 if bands else 1
        bands.append(_parse_row(row, next_level))
    labels = [fold(band.label_or_size) for band in bands if isinstance(band.label_or_size, str)]
    if len(set(labels)) < len(labels):
        repeated = max(labels, key=labels.count)
        raise ValueError(say("the label {label!r} is there twice", label=repeated))
    return tuple(sorted(bands, key=lambda band: band.lower))


def _parse_row(text: str, next_level: int) -> Band:
    """Read one row. A bare label names the level after the row above."""
    if ANOTHER_ROW.search(text[:LONGEST_NAME]):
        raise ValueError(say("{text!r} is several rows. Put ; between them", text=excerpt(text)))
    match = ROW.fullmatch(text)
    looks_like_row = text[0] in "-0123456789" and "=" in text
    if len(text) > LONGEST_NAME or (looks_like_row and match is None):
        raise ValueError(
            say(
                "{text!r} is no row, or is too long. 1=Primero names a level, 6-11=Primary a "
                "group, and 0-84/5 cuts into fives",
                text=excerpt(text),
            )
        )
    # One level cannot be cut into intervals, so a text such as 2020/21 is a label.
    if match is None or (match["size"] and not match["upper"]):
        return Band(next_level, next_level, text)
    lower = int(match["lower"])
    upper = int(match["upper"] or lower)
    return Band(lower, upper, match["label"] or int(match["size"]))
