"""Defining dimensions. They belong to the file."""

from dataclasses import replace

from engine.define.field_texts import parse_items, parse_whole_number
from engine.define.kind import DefinitionField, DefinitionKind, ListedDefinition, origin_of
from engine.define.label_formats import LEVELS_PREVIEWED, LabelFormats
from engine.define.level_names import with_labels, with_level_names
from engine.define.wording import KindMenuTexts, KindMessages
from engine.editing.dimension_changes import check_and_store_dimension, with_typed_part
from engine.editing.levels import mark_as_set
from labels import Dimension, LabelFormat
from labels.messages import listing, say, sentences
from labels.text import excerpt

MOST_LEVELS = 100_000
KINDS_OF_LEVEL = {"named": "each level has a name", "numbered": "the levels are whole numbers"}
FEWER_LEVELS_HELP = "Fewer levels hide figures and destroy none."

MESSAGES = KindMessages(
    not_found=lambda name: say("There is no dimension {name!r}.", name=name),
    no_such_field=lambda name: say("There is no field of a dimension called {name!r}.", name=name),
    copy_exists=lambda name: say(
        "The dimension {name} is there already. Copy to another name.", name=name
    ),
    not_saved=lambda name: say("The dimension {name} was not saved", name=name),
    in_use=lambda name, users: say(
        "The dimension {name} is used by {users}.", name=name, users=users
    ),
    shipped=lambda name: say("The dimension {name} is shipped, and stays.", name=name),
    restored=lambda name: say("The dimension {name} is as shipped again.", name=name),
    deleted=lambda name: say("The dimension {name} is deleted.", name=name),
)
MENU_TEXTS = KindMenuTexts(
    item="Dimension",
    purpose="The years, grades, sexes, regions and other levels of this file",
    heading="Dimension",
    add_help="Make a new dimension",
    edit_help="Change a dimension, and save it under its name or a new one",
    copy_help="Make a new dimension like another",
    delete_help="Delete a dimension of yours, or your changes to one",
    list_help="List every dimension",
    edit_which="Edit which dimension?",
    copy_which="Copy which dimension?",
    delete_which="Delete which dimension?",
    list_heading="Every dimension",
    new_form_heading="dimension (new)",
    form_heading=lambda name: say("dimension {name}", name=name),
    name_taken=lambda name: say(
        "There is a dimension {name} already. Choose another name", name=name
    ),
    confirm_delete=lambda name: say("Delete the dimension {name}?", name=name),
    confirm_restore=lambda name: say("Delete your changes to the dimension {name}?", name=name),
)


class Dimensions(DefinitionKind[Dimension]):
    keyword = "dimension"
    field_names = (
        "description",
        "kind",
        "maximum",
        "step",
        "first",
        "last",
        "names",
        "labels",
        "count",
        "total",
    )
    list_fields = ("names",)
    messages = MESSAGES
    menu_texts = MENU_TEXTS

    def definitions(self) -> dict[str, ListedDefinition]:
        shipped = self.file.model.dimensions
        return {
            name: ListedDefinition(
                f"{dimension.description}: {dimension.outline()}", origin_of(name, shipped, own=())
            )
            for name, dimension in self.file.dimensions.items()
        }

    def new_draft(self) -> Dimension:
        return Dimension(
            name="",
            description="",
            kind="named",
            start=1,
            count=1,
            maximum=MOST_LEVELS,
            labels=LabelFormat.naming("", ["Level 1"]),
        )

    def fields(self, draft: Dimension) -> list[DefinitionField]:
        fields = [
            DefinitionField(
                "description", "Description", draft.description, help="It heads the rows of tables."
            )
        ]
        is_new = not draft.name
        if is_new:
            fields.append(
                DefinitionField(
                    "kind", "Kind", draft.kind, help="Named or numbered.", offers=KINDS_OF_LEVEL
                )
            )
        if steps := self.file.model.steps.get(draft.name):
            fields.append(
                DefinitionField(
                    "step",
                    "Step",
                    draft.step,
                    help="From one level to the next.",
                    offers=dict.fromkeys(steps, ""),
                )
            )
        if not draft.fixed:
            fields += _level_fields(draft)
        return fields + self._label_fields(draft)

    def _label_fields(self, draft: Dimension) -> list[DefinitionField]:
        formats = LabelFormats(self.file).definitions()
        fields = [
            DefinitionField(
                "labels",
                "Label format",
                draft.labels.name,
                help="It names the levels. Make one under Define, Labels.",
                offers={name: listed.description for name, listed in formats.items()},
            ),
            DefinitionField("total", "Label of the total", draft.total, help="As tables print it."),
        ]
        if draft.kind == "named":
            fields.append(
                DefinitionField(
                    "names",
                    "Name",
                    "\n".join(draft.names()[: draft.count]),
                    help="Figures stay with their level when it is renamed.",
                    add_label="Add a name",
                )
            )
        return fields

    def with_field(self, draft: Dimension, field: str, text: str) -> Dimension:
        settable = [shown.name for shown in self.fields(draft)]
        if field not in settable:
            raise ValueError(
                say("that cannot be set in this dimension, only {fields}", fields=listing(settable))
            )
        match field:
            case "description":
                return replace(draft, description=text)
            case "total":
                return replace(draft, total=text or "Total")
            case "kind":
                return self._with_kind(draft, text)
            case "maximum":
                return replace(draft, maximum=parse_whole_number(text, draft.count, MOST_LEVELS))
            case "labels":
                return with_labels(self.file, draft, LabelFormats(self.file).load(text or "NONE"))
            case "names":
                return with_level_names(self.file, draft, parse_items(text))
        return with_typed_part(self.file.model, draft, field, text)

    def _with_kind(self, draft: Dimension, text: str) -> Dimension:
        if text.lower() == "numbered":
            return replace(draft, kind="numbered", labels=LabelFormat("NONE"), lowest=0)
        if text.lower() == "named":
            return replace(self.new_draft(), description=draft.description)
        raise ValueError(say("{text!r} is not named or numbered", text=excerpt(text)))

    def preview(self, draft: Dimension) -> list[str]:
        labels = [group.label for group in draft.groups(draft.levels[:LEVELS_PREVIEWED])]
        if draft.count > LEVELS_PREVIEWED:
            labels.append("...")
        return [", ".join(labels)]

    def _load(self, name: str) -> Dimension:
        return self.file.dimensions[name]

    def _store(self, draft: Dimension, name: str) -> str:
        if name not in self.file.dimensions:
            draft = self._as_new(draft, name)
            summary = say("Add the dimension {name}", name=name)
        elif draft.name == name:
            summary = say("Change the dimension {name}", name=name)
        else:
            raise ValueError("there is another of that name. Choose a new name")
        with self.file.change(summary) as change:
            if _has_other_levels(draft, self.file.dimensions.get(name) or self.new_draft()):
                mark_as_set(change, name)
            check_and_store_dimension(self.file, change, draft)
        return say(
            "Saved the dimension {name} in {file}: {levels}.",
            name=name,
            file=self.file.path.name,
            levels=draft.outline(),
        )

    def _as_new(self, draft: Dimension, name: str) -> Dimension:
        """Make a draft the user's own dimension. A copy of time or sex is merely numbered."""
        description = draft.description or name.capitalize()
        draft = replace(draft, name=name, description=description, fixed=False)
        if draft.kind == "age":
            return draft
        if draft.kind != "named":
            return replace(draft, kind="numbered")
        if any(other.labels.name == name for other in self.file.dimensions.values()):
            raise ValueError("a label format in this file has that name. Choose another")
        return replace(draft, labels=replace(draft.labels, name=name))

    def _users(self, name: str) -> list[str]:
        variables = self.file.variables.values()
        return [variable.name for variable in variables if name in variable.dimensions]

    def _remove(self, name: str) -> None:
        with self.file.change(say("Delete the dimension {name}", name=name)) as change:
            change.put_record("dimension", name, None)


def _has_other_levels(draft: Dimension, old: Dimension) -> bool:
    """Tell whether a draft chooses levels. Another step or other labels alone do not."""
    if draft.count != old.count:
        return True
    if draft.kind == "named":
        return draft.names() != old.names()
    return draft.step == old.step and draft.start != old.start


def _level_fields(draft: Dimension) -> list[DefinitionField]:
    """List the fields that set which levels there are."""
    if draft.kind == "sex":
        sexes = "1 for both sexes together, 2 for male and female."
        count_help = sentences(sexes, FEWER_LEVELS_HELP)
        return [DefinitionField("count", "Current levels", str(draft.count), help=count_help)]
    fields = []
    if draft.is_numeric:
        first, last = str(draft.key(draft.start)), str(draft.key(draft.last))
        fields.append(DefinitionField("first", "First level", first, help=FEWER_LEVELS_HELP))
        fields.append(DefinitionField("last", "Last level", last, help=FEWER_LEVELS_HELP))
    return [
        *fields,
        DefinitionField("count", "Current levels", str(draft.count), help=FEWER_LEVELS_HELP),
        DefinitionField(
            "maximum", "Maximum levels", str(draft.maximum), help="A guard against a wrong import."
        ),
    ]
