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
from labels.messages import listing
from labels.text import wrap


def about_option(option: Option) -> list[str]:
    """The answers that an option takes, and its help."""
    if isinstance(option, Choice):
        answers = [f"{choice}: {meaning}" for choice, meaning in option.choices.items()]
    else:
        answers = [f"Give {option.allowed()}."]
    return answers + [option.help] * bool(option.help)


def about_variable(model: Model, variable: Variable) -> list[str]:
    modules = modules_of(model).values()
    readers = [module.name for module in modules if variable.name in module.inputs]
    makers = [module.name for module in modules if variable.name in module.outputs]
    unit = f", in {variable.unit}" if variable.unit else ""
    default = "" if math.isnan(variable.default) else f" The default is {variable.default:g}."
    return [
        f"{variable.name}: {variable.description}{unit}. {variable.help}".rstrip(),
        f"An entry is {variable.allowed()}.{default}",
        *[f"Computed by {listing(makers)}."] * bool(makers),
        *[f"Read by {listing(readers)}."] * bool(readers),
    ]


def option_lines(file: Projection) -> Iterator[str]:
    """Each option with its remembered answer and its explanation."""
    answers = Batch.of(file).shown()
    for key, option in options_of(file).items():
        yield f"{key}={answers[key]}"
        for text in (option.question, *about_option(option)):
            yield from wrap(f"    {text}", 80, "      ")


def tool_lines(model: Model) -> Iterator[str]:
    for tool in tools_of(model).values():
        yield f"{tool.name}: {tool.purpose}"
        for option in tool.options:
            texts = " ".join([option.question, *about_option(option)])
            yield from wrap(
                f"    {option.name}={option.show(option.default)}  {texts}", 80, " " * 8
            )
