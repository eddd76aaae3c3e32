"""What a module declares. Questions, flags, checks, states and reference pages come from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from engine.arrays import Array
from engine.progress import Progress
from engine.running.options import Condition, Option, always
from engine.running.run import Run
from engine.store.projection import Projection

# By variable, each with its variable's axes. One more axis in front holds replicates, whose mean
# is the result.
Results = Mapping[str, Array]


@dataclass(frozen=True, eq=False, repr=False)
class Need:
    """What a module waits for: values in one of these variables."""

    any_of: tuple[str, ...]
    when: Condition = always


def need(*any_of: str, when: Condition = always) -> Need:
    return Need(any_of, when)


@dataclass(frozen=True, eq=False, repr=False)
class Switch:
    """Variables that a module reads only under some answers of an option."""

    variables: tuple[str, ...]
    option: str
    answers: tuple[str, ...]  # The first is offered to a planner who has entered the variables.
    label: str  # What choosing it does, as in "Use the targets".
    asks: tuple[str, ...] = ()  # Other options that must then have an answer.

    def is_on(self, run: Run) -> bool:
        return run.options[self.option] in self.answers


@dataclass(frozen=True, eq=False, repr=False)
class Module:
    """One step of a model: what it reads, asks and computes."""

    name: str
    purpose: str
    inputs: tuple[str, ...]
    needs: tuple[Need, ...]
    outputs: tuple[str, ...]
    options: tuple[Option, ...]
    calculate: Callable[[Run], Results]
    # For one whose options name its variables: the declaration under given answers.
    bound: Callable[["Module", Mapping[str, Any]], "Module"] | None = None
    switches: tuple[Switch, ...] = ()
    # A sentence for each correction that changes its figures, oldest first. The list only grows.
    corrections: tuple[str, ...] = ()

    def key(self, option: Option) -> str:
        """Give an option its full name, such as projrate.method."""
        return f"{self.name.lower()}.{option.name}"


@dataclass(frozen=True, eq=False, repr=False)
class Tool:
    """Something that a model does on request and not in a run, such as reading or writing a file
    of its own kind. `perform` gets the answers by option name, and returns a message."""

    name: str
    purpose: str
    options: tuple[Option, ...]
    perform: Callable[[Projection, Mapping[str, Any], Progress], str]
