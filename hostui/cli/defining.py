"""Commands that define things, and the user's settings."""

import click

from engine.define import KINDS, define, kind_named
from engine.settings import OPTIONS, configure, settings
from engine.store.projection import Projection
from hostui.cli.console import file_argument, pairs, show, tell


@click.command("define", epilog=f"KIND is one of: {', '.join(KINDS)}.")
@file_argument
@click.argument("word", metavar="KIND")
@click.argument("name", required=False)
@click.argument("texts", nargs=-1, metavar="[field=value]...", callback=pairs)
@click.option("--like", metavar="OTHER", help="Start from a copy of this one.")
@click.option("--delete", is_flag=True, help="Delete it, or your changes to a shipped one.")
def define_(
    file: str, word: str, name: str | None, texts: dict[str, str], like: str | None, delete: bool
) -> None:
    """List, show, add, edit, copy or delete a definition.

    With no NAME it lists them, and with NAME alone it shows the fields. A field with several items,
    such as rows of labels, has ; between them.
    """
    if (delete and (texts or like)) or (name is None and (delete or like)):
        raise click.UsageError("Give a NAME, and with --delete nothing else.")
    with Projection(file) as opened:
        kind = kind_named(opened, word)
        if name is None:
            show(kind.lines())
        elif delete:
            tell(kind.delete(name))
        elif texts or like:
            items = {
                k: v.replace(";", "\n") if k.lower() in kind.many else v for k, v in texts.items()
            }
            tell(define(kind, name, items, like))
        else:
            show(f"{f.name}=" + f.text.replace("\n", "; ") for f in kind.fields(kind.named(name)))


@click.command()
@click.argument("texts", nargs=-1, metavar="[setting=value]...", callback=pairs)
def config(texts: dict[str, str]) -> None:
    """List or change your settings. The value auto restores a default."""
    if texts:
        configure(texts)
        tell(f"Saved {', '.join(texts)}.")
    else:
        show(
            f"{key}={text}\n    {OPTIONS[key].question}" for key, text in settings().shown().items()
        )


COMMANDS = (define_, config)
