"""Defining dimensions. They belong to the file."""

from dataclasses import replace

from engine.define.kind import Field, Kind, Listed, items_from, origin_of, whole_number
from engine.define.label_formats import LabelFormats, labelled, renamed
from engine.editing.structure import put_dimension, reshaped
from labels import Dimension, LabelFormat

KEPT = "Fewer levels hide figures and destroy none."
MOST_LEVELS = 100_000
LEVELS_SHOWN = 200


class Dimensions(Kind[Dimension]):
    word = noun = "dimension"
    purpose = "The years, grades, sexes, regions and other levels of this file"
    order = (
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
    many = ("names",)

    def listing(self) -> dict[str, Listed]:
        shipped = self.file.model.dimensions
        return {
            name: Listed(f"{each.description}: {each.outline()}", origin_of(name, shipped, ()))
            for name, each in self.file.dimensions.items()
        }

    def blank(self) -> Dimension:
        return Dimension("", "", "named", 1, 1, MOST_LEVELS, LabelFormat.naming("", ["Level 1"]))

    def fields(self, draft: Dimension) -> list[Field]:
        fields = [
            Field("description", "Description", draft.description, "It heads the rows of tables.")
        ]
        if not draft.name:
            kinds = {"named": "each level has a name", "numbered": "the levels are whole numbers"}
            fields.append(Field("kind", "Kind", draft.kind, "Named or numbered.", kinds))
        if steps := self.file.model.steps.get(draft.name):
            fields.append(
                Field(
                    "step",
                    "Step",
                    draft.step,
                    "From one level to the next.",
                    dict.fromkeys(steps, ""),
                )
            )
        if draft.is_numeric and not draft.fixed:
            fields.append(Field("first", "First level", str(draft.key(draft.start)), KEPT))
            fields.append(Field("last", "Last level", str(draft.key(draft.last)), KEPT))
        if not draft.fixed:
            sexes = "1 for both sexes together, 2 for male and female. " * (draft.kind == "sex")
            fields.append(Field("count", "Current levels", str(draft.count), sexes + KEPT))
        if not draft.fixed and draft.kind != "sex":
            fields.append(
                Field(
                    "maximum",
                    "Maximum levels",
                    str(draft.maximum),
                    "A guard against a wrong import.",
                )
            )
        formats = {
            name: each.description for name, each in LabelFormats(self.file).listing().items()
        }
        fields.append(
            Field(
                "labels",
                "Label format",
                draft.labels.name,
                "It names the levels. Make one under Define, Labels.",
                formats,
            )
        )
        fields.append(Field("total", "Label of the total", draft.total, "As tables print it."))
        if draft.kind == "named":
            names = "\n".join(draft.names()[: draft.count])
            fields.append(
                Field(
                    "names",
                    "Name",
                    names,
                    "Figures stay with their level when it is renamed.",
                    many=True,
                )
            )
        return fields

    def preview(self, draft: Dimension) -> list[str]:
        groups = draft.groups(draft.levels[:LEVELS_SHOWN])
        return [", ".join(group.label for group in groups) + ", ..." * (draft.count > LEVELS_SHOWN)]

    def _load(self, name: str) -> Dimension:
        return self.file.dimensions[name]

    def _change(self, draft: Dimension, field: str, text: str) -> Dimension:
        match field:
            case "description":
                return replace(draft, description=text)
            case "total":
                return replace(draft, total=text or "Total")
            case "kind" if text.lower() == "numbered":
                return replace(draft, kind="numbered", labels=LabelFormat("NONE"), lowest=0)
            case "kind" if text.lower() == "named":
                return replace(self.blank(), description=draft.description)
            case "kind":
                raise ValueError(f"{text[:40]!r} is not named or numbered")
            case "maximum":
                return replace(draft, maximum=whole_number(text, draft.count, MOST_LEVELS))
            case "labels":
                return labelled(self.file, draft, LabelFormats(self.file).named(text or "NONE"))
            case "names":
                return renamed(self.file, draft, items_from(text))
        return reshaped(self.file.model, draft, field, text)

    def _store(self, draft: Dimension, name: str) -> str:
        held = self.file.dimensions.get(name)
        if held and draft.name != name:
            raise ValueError("there is another of that name. Choose a new name")
        if not held:
            is_plain = draft.kind == "named"
            draft = replace(
                draft,
                name=name,
                description=draft.description or name.capitalize(),
                kind="named" if is_plain else "age" if draft.kind == "age" else "numbered",
                labels=replace(draft.labels, name=name) if is_plain else draft.labels,
                fixed=False,
            )
            if is_plain and any(each.labels.name == name for each in self.file.dimensions.values()):
                raise ValueError("a label format in this file has that name. Choose another")
        with self.file.change(f"{'Change' if held else 'Add'} the dimension {name}") as change:
            put_dimension(self.file, change, draft)
        return f"in {self.file.path.name}: {draft.outline()}"

    def _users(self, name: str) -> list[str]:
        return [key for key, each in self.file.variables.items() if name in each.dimensions]

    def _remove(self, name: str) -> None:
        with self.file.change(f"Delete the dimension {name}") as change:
            change.put_record("dimension", name, None)
