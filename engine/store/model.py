"""A model's shipped definitions: the dimensions and variables that a new file starts with."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import cache
from typing import Any

from engine import shipped
from engine.refusal import look_up
from engine.store.label_library import format_from, label_format
from engine.store.variable import Variable
from labels import Dimension, LabelFormat
from labels.messages import say

DEFAULT_MODEL = "step"
YEARS_OF_HISTORY = 10  # A new file starts this long ago, unless its model says otherwise.


@dataclass(frozen=True)
class Model:
    name: str
    description: str
    modules: tuple[str, ...]
    headline: str  # The graph on the home screen.
    history: str  # The variable that marks projected years with "p", if there is one.
    unusual: Mapping[str, str]  # The variable and the letter that mark a year as unusual, if any.
    # Those added since the first release. A user's own variable of such a name takes its place.
    later_variables: tuple[str, ...]
    later_tables: tuple[str, ...]
    asked: tuple[str, ...]  # The dimensions that the menus ask about for a new file.
    advice: Mapping[str, str]  # For some of those, how to answer.
    entrance: Mapping[str, Any]  # How a new file takes the entrance age, if the model has one.
    hide_empty: tuple[str, ...]  # Tables leave out those levels of these that have no figure.
    steps: Mapping[str, tuple[str, ...]]  # For a dimension whose step may change, to what.
    school_levels: bool  # GRADE counts from 1 within each LEVEL, for as long as DURATION says.
    real_names: tuple[str, ...]  # The one name that these dimensions ship with is no placeholder.
    drivers: tuple[str, ...]  # In these variables, an entry in a projected year is a target.
    learnt: tuple[str, ...]  # Those of them that are learnt from the history of the pupils.
    pupils: tuple[str, ...]  # With levels of school: the counts by grade, and their totals.
    round_up: tuple[str, ...]  # Tables show these in whole ones.
    currency: str  # The variable that names the unit of money, if there is one.
    constant_prices: bool  # Whether the model leaves inflation out.
    links: Mapping[str, Any]
    views: Mapping[str, Any]
    dimensions: Mapping[str, Dimension]
    variables: Mapping[str, Variable]


def model_names() -> list[str]:
    return shipped.model_names()


@cache
def load_model(name: str) -> Model:
    """Read a model's shipped definitions. The name may be in any letter case."""
    name = look_up(
        name,
        {known: known for known in model_names()},
        say("There is no model {name!r}.", name=name),
    )
    source = shipped.of_model("model", name)
    first_year = date.today().year - source.get("years_of_history", YEARS_OF_HISTORY)
    return Model(
        name=name,
        description=source["description"],
        modules=tuple(source["modules"]),
        headline=source["headline"],
        history=source.get("history", ""),
        unusual=source.get("unusual", {}),
        later_variables=tuple(source.get("later_variables", ())),
        later_tables=tuple(source.get("later_tables", ())),
        asked=tuple(source["asked"]),
        advice=source.get("advice", {}),
        entrance=source.get("entrance", {}),
        hide_empty=tuple(source.get("hide_empty", ())),
        steps=shipped.frozen(source.get("steps", {})),
        school_levels=source.get("school_levels", False),
        real_names=tuple(source.get("real_names", ())),
        drivers=tuple(source.get("drivers", ())),
        learnt=tuple(source.get("learnt", ())),
        pupils=tuple(source.get("pupils", ())),
        round_up=tuple(source.get("round_up", ())),
        currency=source.get("currency", ""),
        constant_prices=source.get("constant_prices", False),
        links=source.get("links", {}),
        views=source.get("views", {}),
        dimensions={
            key: _shipped_dimension(key, fields, first_year)
            for key, fields in source["dimensions"].items()
        },
        variables={
            key: Variable(key, **shipped.frozen(fields))
            for key, fields in source["variables"].items()
        },
    )


def _shipped_dimension(name: str, declared: Mapping[str, Any], first_year: int) -> Dimension:
    """Make a dimension from its TOML. Time gives no start, and starts in `first_year`."""
    fields = {"start": first_year, **declared}
    fields["labels"] = label_format(declared.get("labels", "NONE"), shipped_only=True)
    if names := fields.pop("names", None):
        fields |= {"start": 1, "count": len(names), "labels": LabelFormat.naming(name, names)}
    return Dimension(name, **fields)


def dimension_record(dimension: Dimension) -> dict[str, Any]:
    """Write a dimension as the file keeps it. Its label format is a record of its own."""
    fields = asdict(replace(dimension, labels=LabelFormat("")))
    return fields | {"labels": dimension.labels.name}


def dimension_from(record: Mapping[str, Any], labels: Mapping[str, Any]) -> Dimension:
    """Read a dimension back from its record and that of its labels."""
    return Dimension(**{**record, "labels": format_from(record["labels"], labels)})
