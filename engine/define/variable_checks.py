"""What a variable must be before it is saved. Each check raises ValueError."""

from collections.abc import Iterable, Mapping

from engine.define.usage import variables_using
from engine.notation.formulas import names_in, parse_formula
from engine.reports.library import defined, table_gives_way
from engine.running.option_views import views_of
from engine.store.derived import dimensions_in, variables_behind
from engine.store.projection import Projection
from engine.store.ratio_totals import has_ratio_total, ratio_term
from engine.store.variable import Variable
from labels.messages import listing, say, sentences

# The fields of a shipped variable that the model's code does not rely on.
CHANGEABLE_FIELDS = ("description", "decimals", "minimum", "maximum", "help")


def check_variable(
    file: Projection,
    draft: Variable,
    stored: Variable | None,
    shipped: Variable | None,
    changed_fields: Iterable[str],
) -> None:
    """Check a draft in itself, and against the file and the model.

    `stored` and `shipped` are the variable in the file and in the model, if it is there.
    `changed_fields` are those in which the draft differs from the model's.
    """
    variables = {**file.variables, draft.name: draft}
    if stored is None:
        _check_name_is_free(file, draft.name)
    _check_formula(file, draft, variables)
    if draft.minimum > draft.maximum:
        raise ValueError("the lowest value is above the highest")
    _check_totals(draft, variables)
    if draft.aggregate == "ratio" and shipped is None:
        _check_ratio(file, draft, variables)
    file.axes(draft)  # Refuses an array that is too large.
    if shipped is not None:
        _check_model_can_use(draft, shipped, changed_fields)
    elif stored is not None and not _holds_same_figures(stored, draft):
        _check_nothing_rests_on(file, draft.name)


def _check_name_is_free(file: Projection, name: str) -> None:
    if (
        name in views_of(file.model)
        or name in file.dimensions
        or (name in defined(file.model.name, "table") and not table_gives_way(file, name))
    ):
        raise ValueError("a table, a dimension or an option has that name. Choose another")


def _check_formula(file: Projection, draft: Variable, variables: Mapping[str, Variable]) -> None:
    if not draft.formula:
        return
    variables_behind(draft, variables)  # Refuses a cycle or an unknown name.
    term = parse_formula(draft.formula)
    if draft.is_text or set(draft.dimensions) != set(
        dimensions_in(term, variables, file.dimensions)
    ):
        raise ValueError("a formula gives numbers, and its own dimensions. Enter it again")


def _check_totals(draft: Variable, variables: Mapping[str, Variable]) -> None:
    if (draft.is_count and draft.is_rate) or (draft.is_text and draft.aggregate != "none"):
        raise ValueError("a rate or a text is never summed. Change its totals")
    if draft.aggregate == "mean" and not draft.weight:
        raise ValueError("a mean needs a variable to be weighted by. Give one, or have no total")
    for name in draft.weight:
        weight = variables[name]
        has_other_dimensions = not set(weight.dimensions) <= set(draft.dimensions)
        if weight.is_text or name == draft.name or has_other_dimensions:
            raise ValueError(
                say(
                    "{weight} cannot be its weight. Give numbers with no other dimensions",
                    weight=name,
                )
            )


def _check_ratio(file: Projection, draft: Variable, variables: Mapping[str, Variable]) -> None:
    parts = [part for part in (draft.numerator, draft.denominator) if part]
    if len(parts) == 1 or not (parts or draft.formula):
        raise ValueError("a ratio needs a numerator and a denominator. Give both, or have no total")
    _check_ratio_has_no_circle(draft, variables, path=())
    term = ratio_term(draft)
    if not set(dimensions_in(term, variables, file.dimensions)) <= set(draft.dimensions):
        raise ValueError(
            "the numerator or the denominator has a dimension that the variable lacks. Sum over "
            "it, as in sum(TOTENROL, SEX)"
        )
    if not has_ratio_total(term, variables):
        raise ValueError(
            "a ratio's totals need a numerator and a denominator that are summed. Change their "
            "totals, or have no total"
        )


def _check_ratio_has_no_circle(
    ratio: Variable, variables: Mapping[str, Variable], path: tuple[str, ...]
) -> None:
    if ratio.name in path:
        raise ValueError(say("the totals of {name} rest on themselves", name=ratio.name))
    for name in names_in(ratio_term(ratio)):
        if name not in variables:
            raise ValueError(say("there is no variable {name}", name=name))
        if variables[name].aggregate == "ratio":
            _check_ratio_has_no_circle(variables[name], variables, (*path, ratio.name))


def _check_model_can_use(draft: Variable, shipped: Variable, changed_fields: Iterable[str]) -> None:
    relied_on = [field for field in changed_fields if field not in CHANGEABLE_FIELDS]
    if relied_on:
        raise ValueError(
            say(
                "the model relies on its {fields}. Save it under a new name",
                fields=listing(relied_on),
            )
        )
    if draft.minimum < shipped.minimum or draft.maximum > shipped.maximum:
        raise ValueError(
            sentences(
                "the model needs its own range.", shipped.entry_rule(), "Narrow the range only"
            )
        )


def _holds_same_figures(old: Variable, new: Variable) -> bool:
    """Tell whether the cells of one variable would mean the same in the other."""
    if old.dimensions != new.dimensions or old.is_rate != new.is_rate:
        return False
    both_hold_numbers = not old.is_text and not new.is_text
    return both_hold_numbers or old.type == new.type


def _check_nothing_rests_on(file: Projection, name: str) -> None:
    if any(stored == name for stored, _layer in file.digests):
        raise ValueError(
            "its figures would not fit other dimensions or another type. Clear it first"
        )
    if users := variables_using(file, name):
        raise ValueError(
            say("{users} needs its dimensions and type as they are", users=listing(users))
        )
