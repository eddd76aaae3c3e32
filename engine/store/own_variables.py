"""A file's variables: the model's, with the user's changes to them, and then the user's own.

A user may have taken a name before the model did. Their variable then displaces the model's.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from engine import shipped
from engine.store.model import Model
from engine.store.variable import Variable

OF_MODEL = "of_model"  # Marks a record that changes one of the model's later variables.


class FileVariables(NamedTuple):
    by_name: Mapping[str, Variable]
    displaced: frozenset[str]  # The names under which the model's variable is not in use.


def variables_from(model: Model, records: Mapping[str, Mapping[str, Any]]) -> FileVariables:
    """Lay a file's records of variables over the model's own."""
    displaced = frozenset(
        name for name in model.later_variables if name in records and OF_MODEL not in records[name]
    )
    variables = {
        name: _apart_from(variable, displaced)
        for name, variable in model.variables.items()
        if name not in displaced
    }
    for name in sorted(records):
        fields = shipped.frozen(records[name])
        fields.pop(OF_MODEL, None)
        variables[name] = replace(variables.get(name, Variable(name, "")), **fields)
    return FileVariables(variables, displaced)


def _apart_from(variable: Variable, displaced: Collection[str]) -> Variable:
    """Take the totals from a shipped variable, if they rest on one that was displaced."""
    parts = re.findall(r"\w+", f"{variable.numerator} {variable.denominator}")
    if any(name in displaced for name in (*parts, *variable.weight)):
        if variable.weight and not any(name in displaced for name in variable.weight):
            return replace(variable, aggregate="mean", numerator="", denominator="")
        return replace(variable, aggregate="none", weight=(), numerator="", denominator="")
    return variable
