"""BATCHOPT: the answers that a file remembers, and the runs that follow from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from engine.refusal import look_up, refusing
from engine.running.catalogue import modules_of
from engine.running.declaration import Module
from engine.running.links import Link, is_same, links_of, new_link, signature, store_link
from engine.running.options import Answer, LinkedFile, Option, Period
from engine.running.run import Fresh, Run
from engine.store.change import Change
from engine.store.model import Model
from engine.store.projection import Projection, projection_path
from labels import Dimension, Recogniser, Vocabulary
from labels.messages import say

NAME = "BATCHOPT"
DESCRIPTION = "Remembered answers to Run's questions"

UNTIL_KEY = "run.until"
UNTIL = Period(
    "until",
    "Project until which year?",
    help="A later year than the file has is added to it. With auto, the run covers all its years.",
)


def run_options(model: Model) -> dict[str, Option]:
    """List the options of no one module: the last year, and the files to take variables from."""
    links: dict[str, Option] = {
        f"run.{name.lower()}": LinkedFile(
            name.lower(),
            link["question"],
            variables=tuple(link["variables"]),
            help=link.get("help", ""),
            asked_with=link.get("asked_with", ""),
        )
        for name, link in model.links.items()
    }
    return {UNTIL_KEY: UNTIL, **links}


def options_of(file: Projection) -> dict[str, Option]:
    """List every option by its full name, in the order in which Run asks."""
    modules = modules_of(file.model).values()
    own = {module.key(option): option for module in modules for option in module.options}
    return run_options(file.model) | own


@dataclass(frozen=True)
class Batch:
    """The remembered answers, with those `given` now laid over them. Nothing is stored yet."""

    file: Projection
    given: Mapping[str, Answer]

    @classmethod
    def of(cls, file: Projection, texts: Mapping[str, str] | None = None) -> Self:
        """Read answers that were given as text, by the full names of their options."""
        batch = cls(file, {})
        for key, text in (texts or {}).items():
            batch = batch.answering(key, text)
        return batch

    def answering(self, key: str, text: str) -> Self:
        """Return the batch with one more answer, or refuse it."""
        key = look_up(
            key,
            {name: name for name in self._options},
            say("There is no option {name!r}.", name=key),
        )
        option = self._options[key]
        with refusing(key):
            answer = option.parse(text)
            if isinstance(option, LinkedFile) and answer is not None:
                answer = self._checked_source(option, str(answer))
            batch = type(self)(self.file, {**self.given, key: answer})
            if key == UNTIL_KEY:
                batch._check_period()
        return batch

    def answer(self, key: str) -> Answer:
        """Find an option's answer: the one given, or the one remembered, or else its default."""
        if key in self.given:
            return self.given[key]
        option = self._options[key]
        if isinstance(option, LinkedFile):
            link = self.links.get(option.variables[0])
            return link.path if link else None
        remembered = self.file.record("option", key)
        if remembered is None or option.local:
            return option.default
        with refusing(
            say("{option}, as remembered in BATCHOPT", option=key),
            "Answer it again, or upgrade hostui.",
        ):
            return option.parse(str(remembered))

    def shown(self) -> dict[str, str]:
        """Show every option's answer as text."""
        return {key: option.show(self.answer(key)) for key, option in self._options.items()}

    @property
    def period(self) -> Dimension:
        """The years that a run covers. With steps of five, the last may lie past the one asked."""
        period, until = self.file.dimensions["PERIOD"], self._until()
        if until is None or until < period.start:
            return period
        return period.spanning(period.start, until + (period.start - until) % period.increment)

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {**self.file.dimensions, "PERIOD": self.period}

    @cached_property
    def links(self) -> dict[str, Link]:
        links = links_of(self.file) | self._links_given()
        return {name: link for name, link in links.items() if link}

    @cached_property
    def signatures(self) -> dict[str, Any]:
        """For each linked variable, what its source holds now."""
        return {name: signature(self.file, name, link) for name, link in self.links.items()}

    @property
    def modules(self) -> dict[str, Module]:
        """The model's modules, each reading and computing the variables that its answers name."""
        return {
            name: module.bound(module, self.run_of(module).options) if module.bound else module
            for name, module in modules_of(self.file.model).items()
        }

    def run_of(self, module: Module, fresh: Fresh | None = None) -> Run:
        """Prepare a run of one module under these answers."""
        answers = {option.name: self.answer(module.key(option)) for option in module.options}
        return Run(self.file, module.name, answers, self.dimensions, fresh or {}, self.given)

    def remember(self, change: Change) -> None:
        """Store the answers given. An end year is kept only if it stops short of the file's."""
        given, period = dict(self.given), self.file.dimensions["PERIOD"]
        if self.period.last > period.last:
            change.put_dimension(self.period)
        if self.period.last >= period.last:
            given[UNTIL_KEY] = None
        for key, answer in given.items():
            if not (self._options[key].local or isinstance(self._options[key], LinkedFile)):
                change.put_record("option", key, answer)
        for name, link in self._links_given().items():
            store_link(self.file, change, name, link)

    @cached_property
    def _options(self) -> dict[str, Option]:
        return options_of(self.file)

    def _links_given(self) -> dict[str, Link | None]:
        """List the links that the answers change. One that stays keeps what `hostui link` set."""
        held = {name: link.path for name, link in links_of(self.file).items()}
        links: dict[str, Link | None] = {}
        for key, path in self.given.items():
            option = self._options[key]
            if isinstance(option, LinkedFile) and path != held.get(option.variables[0]):
                for name in option.variables:
                    links[name] = None if path is None else Link(str(path), name)
        return links

    def _checked_source(self, option: LinkedFile, path: str) -> str:
        """Check a file to link to. The one linked already may be away, since there is a copy."""
        name = option.variables[0]
        held = links_of(self.file).get(name)
        if held and is_same(held, held._replace(path=str(projection_path(path)))):
            return held.path
        return new_link(self.file, path, name).path

    def _until(self) -> int | None:
        """Find the level of PERIOD that the run was asked to end at."""
        period, answer = self.file.dimensions["PERIOD"], self.answer(UNTIL_KEY)
        if isinstance(answer, int):
            december = 12 * answer + 11
            return december if period.monthly else answer
        return None if answer is None else Recogniser(period, Vocabulary()).level(str(answer))

    def _check_period(self) -> None:
        """Raise ValueError if the run cannot end there."""
        period = self.file.dimensions["PERIOD"]
        answer, until = self.answer(UNTIL_KEY), self._until()
        if answer is not None and until is None:
            raise ValueError(
                say(
                    "{answer!r} is not a period such as {example}",
                    answer=answer,
                    example=period.key(period.last),
                )
            )
        if until is not None and until < period.start:
            raise ValueError(
                say(
                    "{answer} is before {first}, where the file starts",
                    answer=answer,
                    first=period.label(period.start),
                )
            )
        window = {"PERIOD": self.period.levels}
        for variable in self.file.variables.values():
            if self.file.layers(variable):
                self.file.axes(variable, window)  # Refuses an array that is too large.


def set_options(file: Projection, texts: Mapping[str, str]) -> None:
    """Remember answers without running."""
    answers = ", ".join(f"{key}={text}" for key, text in texts.items())
    with file.change(say("Set {answers}", answers=answers)) as change:
        Batch.of(file, texts).remember(change)
