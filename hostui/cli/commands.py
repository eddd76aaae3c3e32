"""The `hostui` group: which commands there are, and what a call with none of them does."""

import sys
from importlib import import_module
from typing import Any

import click

from engine.refusal import Refusal
from hostui.cli.console import file_argument, tell
from labels.text import without_controls

# The modules of this package that have COMMANDS, in the order that the help lists them.
COMMAND_MODULES = (
    "files",
    "editing",
    "planning",
    "importing",
    "running",
    "results",
    "warnings",
    "evidence",
    "what_if",
    "printing",
    "defining",
)
# A command is looked for in these first, which scripts use most and which load least.
SEARCHED_FIRST = ("running", "results", "editing", "printing", "what_if")


def _commands_in(module: str) -> list[click.Command]:
    return list(import_module(f"{__package__}.{module}").COMMANDS)


class CommandGroup(click.Group):
    """The commands, loaded on demand and found in any letter case."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for module in (*SEARCHED_FIRST, *COMMAND_MODULES):
            for command in _commands_in(module):
                if command.name == cmd_name.lower():
                    return command
        return None

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.loaded())

    def loaded(self) -> dict[str, click.Command]:
        """Load every command, and return them by name."""
        for module in COMMAND_MODULES:
            for command in _commands_in(module):
                self.add_command(command)
        return dict(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Take a lone word that is no command for the file to open in the menus."""
        if len(args) == 1 and self.get_command(ctx, args[0]) is None:
            return "", menus, args
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command. A refusal is printed, and the exit status is 1."""
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            message = error.format_message()  # It may quote the name of a file.
            raise click.UsageError(without_controls(message), error.ctx) from None
        except Refusal as refusal:
            tell(f"hostui: {refusal}")
        except MemoryError:
            tell("hostui: There is not enough memory, and nothing was changed. Use fewer levels.")
        sys.exit(1)


@click.group(
    cls=CommandGroup,
    invoke_without_command=True,
    subcommand_metavar="[FILE | COMMAND [ARGS]...]",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="hostui", message="hostui %(version)s")
@click.pass_context
def hostui(context: click.Context) -> None:
    """Project school enrolment. With no command, open FILE in the full-screen menus."""
    if context.invoked_subcommand is None:
        context.invoke(menus, file=None)


@click.command()
@file_argument
def menus(file: str | None) -> None:
    """Open FILE in the full-screen menus."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise Refusal(
            "The menus need a terminal, and there is none here (over SSH, try `ssh -t`). "
            "`hostui demo` shows what hostui does, and `hostui --help` lists the commands."
        )
    from hostui.app.launch import start

    start(file)
