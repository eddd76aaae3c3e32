"""Writes docs/reference from the declarations: `python -m tests.docs.reference`."""

from engine.reports.library import KINDS, defined
from engine.reports.reference import about_option
from engine.running.batch import run_options
from engine.running.catalogue import modules_of
from engine.running.tools import tools_of
from engine.store.model import load_model, model_names
from tests.support.shared import ROOT

FOLDER = ROOT / "docs" / "reference"


def page(name):
    return "\n".join(_lines(load_model(name))) + "\n"


def _lines(model):
    yield f"# Reference: the `{model.name}` model\n"
    yield "Made from the declarations by `python -m tests.docs.reference`. Do not edit it.\n"
    yield "## Every run"
    yield from _options(run_options(model))
    for module in modules_of(model).values():
        yield f"\n## {module.name}\n\n{module.purpose}.\n"
        yield f"- Reads: {', '.join(module.inputs)}\n- Computes: {', '.join(module.outputs)}"
        yield from _options({module.key(option): option for option in module.options})
    for tool in tools_of(model).values():
        yield f"\n## The tool {tool.name}\n\n{tool.purpose}."
        yield from _options({option.name: option for option in tool.options})
    yield "\n## Variables"
    headings = ("name", "meaning", "dimensions", "an entry is", "total")
    yield from _table(headings, map(_variable_row, model.variables.values()))
    for kind in KINDS:
        yield f"\n## {kind.capitalize()}s"
        rows = (
            (f"`{definition.name}`", definition.title, ", ".join(definition.variables))
            for definition in defined(model.name, kind).values()
        )
        yield from _table(("name", "title", "variables"), rows)


def _options(options):
    if options:
        rows = [_option_row(key, option) for key, option in options.items()]
        yield from _table(("option", "default", "meaning"), rows)


def _option_row(key, option):
    meaning = "<br>".join([option.question, *about_option(option)])
    return f"`{key}`", option.show(option.default), meaning


def _variable_row(variable):
    unit = f" ({variable.unit})" if variable.unit else ""
    formula = f" `{variable.formula}`" if variable.formula else ""
    meaning = f"{variable.description}{unit}. {variable.help}".rstrip() + formula
    total = variable.aggregate
    if variable.aggregate == "mean":
        total += f", by {' x '.join(variable.weight)}"
    allowed = variable.entry_rule().removeprefix("An entry is ").removesuffix(".")
    return f"`{variable.name}`", meaning, ", ".join(variable.dimensions), allowed, total


def _table(headings, rows):
    yield f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|"
    for row in rows:
        cells = [cell.replace("|", "\\|") for cell in row]
        yield f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in model_names():
        (FOLDER / f"{name}.md").write_text(page(name), encoding="utf-8")
