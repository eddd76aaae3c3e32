"""Defining variables. A user's own, and their changes to a model's, belong to the file."""

import math
from dataclasses import asdict, replace
from typing import Any

from engine.define.kind import Field, Kind, Listed, names_from, origin_of, whole_number
from engine.define.usage import layouts_where
from engine.notation.formulas import (
    Lag,
    Name,
    Operation,
    Part,
    Term,
    Total,
    names_in,
    parse_formula,
)
from engine.notation.numbers import parse_number
from engine.refusal import look_up
from engine.reports.library import MOST_DECIMALS, defined
from engine.running.catalogue import modules_of
from engine.running.links import store_link
from engine.running.option_views import views_of
from engine.store.contents import ENTERED
from engine.store.derived import dimensions_in, sources
from engine.store.variable import LARGEST, Variable
from labels.messages import listing, say

TYPES = {
    "real": "any number",
    "integer": "whole numbers",
    "character": "one letter",
    "string": "text",
}
AGGREGATES = {"sum": "levels are added up", "mean": "a weighted mean", "none": "there is no total"}
FORMULA_HELP = "Such as sum(ENROL, GRADE) / SCHLPOP, lag(GER), growth(TOTENROL), at(POP, AGE=6)."
UNRELIED_ON = ("description", "decimals", "minimum", "maximum", "help")  # By the model's code.


class Variables(Kind[Variable]):
    word = noun = "variable"
    purpose = "Variables of your own, to key or as a formula over others"
    order = (
        *("description", "formula", "dimensions", "type", "unit", "decimals"),
        *("minimum", "maximum", "aggregate", "weight", "help"),
    )

    def listing(self) -> dict[str, Listed]:
        shipped, own = self.file.model.variables, self.file.records("variable")
        return {
            name: Listed(each.description, origin_of(name, shipped, own))
            for name, each in self.file.variables.items()
        }

    def blank(self) -> Variable:
        usual = tuple(name for name in ("PERIOD", "REGION") if name in self.file.dimensions)
        return Variable("", "", usual, aggregate="sum")

    def fields(self, draft: Variable) -> list[Field]:
        variables = {name: each.description for name, each in self.file.variables.items()}
        dimensions = {name: each.description for name, each in self.file.dimensions.items()}
        low, high = (
            draft.exact(bound) if abs(bound) < LARGEST else ""
            for bound in (draft.minimum, draft.maximum)
        )
        return [
            Field("description", "Description", draft.description, "As tables print it."),
            Field("formula", "Formula", draft.formula, FORMULA_HELP),
            Field(
                "dimensions",
                "Dimensions",
                ", ".join(draft.dimensions),
                "With commas between them.",
                dimensions,
            ),
            Field("type", "Type", draft.type, "What a cell holds.", TYPES),
            Field(
                "unit",
                "Unit",
                draft.unit,
                "Such as pupils. With %, a proportion is shown as a percentage.",
            ),
            Field(
                "decimals", "Decimals", str(draft.decimals), "Shown in tables. All digits are kept."
            ),
            Field("minimum", "Lowest value", low, "A lower entry is refused. Empty for no limit."),
            Field(
                "maximum", "Highest value", high, "A higher entry is refused. Empty for no limit."
            ),
            Field(
                "aggregate",
                "Totals",
                draft.aggregate,
                "How levels are put together. A rate is never summed.",
                AGGREGATES,
            ),
            Field(
                "weight",
                "Weighted by",
                ", ".join(draft.weight),
                "For a mean: what it is a rate of.",
                variables,
            ),
            Field("help", "Help", draft.help, "What ? shows."),
        ]

    def preview(self, draft: Variable) -> list[str]:
        by = f"By {listing(draft.dimensions)}." if draft.dimensions else "A single value."
        if draft.formula:
            return [f"{by} It is worked out whenever it is shown. Tabulate shows it once saved."]
        return [f"{by} An entry is {draft.allowed()}."]

    def _load(self, name: str) -> Variable:
        return self.file.variables[name]

    def _change(self, draft: Variable, field: str, text: str) -> Variable:
        value: Any = text
        match field:
            case "formula":
                return self._with_formula(draft, text) if text else replace(draft, formula="")
            case "dimensions":
                named = names_from(text, list(self.file.dimensions), "dimension")
                value = tuple(name for name in self.file.dimensions if name in named)
            case "weight":
                value = names_from(text, list(self.file.variables), "variable")
                draft = replace(draft, aggregate="mean") if value else draft
            case "type" | "aggregate":
                value = look_up(
                    text,
                    {word: word for word in (TYPES if field == "type" else AGGREGATES)},
                    say("There is no {noun} {name!r}.", noun=field, name=text),
                )
                draft = (
                    replace(draft, aggregate="none") if value in ("character", "string") else draft
                )
            case "unit" if text == "%" and not draft.is_rate:
                draft = replace(
                    draft, decimals=1, aggregate="none" if draft.is_count else draft.aggregate
                )
            case "decimals":
                value = whole_number(text, 0, MOST_DECIMALS)
            case "minimum" | "maximum":
                value = parse_number(text) if text else LARGEST if field == "maximum" else -LARGEST
                value = max(min(value, LARGEST), -LARGEST)
        return replace(draft, **{field: value})

    def _with_formula(self, draft: Variable, formula: str) -> Variable:
        """With the dimensions that follow from it, and the totals that usually do."""
        term, variables = parse_formula(formula), self.file.variables
        sources(
            replace(draft, formula=formula),
            {**variables, draft.name: replace(draft, formula=formula)},
        )
        draft = replace(
            draft,
            formula=formula,
            type="real",
            dimensions=dimensions_in(term, variables, self.file.dimensions),
        )
        if self._adds_up(term):
            first = variables[names_in(term)[0]]
            return replace(draft, aggregate="sum", weight=(), unit=draft.unit or first.unit)
        draft = replace(draft, decimals=draft.decimals or 2)
        match term:
            case Operation("/", above, Name(below)) if (
                self._adds_up(above) and variables[below].is_count
            ):
                unshared = {*draft.dimensions} - (
                    {*variables[below].dimensions}
                    & {*dimensions_in(above, variables, self.file.dimensions)}
                )
                return replace(
                    draft, aggregate="mean", weight=(below,), no_total=tuple(sorted(unshared))
                )
        return replace(draft, aggregate="none", weight=())

    def _adds_up(self, term: Term) -> bool:
        match term:
            case Name(name):
                return self.file.variables[name].is_count
            case (
                Total(inner, mean=False)
                | Part(inner)
                | Lag(inner)
                | Operation("*" | "/", inner, float())
                | Operation("*", float(), inner)
            ):
                return self._adds_up(inner)
            case Operation("+" | "-", left, right):
                sides = {
                    dimensions_in(side, self.file.variables, self.file.dimensions)
                    for side in (left, right)
                }
                return len(sides) == 1 and self._adds_up(left) and self._adds_up(right)
        return False

    def _store(self, draft: Variable, name: str) -> str:
        file, held = self.file, self.file.variables.get(name)
        if held and draft.name != name:
            raise ValueError("there is another of that name. Choose a new name")
        draft = replace(draft, name=name, description=draft.description or name)
        self._check(draft, held)
        base = asdict(file.model.variables.get(name, Variable(name, "")))
        record = {
            k: v
            for k, v in asdict(draft).items()
            if v != base[k] and not (isinstance(v, float) and math.isnan(v))
        }
        if name in file.model.variables:
            _check_model_variable(draft, file.model.variables[name], record)
        with file.change(f"{'Change' if held else 'Add'} the variable {name}") as change:
            if not held:
                change.drop_results(name, ENTERED)  # Left by one of this name that was undone.
            change.put_record("variable", name, record or None)
        return f"in {file.path.name}"

    def _check(self, draft: Variable, held: Variable | None) -> None:
        file, name = self.file, draft.name
        variables = {**file.variables, name: draft}
        if not held and (
            name in views_of(file.model)
            or name in file.dimensions
            or name in defined(file.model.name, "table")
        ):
            raise ValueError("a table, a dimension or an option has that name. Choose another")
        sources(draft, variables)
        if draft.formula and (
            draft.is_text
            or {*dimensions_in(parse_formula(draft.formula), variables, file.dimensions)}
            != {*draft.dimensions}
        ):
            raise ValueError("a formula gives numbers, and its own dimensions. Enter it again")
        if draft.minimum > draft.maximum:
            raise ValueError("the lowest value is above the highest")
        if (draft.is_count and draft.is_rate) or (draft.is_text and draft.aggregate != "none"):
            raise ValueError("a rate or a text is never summed. Change its totals")
        if draft.aggregate == "mean" and not draft.weight:
            raise ValueError(
                "a mean needs a variable to be weighted by. Give one, or have no total"
            )
        for weight in (variables[each] for each in draft.weight):
            if (
                weight.is_text
                or weight.name == name
                or not {*weight.dimensions} <= {*draft.dimensions}
            ):
                raise ValueError(
                    f"{weight.name} cannot be its weight. Give numbers with no other dimensions"
                )
        file.axes(draft)
        if held and _shape(held) != _shape(draft) and name not in file.model.variables:
            if any(stored == name for stored, _ in file.digests):
                raise ValueError(
                    "its figures would not fit other dimensions or another type. Clear it first"
                )
            if users := self._variables_using(name):
                raise ValueError(f"{listing(users)} needs its dimensions and type as they are")

    def _users(self, name: str) -> list[str]:
        modules = [
            m.name for m in modules_of(self.file.model).values() if name in m.inputs + m.outputs
        ]
        layouts = layouts_where(
            lambda definition: name in definition.variables, self.file.model.name
        )
        return [*modules, *self._variables_using(name), *layouts]

    def _variables_using(self, name: str) -> list[str]:
        return [
            f"the variable {key}"
            for key, each in self.file.variables.items()
            if name in each.weight
            or (each.formula and name in names_in(parse_formula(each.formula)))
        ]

    def _remove(self, name: str) -> None:
        with self.file.change(f"Delete the variable {name}") as change:
            if name not in self.file.model.variables:
                store_link(self.file, change, name, None)
                change.drop_results(name, ENTERED)
            change.put_record("variable", name, None)


def _shape(variable: Variable) -> object:
    return variable.dimensions, variable.type if variable.is_text else "", variable.is_rate


def _check_model_variable(draft: Variable, shipped: Variable, record: dict[str, Any]) -> None:
    if relied_on := [field for field in record if field not in UNRELIED_ON]:
        raise ValueError(f"the model relies on its {listing(relied_on)}. Save it under a new name")
    if draft.minimum < shipped.minimum or draft.maximum > shipped.maximum:
        raise ValueError(f"the model needs values {shipped.allowed()}. Narrow the range only")
