"""BATCHOPT: the answers that a file remembers, and the runs that follow from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from engine.modules.catalogue import modules_of
from engine.modules.declaration import Module
from engine.modules.options import Answer, Option, WholeNumber
from engine.modules.run import Fresh, Run
from engine.refusal import look_up, refusing
from engine.store.change import Change
from engine.store.projection import Projection
from labels import Dimension

NAME = "BATCHOPT"
DESCRIPTION = "Remembered answers to Run's questions"

UNTIL_KEY = "run.until"
UNTIL = WholeNumber(
    "until",
    "Project until which year?",
    1800,
    2300,
    help="A later year than the file has is added to it. With auto, the run covers all its years.",
)


def options_of(file: Projection) -> dict[str, Option]:
    """By full name, in the order in which Run asks."""
    modules = modules_of(file.model).values()
    return {UNTIL_KEY: UNTIL} | {m.key(option): option for m in modules for option in m.options}


@dataclass(frozen=True)
class Batch:
    """The remembered answers, with those `given` now laid over them. Nothing is stored yet."""

    file: Projection
    given: Mapping[str, Answer]

    @classmethod
    def of(cls, file: Projection, texts: Mapping[str, str] | None = None) -> Self:
        batch = cls(file, {})
        for key, text in (texts or {}).items():
            batch = batch.answering(key, text)
        return batch

    def answering(self, key: str, text: str) -> Self:
        options = options_of(self.file)
        key = look_up("option", key, {name: name for name in options})
        with refusing(key):
            batch = type(self)(self.file, {**self.given, key: options[key].parse(text)})
            if key == UNTIL_KEY:
                batch._check_period()
        return batch

    def answer(self, key: str) -> Answer:
        if key in self.given:
            return self.given[key]
        option, remembered = options_of(self.file)[key], self.file.record("option", key)
        if remembered is None or option.local:
            return option.default
        with refusing(f"{key}, as remembered in {NAME}", "Answer it again, or upgrade hostui."):
            return option.parse(str(remembered))

    def shown(self) -> dict[str, str]:
        """Every option's answer, as text."""
        return {key: option.show(self.answer(key)) for key, option in options_of(self.file).items()}

    @property
    def period(self) -> Dimension:
        """The years that a run covers."""
        period, until = self.file.dimensions["PERIOD"], self.answer(UNTIL_KEY)
        if isinstance(until, int) and until >= period.start:
            return period.spanning(period.start, until)
        return period

    def run_of(self, module: Module, fresh: Fresh | None = None) -> Run:
        answers = {option.name: self.answer(module.key(option)) for option in module.options}
        dimensions = {**self.file.dimensions, "PERIOD": self.period}
        return Run(self.file, module.name, answers, dimensions, fresh or {})

    def remember(self, change: Change) -> None:
        """Store the answers given. An end year is kept only if it stops short of the file's."""
        given, period = dict(self.given), self.file.dimensions["PERIOD"]
        if self.period.last >= period.last:
            if self.period.last > period.last:
                change.put_dimension(self.period)
            given[UNTIL_KEY] = None
        for key, answer in given.items():
            if not options_of(self.file)[key].local:
                change.put_record("option", key, answer)

    def _check_period(self) -> None:
        until, start = self.answer(UNTIL_KEY), self.file.dimensions["PERIOD"].start
        if isinstance(until, int) and until < start:
            raise ValueError(f"{until} is before {start}, the file's first year")
        window = {"PERIOD": self.period.levels}
        for variable in self.file.variables.values():
            if self.file.layers(variable):
                self.file.axes(variable, window)  # Refuses an array that is too large.


def set_options(file: Projection, texts: Mapping[str, str]) -> None:
    """Remember answers without running."""
    with file.change(f"Set {', '.join(f'{key}={text}' for key, text in texts.items())}") as change:
        Batch.of(file, texts).remember(change)
