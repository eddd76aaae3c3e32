"""Defining variables. A user's own, and their changes to a model's, belong to the file."""

import math
from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from engine.define.dimensions import Dimensions
from engine.define.field_texts import match_name, parse_names, parse_whole_number
from engine.define.formula_variables import with_formula
from engine.define.kind import DefinitionField, DefinitionKind, ListedDefinition, origin_of
from engine.define.usage import layouts_where, variables_using
from engine.define.variable_checks import CHANGEABLE_FIELDS, check_variable
from engine.define.wording import KindMenuTexts, KindMessages
from engine.notation.formulas import parse_formula
from engine.notation.numbers import parse_number
from engine.reports.library import MOST_DECIMALS
from engine.running.catalogue import modules_of
from engine.running.links import store_link
from engine.store.contents import ENTERED
from engine.store.own_variables import OF_MODEL
from engine.store.variable import LARGEST, Variable
from labels.messages import listing, say, sentences

TYPES = {
    "real": "any number",
    "integer": "whole numbers",
    "character": "one letter",
    "string": "text",
}
AGGREGATES = {
    "sum": "levels are added up",
    "mean": "a weighted mean",
    "ratio": "the ratio of the totals",
    "none": "there is no total",
}
FORMULA_HELP = "Such as sum(ENROL, GRADE) / SCHLPOP, lag(GER), growth(TOTENROL), at(POP, AGE=6)."

MESSAGES = KindMessages(
    not_found=lambda name: say("There is no variable {name!r}.", name=name),
    no_such_field=lambda name: say("There is no field of a variable called {name!r}.", name=name),
    copy_exists=lambda name: say(
        "The variable {name} is there already. Copy to another name.", name=name
    ),
    not_saved=lambda name: say("The variable {name} was not saved", name=name),
    in_use=lambda name, users: say(
        "The variable {name} is used by {users}.", name=name, users=users
    ),
    shipped=lambda name: say("The variable {name} is shipped, and stays.", name=name),
    restored=lambda name: say("The variable {name} is as shipped again.", name=name),
    deleted=lambda name: say("The variable {name} is deleted.", name=name),
)
MENU_TEXTS = KindMenuTexts(
    item="Variable",
    purpose="Variables of your own, to key or as a formula over others",
    heading="Variable",
    add_help="Make a new variable",
    edit_help="Change a variable, and save it under its name or a new one",
    copy_help="Make a new variable like another",
    delete_help="Delete a variable of yours, or your changes to one",
    list_help="List every variable",
    edit_which="Edit which variable?",
    copy_which="Copy which variable?",
    delete_which="Delete which variable?",
    list_heading="Every variable",
    new_form_heading="variable (new)",
    form_heading=lambda name: say("variable {name}", name=name),
    name_taken=lambda name: say(
        "There is a variable {name} already. Choose another name", name=name
    ),
    confirm_delete=lambda name: say("Delete the variable {name}?", name=name),
    confirm_restore=lambda name: say("Delete your changes to the variable {name}?", name=name),
)


class Variables(DefinitionKind[Variable]):
    keyword = "variable"
    field_names = (
        "description",
        "formula",
        "dimensions",
        "type",
        "unit",
        "decimals",
        "minimum",
        "maximum",
        "aggregate",
        "weight",
        "numerator",
        "denominator",
        "help",
    )
    messages = MESSAGES
    menu_texts = MENU_TEXTS

    def definitions(self) -> dict[str, ListedDefinition]:
        shipped = self.file.model.variables.keys() - self.file.displaced
        own = self.file.records("variable")
        return {
            name: ListedDefinition(variable.description, origin_of(name, shipped, own))
            for name, variable in self.file.variables.items()
        }

    def gives_way(self, name: str, fields: Collection[str]) -> bool:
        only_adjusts = bool(fields) and {*fields} <= {*CHANGEABLE_FIELDS} - {"description"}
        return self._can_be_displaced(name) and not only_adjusts

    def _can_be_displaced(self, name: str) -> bool:
        """Tell whether the model has taken a name that a user may still want, and is not using."""
        is_in_use = self.file.record("variable", name) or (name, ENTERED) in self.file.digests
        return name in self.file.model.later_variables and not is_in_use

    def _shipped(self, name: str) -> Variable | None:
        return None if name in self.file.displaced else self.file.model.variables.get(name)

    def new_draft(self) -> Variable:
        usual = tuple(name for name in ("PERIOD", "REGION") if name in self.file.dimensions)
        return Variable(name="", description="", dimensions=usual, aggregate="sum")

    def fields(self, draft: Variable) -> list[DefinitionField]:
        variables = {name: variable.description for name, variable in self.file.variables.items()}
        dimensions = {
            name: dimension.description for name, dimension in self.file.dimensions.items()
        }
        return [
            DefinitionField(
                "description", "Description", draft.description, help="As tables print it."
            ),
            DefinitionField("formula", "Formula", draft.formula, help=FORMULA_HELP),
            DefinitionField(
                "dimensions",
                "Dimensions",
                ", ".join(draft.dimensions),
                help="With commas between them.",
                offers=dimensions,
            ),
            DefinitionField("type", "Type", draft.type, help="What a cell holds.", offers=TYPES),
            DefinitionField(
                "unit",
                "Unit",
                draft.unit,
                help="Such as pupils. With %, a proportion is shown as a percentage.",
            ),
            DefinitionField(
                "decimals",
                "Decimals",
                str(draft.decimals),
                help="Shown in tables. All digits are kept.",
            ),
            DefinitionField(
                "minimum",
                "Lowest value",
                _limit_text(draft, draft.minimum),
                help="A lower entry is refused. Empty for no limit.",
            ),
            DefinitionField(
                "maximum",
                "Highest value",
                _limit_text(draft, draft.maximum),
                help="A higher entry is refused. Empty for no limit.",
            ),
            DefinitionField(
                "aggregate",
                "Totals",
                draft.aggregate,
                help="How levels are put together. A rate is never summed.",
                offers=AGGREGATES,
            ),
            DefinitionField(
                "weight",
                "Weighted by",
                ", ".join(draft.weight),
                help="For a mean: what it is a rate of.",
                offers=variables,
            ),
            DefinitionField(
                "numerator",
                "Numerator",
                draft.numerator,
                help="For a ratio with no formula: the count that is divided, such as TOTENROL.",
            ),
            DefinitionField(
                "denominator",
                "Denominator",
                draft.denominator,
                help="For a ratio with no formula: the count that it is divided by.",
            ),
            DefinitionField("help", "Help", draft.help, help="What ? shows."),
        ]

    def with_field(self, draft: Variable, field: str, text: str) -> Variable:
        if field == "formula" and text:
            return with_formula(self.file, draft, text)
        changed = replace(draft, **{field: self._parse_field(field, text)})
        # Some fields bring with them the totals and decimals that suit them.
        if field == "weight" and changed.weight:
            return replace(changed, aggregate="mean")
        if field in ("numerator", "denominator") and text:
            return replace(changed, aggregate="ratio", weight=())
        if field == "type" and changed.is_text:
            return replace(changed, aggregate="none")
        if changed.is_rate and not draft.is_rate:
            aggregate = "none" if draft.is_count else draft.aggregate
            return replace(changed, decimals=1, aggregate=aggregate)
        return changed

    def _parse_field(self, field: str, text: str) -> Any:
        match field:
            case "dimensions":
                names = parse_names(text, self.file.dimensions, Dimensions.messages.not_found)
                return tuple(name for name in self.file.dimensions if name in names)
            case "weight":
                return parse_names(text, self.file.variables, self.messages.not_found)
            case "numerator" | "denominator" if text:
                parse_formula(text)  # Refuses what is no formula.
            case "type":
                return match_name(text, TYPES, _no_such_type)
            case "aggregate":
                return match_name(text, AGGREGATES, _no_such_aggregate)
            case "decimals":
                return parse_whole_number(text, 0, MOST_DECIMALS)
            case "minimum":
                return _parse_limit(text) if text else -LARGEST
            case "maximum":
                return _parse_limit(text) if text else LARGEST
        return text

    def preview(self, draft: Variable) -> list[str]:
        if draft.dimensions:
            shape = say("By {dimensions}.", dimensions=listing(draft.dimensions))
        else:
            shape = "A single value."
        if draft.formula:
            values = "It is worked out whenever it is shown. Tabulate shows it once saved."
        else:
            values = draft.entry_rule()
        return [sentences(shape, values)]

    def _load(self, name: str) -> Variable:
        return self.file.variables[name]

    def _store(self, draft: Variable, name: str) -> str:
        displaces = draft.name != name and self._can_be_displaced(name)
        is_new = displaces or name not in self.file.variables
        if is_new:
            summary = say("Add the variable {name}", name=name)
        elif draft.name == name:
            summary = say("Change the variable {name}", name=name)
        else:
            raise ValueError("there is another of that name. Choose a new name")
        draft = replace(draft, name=name, description=draft.description or name)
        shipped = None if is_new else self._shipped(name)
        record = _differences(draft, shipped or Variable(name, description=""))
        stored = None if is_new else self.file.variables[name]
        check_variable(self.file, draft, stored, shipped, changed_fields=record)
        if record and shipped and name in self.file.model.later_variables:
            record[OF_MODEL] = True
        with self.file.change(summary) as change:
            if is_new:  # Figures were left by one of this name that was undone, or is displaced.
                for layer in (ENTERED, *self.file.model.modules):
                    change.drop_results(name, layer)
            change.put_record("variable", name, record or None)
        return say("Saved the variable {name} in {file}.", name=name, file=self.file.path.name)

    def _users(self, name: str) -> list[str]:
        if name in self.file.displaced:  # The model's own comes back for its modules and tables.
            return variables_using(self.file, name)
        model = self.file.model
        modules = [
            module.name
            for module in modules_of(model).values()
            if name in module.inputs or name in module.outputs
        ]
        layouts = layouts_where(lambda layout: name in layout.variables, [model.name])
        return modules + variables_using(self.file, name) + layouts

    def _remove(self, name: str) -> None:
        """Delete a variable with its link and figures. A shipped one loses only its changes."""
        with self.file.change(say("Delete the variable {name}", name=name)) as change:
            if self._shipped(name) is None:
                store_link(self.file, change, name, None)
                change.drop_results(name, ENTERED)
            change.put_record("variable", name, None)


def _differences(draft: Variable, base: Variable) -> dict[str, Any]:
    """Give the fields in which a draft differs from its base. The file stores only those."""
    base_fields = asdict(base)
    differences = {}
    for field, value in asdict(draft).items():
        is_missing = isinstance(value, float) and math.isnan(value)
        if value != base_fields[field] and not is_missing:
            differences[field] = value
    return differences


def _limit_text(variable: Variable, limit: float) -> str:
    return variable.exact(limit) if abs(limit) < LARGEST else ""


def _parse_limit(text: str) -> float:
    return max(min(parse_number(text), LARGEST), -LARGEST)


def _no_such_type(name: str) -> str:
    return say("There is no type {name!r}.", name=name)


def _no_such_aggregate(name: str) -> str:
    return say("There is no aggregate {name!r}.", name=name)
