"""Help and reference text, made from the declarations."""

import math
from collections.abc import Iterator

from engine.running.batch import Batch, options_of
from engine.running.catalogue import modules_of
from engine.running.options import Choice, Option
from engine.running.tools import tools_of
from engine.store.model import Model
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing, say, sentences
from labels.text import wrap

LINE_WIDTH = 80


def about_option(option: Option) -> list[str]:
    """List the answers that an option takes, and then its help."""
    if isinstance(option, Choice):
        lines = [f"{choice}: {meaning}" for choice, meaning in option.choices.items()]
    else:
        lines = [option.advice()]
    if option.help:
        lines.append(option.help)
    return lines


def about_variable(model: Model, variable: Variable) -> list[str]:
    """Say what a variable is, what may be entered, and which modules compute and read it."""
    lines = [_meaning(variable), _entry_rule(variable)]
    modules = modules_of(model).values()
    if computing := [module.name for module in modules if variable.name in module.outputs]:
        lines.append(say("Computed by {modules}.", modules=listing(computing)))
    if reading := [module.name for module in modules if variable.name in module.inputs]:
        lines.append(say("Read by {modules}.", modules=listing(reading)))
    return lines


def _meaning(variable: Variable) -> str:
    if variable.unit:
        summary = say(
            "{variable}: {description}, in {unit}.",
            variable=variable.name,
            description=variable.description,
            unit=variable.unit,
        )
    else:
        summary = f"{variable.name}: {variable.description}."
    return sentences(summary, variable.help).rstrip()


def _entry_rule(variable: Variable) -> str:
    rule = variable.entry_rule()
    if math.isnan(variable.default):
        return rule
    return sentences(rule, say("The default is {default:g}.", default=variable.default))


def option_lines(file: Projection) -> Iterator[str]:
    """List each option with its remembered answer and its explanation."""
    answers = Batch.of(file).shown()
    for key, option in options_of(file).items():
        yield f"{key}={answers[key]}"
        for text in (option.question, *about_option(option)):
            yield from wrap(f"    {text}", LINE_WIDTH, indent=" " * 6)


def tool_lines(model: Model) -> Iterator[str]:
    """List each tool with its purpose, and its options with their defaults."""
    for tool in tools_of(model).values():
        yield f"{tool.name}: {tool.purpose}"
        for option in tool.options:
            default = option.show(option.default)
            explanation = sentences(option.question, *about_option(option))
            yield from wrap(
                f"    {option.name}={default}  {explanation}", LINE_WIDTH, indent=" " * 8
            )
