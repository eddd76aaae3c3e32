"""What a module declares. Questions, flags, checks, states and reference pages come from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from engine.arrays import Array
from engine.modules.options import Condition, Option, always
from engine.modules.run import Run

Results = Mapping[str, Array]


@dataclass(frozen=True)
class Need:
    """The module waits until one of these variables has values."""

    any_of: tuple[str, ...]
    when: Condition = always


def need(*any_of: str, when: Condition = always) -> Need:
    return Need(any_of, when)


@dataclass(frozen=True)
class Module:
    name: str
    purpose: str
    inputs: tuple[str, ...]
    needs: tuple[Need, ...]
    outputs: tuple[str, ...]
    options: tuple[Option, ...]
    calculate: Callable[[Run], Results]

    def key(self, option: Option) -> str:
        """An option's full name, such as projrate.method."""
        return f"{self.name.lower()}.{option.name}"
