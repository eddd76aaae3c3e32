"""The command that runs the modules. It stands alone, so that it loads no more than it needs."""

import click

from engine.evidence.checked_run import run_and_check
from engine.running.batch import UNTIL_KEY, Batch
from engine.running.outcome import outcome_lines
from engine.store.projection import Projection
from hostui.cli.console import answers_option, file_argument, progress, tell


@click.command()
@file_argument
@click.argument("modules", nargs=-1, metavar="[MODULE]...")
@click.option("--until", metavar="YEAR", help="The last year. It widens PERIOD.")
@answers_option
def run(file: str, modules: tuple[str, ...], until: str | None, answers: dict[str, str]) -> None:
    """Run the modules named, or all whose inputs are there."""
    if until is not None:
        answers[UNTIL_KEY] = until
    with Projection(file) as opened:
        with progress() as show_progress:
            states = run_and_check(Batch.of(opened, answers), modules, show_progress)
        tell(*outcome_lines(opened, states))


COMMANDS = (run,)
