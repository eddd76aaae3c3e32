"""Commands that list a run's warnings and answer them."""

import json

import click

from engine.editing.unusual_years import mark_unusual
from engine.evidence.checked_run import apply_remedy
from engine.refusal import Refusal
from engine.running import outcome
from engine.running.batch import Batch
from engine.running.run_warning import RunWarning
from engine.running.unused import keep_unused
from engine.store.projection import Projection
from hostui.cli.console import answers_option, file_argument, parse_pairs, progress, show, tell


@click.command()
@file_argument
@click.argument("number", type=int, required=False)
@click.option("--apply", is_flag=True, help="Do what that warning offers, and run again.")
@click.option("--keep", is_flag=True, help="Keep its entries unused, with no more warnings.")
@answers_option
@click.option("--json", "as_json", is_flag=True, help="For another program to read.")
def warnings(
    file: str, number: int | None, apply: bool, keep: bool, answers: dict[str, str], as_json: bool
) -> None:
    """List the last run's warnings, most harmful first.

    With a NUMBER, list the cells of that one.
    """
    if (apply and keep) or ((apply or keep) and number is None):
        raise click.UsageError("Give the NUMBER of one warning, and one of --apply and --keep.")
    if answers and not apply:
        raise click.UsageError("-O goes with --apply.")
    with Projection(file) as opened:
        if number is None:
            _list_warnings(opened, as_json=as_json)
            return
        warning = outcome.warning_numbered(opened, number)
        if apply:
            with progress() as show_progress:
                states = apply_remedy(Batch.of(opened, answers), warning, show_progress)
            tell(*outcome.outcome_lines(opened, states))
        elif keep:
            _keep(opened, warning)
        elif as_json:
            show([json.dumps(outcome.record_of(opened, warning), indent=2)])
        else:
            cells = outcome.cell_names(opened, warning.cells) if warning.cells else []
            show([outcome.with_command(opened, warning, number), *(f"  {c}" for c in cells if c)])


def _list_warnings(file: Projection, *, as_json: bool) -> None:
    standing = outcome.standing_warnings(file)
    if as_json:
        show([json.dumps([outcome.record_of(file, warning) for warning in standing], indent=2)])
    elif not standing:
        tell("There are no warnings.")
    else:
        show(
            f"{number:>2} {outcome.HARM_WORDS[warning.harm]:<8}"
            + outcome.with_command(file, warning, number)
            for number, warning in enumerate(standing, 1)
        )


def _keep(file: Projection, warning: RunWarning) -> None:
    if not warning.unused:
        raise Refusal("That warning names no unused variable, so there is nothing to keep.")
    tell(keep_unused(file, warning.unused))


@click.command()
@file_argument
@click.argument("year")
@click.argument("at", nargs=-1, metavar="[REGION=NAME]", callback=parse_pairs)
@click.option("--clear", is_flag=True, help="Take the mark away.")
def unusual(file: str, year: str, at: dict[str, str], clear: bool) -> None:
    """Mark a year as unusual, such as one of a pandemic.

    Runs leave it out of every rate that it touches.
    """
    with Projection(file) as opened:
        tell(mark_unusual(opened, year, at, is_unusual=not clear))


COMMANDS = (warnings, unusual)
