"""Every public name, a line each. `python -m tests.promises.interface` lists new ones too."""

import inspect
from pathlib import Path

import click

import hostui
from engine.exchange.tools import tools_of
from engine.modules.batch import run_options
from engine.modules.catalogue import modules_of
from engine.reports.library import KINDS, defined
from engine.settings import OPTIONS
from engine.store.model import load_model, model_names
from hostui.cli.commands import hostui as commands

LIST = Path(__file__).with_suffix(".txt")


def promised():
    return set(LIST.read_text().splitlines()) if LIST.exists() else set()


def offered():
    settings = (line for name, each in OPTIONS.items() for line in _option(f"setting {name}", each))
    models = (f"{name} {line}" for name in model_names() for line in _model(load_model(name)))
    return {*_python(), *_commands(), *settings, *models}


def _python():
    for name in hostui.__all__:
        yield from _member(name, getattr(hostui, name))


def _member(name, value):
    yield f"python {name}"
    if inspect.isclass(value):
        for inner, member in inspect.getmembers(value):
            if not inner.startswith("_") and not hasattr(Exception, inner):
                yield from _member(f"{name}.{inner}", member)
    elif inspect.isfunction(value):
        for at, each in enumerate(inspect.signature(value).parameters.values()):
            place = "" if each.kind >= each.KEYWORD_ONLY else f"{at}: "
            yield f"python {name}({place}{each.replace(annotation=each.empty)})"


def _commands():
    for name, command in commands.loaded().items():
        yield f"command {name}"
        arguments = (each for each in command.params if isinstance(each, click.Argument))
        yield from (f"command {name} {at}: {each.name}" for at, each in enumerate(arguments))
        flags = (flag for each in command.params for flag in each.opts if flag.startswith("-"))
        yield from (f"command {name} {flag}" for flag in flags)


def _model(model):
    options = dict(run_options(model))
    for module in modules_of(model).values():
        yield f"module {module.name}"
        options |= {module.key(option): option for option in module.options}
    for tool in tools_of(model).values():
        yield f"tool {tool.name}"
        options |= {f"{tool.name} {option.name}": option for option in tool.options}
    for key, option in options.items():
        yield from _option(f"option {key}", option)
    for name, variable in model.variables.items():
        yield f"variable {name}({', '.join(variable.dimensions)})"
    yield from (f"{kind} {name}" for kind in KINDS for name in defined(model.name, kind))


def _option(name, option):
    choices = getattr(option, "choices", ())
    return [name, *(f"{name}={c}" for c in choices)]


if __name__ == "__main__":
    LIST.write_text("".join(f"{line}\n" for line in sorted(promised() | offered())))
