"""What the model requires of its two dimensions of age."""

from engine.arrays import any_along, known
from engine.refusal import Refusal
from engine.running.run import Run
from engine.store.contents import ENTERED


def check_ages(run: Run, variable: str, dimension: str, least_open_age: int) -> None:
    """They start at birth, and nobody is hidden above the open group."""
    age = run.dimensions[dimension]
    if age.start != 0 or age.last < least_open_age:
        raise Refusal(
            f"{dimension} runs from {age.outline()}, and {variable} needs every age from 0 to an "
            f"open group of {least_open_age}+ or older. Change {dimension} under Define, or with "
            "`hostui dimension`, and enter the other ages."
        )
    older = range(age.last + age.increment, age.highest + 1, age.increment)
    held = run.file.variables[variable]
    if older and (variable, ENTERED) in run.file.digests:
        window = {"PERIOD": run.dimensions["PERIOD"].levels, dimension: older}
        hidden = known(run.file.read(held, window, [ENTERED]))
        run.warn_at(
            any_along(hidden, held.dimensions.index(dimension)),
            [name for name in held.dimensions if name != dimension],
            f"{variable} has figures above {age.label(age.last)}, the last level of {dimension}",
            f"They were not counted. Add them to {age.label(age.last)}, or widen {dimension}.",
        )
