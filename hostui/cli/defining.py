"""Commands that define things, and the user's settings."""

from typing import Any

import click

from engine.define import KINDS, define, kind_named
from engine.define.kind import DefinitionKind
from engine.settings import OPTIONS, configure, settings, unknown_settings
from engine.store.projection import Projection
from hostui.cli.console import file_argument, parse_pairs, show, tell, warn
from labels.messages import say


@click.command("define", epilog=say("KIND is one of: {kinds}.", kinds=", ".join(KINDS)))
@file_argument
@click.argument("word", metavar="KIND")
@click.argument("name", required=False)
@click.argument("texts", nargs=-1, metavar="[field=value]...", callback=parse_pairs)
@click.option("--like", metavar="OTHER", help="Start from a copy of this one.")
@click.option("--delete", is_flag=True, help="Delete it, or your changes to a shipped one.")
def define_command(
    file: str, word: str, name: str | None, texts: dict[str, str], like: str | None, delete: bool
) -> None:
    """List, show, add, edit, copy or delete a definition.

    With no NAME it lists them, and with NAME alone it shows the fields. A field with several items,
    such as rows of labels, has ; between them.
    """
    deletes_and_changes = delete and (texts or like)
    lacks_name = name is None and (delete or like)
    if deletes_and_changes or lacks_name:
        raise click.UsageError("Give a NAME, and with --delete nothing else.")
    with Projection(file) as opened:
        kind = kind_named(opened, word)
        if name is None:
            show(kind.list_lines())
        elif delete:
            tell(kind.delete(name))
        elif texts or like:
            tell(define(kind, name, texts, like))
        else:
            show(_field_lines(kind, name))


def _field_lines(kind: DefinitionKind[Any], name: str) -> list[str]:
    """Write a definition's fields as this command takes them."""
    lines = []
    for field in kind.fields(kind.load(name)):
        text = field.text.replace("\n", "; ")
        lines.append(f"{field.name}={text}")
    return lines


@click.command()
@click.argument("texts", nargs=-1, metavar="[setting=value]...", callback=parse_pairs)
def config(texts: dict[str, str]) -> None:
    """List or change your settings. The value auto restores a default."""
    if texts:
        configure(texts)
        tell(say("Saved {settings}.", settings=", ".join(texts)))
    else:
        show(
            f"{name}={text}\n    {OPTIONS[name].question}"
            for name, text in settings().shown().items()
        )
    warn(unknown_settings())


COMMANDS = (define_command, config)
