"""What a model's brief holds, as its brief.toml says."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from engine import shipped
from engine.reports.library import GraphStyle


class Figure(NamedTuple):
    """Something that has a figure each year."""

    cells: str  # As seek takes them. Of several with | between, the first that the file has.
    label: str
    by: str = ""  # A dimension for whose levels it is given. The label then has a blank {level}.
    adds_up: bool = False  # Whether it has a total over the plan.
    share_of: str = ""  # The figure that fills the blank `share`.
    counts_cells: bool = False  # In place of their total, give how many cells have a value.
    is_interpolated: bool = False  # The model fills the years that are empty, and stores none.
    set_in: tuple[str, ...] = ()  # Other variables in which a planner sets it.


class Sentence(NamedTuple):
    """A finding. It is left out if a blank cannot be filled, or if its condition fails.

    A blank is a figure and a fact, as in {cost.total}. findings.py lists the facts.
    """

    text: str = ""
    trend: str = ""  # A figure that rises or falls. The text is then only the subject.
    positive: str = ""  # Each of these three is a blank, which is then written with no sign.
    negative: str = ""
    nil: str = ""
    unless: str = ""  # A figure that the file must lack.


class Graph(NamedTuple):
    title: str
    figures: Sequence[str]
    style: GraphStyle = "line"


class Outline(NamedTuple):
    title: str
    figures: Mapping[str, Figure]
    main: Sequence[str]  # The rows of the main table. The brief ends where the first one does.
    findings: Sequence[Sentence]
    graphs: Sequence[Graph]  # The first two that have figures are drawn.
    assumptions: Sequence[Figure]  # The most important come first.
    trust: Sequence[Sentence]
    options: Mapping[str, str]  # A label for each option that is an assumption.
    effects: Sequence[str] = ()  # Figures that scenarios are compared by, after the main ones.
    cost: str = ""  # The figure that says what a scenario costs.
    place: str = "REGION"  # The dimension for whose levels a brief can be made.
    places: str = "regions"  # What its levels are called.
    on_comparing: str = ""


def outline_of(model: str) -> Outline:
    fields = shipped.of_model("brief", model)
    parts: dict[str, Any] = {
        "figures": {key: Figure(**shipped.frozen(each)) for key, each in fields["figures"].items()},
        "findings": [Sentence(**each) for each in fields["findings"]],
        "graphs": [Graph(**each) for each in fields["graphs"]],
        "assumptions": [Figure(**shipped.frozen(each)) for each in fields["assumptions"]],
        "trust": [Sentence(**each) for each in fields["trust"]],
    }
    return Outline(**fields | parts)
