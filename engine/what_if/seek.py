"""Seek: the value of an input, or the factor on several, at which a result meets a figure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import known
from engine.evidence.checked_run import run_and_check
from engine.methods.roots import Point, Roots, find_roots
from engine.notation.numbers import parse_number
from engine.progress import Progress, part_of, renamed, silently
from engine.refusal import Refusal, refusing
from engine.running.batch import Batch
from engine.running.states import State
from engine.store.blocks import Cells
from engine.store.projection import Projection
from engine.what_if.levers import TIMES, Lever, Setting, blocks_of, lever_named, read_setting
from engine.what_if.trials import Trials, shown
from labels.messages import listing, say, sentences

USUAL_FACTORS = (0, 0.25, 0.5, 0.8, 1, 1.25, 2, 4, 10)  # Where it looks, with no range given.
POINTS_IN_A_RANGE = 9
USUAL_TRIALS = 18  # For the progress that is shown.


@dataclass(frozen=True)
class Answer:
    """What a seek found. `str()` says it in words."""

    value: float  # A rate is a proportion.
    is_factor: bool  # Whether `value` is a factor on the present values.
    result: float
    result_now: float
    lines: Sequence[str] = field(repr=False)
    summary: str = field(repr=False)
    entries: Sequence[tuple[str, Cells]] = field(repr=False)

    def __str__(self) -> str:
        return "\n".join(self.lines)


def seek(
    file: Projection,
    vary: Sequence[str],
    result: str,
    equals: str,
    between: Sequence[str] | None = None,
    *,
    as_shown: bool = False,
    progress: Progress = silently,
) -> Answer:
    """Find the one answer, or refuse. With `as_shown`, a rate that has no % is a percentage."""
    trials = Trials(file, [result], part_of(progress, 0, USUAL_TRIALS))
    levers = [lever_named(trials.file, text) for text in vary]
    variable = trials.results[0].variable
    with refusing(variable.name):
        goal = parse_number(equals.strip(), percent=as_shown and variable.is_rate)
    search = _Search(trials, levers, goal, _is_for_factor(levers, between), progress)
    if between is None:
        scan = search.usual_points()
    else:
        ends = [
            read_setting(
                trials.file, levers[0], text, is_factor=search.is_factor, as_shown=as_shown
            )
            for text in between
        ]
        low, high = sorted(end.number for end in ends)
        scan = np.linspace(low, high, POINTS_IN_A_RANGE).tolist()
    is_whole = not search.is_factor and levers[0].cells.variable.type == "integer"
    points = sorted({*(np.round(scan).tolist() if is_whole else scan)})
    roots = find_roots(search.miss, points, whole=is_whole)
    trials.check_unchanged()
    if len(roots.found) != 1 or roots.jumps:
        raise Refusal(search.why_no_answer(roots))
    return search.answer(roots.found[0])


def apply(file: Projection, answer: Answer, progress: Progress = silently) -> list[State]:
    """Enter an answer and run, as one step of undo."""
    with file.change(answer.summary) as change:
        for name, cells in answer.entries:
            change.enter(file.variables[name], cells)
        return run_and_check(Batch.of(file), progress=progress)


def _is_for_factor(levers: list[Lever], between: Sequence[str] | None) -> bool:
    """Choose between one value and a factor. A range that holds only one of them decides."""
    lever = levers[0]
    if len(levers) > 1 or any(text.strip().startswith(TIMES) for text in between or ()):
        return True
    if between is not None and known(lever.present).sum() > 1:
        if any("%" in text for text in between):
            return not lever.cells.variable.is_rate
        with refusing(lever.cells.variable.name):
            low, high = sorted(parse_number(text.strip()) for text in between)
        if (low <= 1 <= high) != (low <= lever.typical <= high):
            return low <= 1 <= high and not lever.cells.variable.is_rate
    return not lever.is_one_value


@dataclass
class _Search:
    """The trials of one seek, and the words for what they show."""

    trials: Trials
    levers: list[Lever]
    goal: float
    is_factor: bool
    progress: Progress
    count: int = 0
    refusal: str = ""  # The last one that a module gave.

    def miss(self, number: float) -> float:
        self.count += 1
        progress = part_of(self.progress, self.count, max(USUAL_TRIALS, self.count + 1))
        doing = say("Trying {value}", value=self._setting(number))
        progress(doing, 0)
        settings = [Setting(number, self.is_factor)] * len(self.levers)
        try:
            figures = self.trials.figures(
                blocks_of(self.levers, settings), renamed(progress, doing)
            )
        except Refusal as refusal:
            self.refusal = str(refusal)
            return math.nan
        return float(figures[0] - self.goal)

    def usual_points(self) -> list[float]:
        """Look around the present value. With none, the result's own size stands in."""
        if self.is_factor:
            return list(USUAL_FACTORS)
        variable, typical = self.levers[0].cells.variable, self.levers[0].typical
        if not abs(typical) > 0:
            distance = abs(self.trials.present[0] - self.goal)
            typical = 0.1 if variable.is_rate else min(distance or 1, variable.maximum / 10)
        points = typical * np.array(USUAL_FACTORS)
        if variable.minimum < 0 or typical < 0:
            points = np.append(points, [-typical, -10 * typical])
        return [float(at) for at in np.clip(points, variable.minimum, variable.maximum)]

    def answer(self, root: Point) -> Answer:
        file, setting = self.trials.file, Setting(root.at, self.is_factor)
        now = float(self.trials.present[0])
        found = self._factor_in_words(setting) if self.is_factor else self._value_in_words(setting)
        then = say(
            "{result} is then {figure}. It is {now} now.",
            result=self.trials.results[0].name(file),
            figure=self._figure(root.miss),
            now=self._figure(now - self.goal),
        )
        return Answer(
            value=root.at,
            is_factor=self.is_factor,
            result=root.miss + self.goal,
            result_now=now,
            lines=[found, then, *self._new_warnings(setting)],
            summary=say("Set {cells} to {value}", cells=self._inputs, value=self._setting(root.at)),
            entries=[(each.cells.variable.name, each.entries(setting)) for each in self.levers],
        )

    def _factor_in_words(self, setting: Setting) -> str:
        lever, *others = self.levers
        factor = lever.show(setting).lstrip("x")
        found = say(
            "{inputs}: {factor} times the present values.", inputs=self._inputs, factor=factor
        )
        if others:
            return found
        means = (float(np.nanmean(lever.values(setting))), lever.typical)
        new, old = (lever.show(Setting(mean, is_factor=False)) for mean in means)
        return sentences(
            found, say("Their mean is then {new}, in place of {old}.", new=new, old=old)
        )

    def _value_in_words(self, setting: Setting) -> str:
        lever = self.levers[0]
        found = f"{self._inputs} = {lever.show(setting)}."
        if (count := int(lever.is_moved.sum())) > 1:
            found = say(
                "{inputs} = {value}, in each of {count:,} cells.",
                inputs=self._inputs,
                value=lever.show(setting),
                count=count,
            )
        if math.isnan(lever.typical):
            return sentences(found, "It is empty now.")
        now = self._setting(lever.typical)
        if np.nanmax(lever.present) > np.nanmin(lever.present) + 1e-9:
            return sentences(found, say("Their mean is {now} now.", now=now))
        return sentences(found, say("It is {now} now.", now=now))

    def _new_warnings(self, setting: Setting) -> list[str]:
        """List what the modules find wrong with the answer, and not with the file as it is."""
        entries = blocks_of(self.levers, [setting] * len(self.levers))
        found = self.trials.doubts(entries, self.progress)
        return [say("Warning: {text}", text=warning) for warning in found]

    def why_no_answer(self, roots: Roots) -> str:
        tried = [point for point in roots.scanned if not math.isnan(point.miss)]
        inputs, result = self._inputs, self.trials.results[0].name(self.trials.file)
        if not tried:
            cause = say(
                "No value of {inputs} gave a figure for {result}.", inputs=inputs, result=result
            )
            return sentences(cause, self.refusal or "Give another range.")
        if len(tried) > 1 and len({point.miss for point in tried}) == 1:
            return say(
                "{result} does not move with {inputs}. Vary other cells.",
                result=result,
                inputs=inputs,
            )
        if len(roots.found) + len(roots.jumps) > 1:
            places = sorted(point.at for point in (*roots.found, *(low for low, _ in roots.jumps)))
            return say(
                "There is more than one answer: {result} is {goal} with {inputs} at {values}. "
                "Give a range that holds only one.",
                result=result,
                goal=self._figure(0),
                inputs=inputs,
                values=listing([self._setting(at) for at in places]),
            )
        if roots.jumps:
            low, high = roots.jumps[0]
            return say(
                "There is no exact answer: {result} jumps from {first} to {last} as {inputs} goes "
                "from {low} to {high}. Enter the side that you can accept.",
                result=result,
                first=self._figure(low.miss),
                last=self._figure(high.miss),
                inputs=inputs,
                low=self._setting(low.at),
                high=self._setting(high.at),
            )
        nearest = min(tried, key=lambda point: abs(point.miss))
        return say(
            "There is no answer with {inputs} from {low} to {high}. {result} comes nearest to "
            "{goal} at {value}, where it is {figure}. Give another range, or vary another input.",
            inputs=inputs,
            low=self._setting(tried[0].at),
            high=self._setting(tried[-1].at),
            result=result,
            goal=self._figure(0),
            value=self._setting(nearest.at),
            figure=self._figure(nearest.miss),
        )

    @property
    def _inputs(self) -> str:
        return listing([lever.cells.name(self.trials.file) for lever in self.levers])

    def _setting(self, number: float) -> str:
        return self.levers[0].show(Setting(number, self.is_factor))

    def _figure(self, miss: float) -> str:
        return shown(self.trials.file, self.trials.results[0], miss + self.goal)
