"""Commands that guide a plan: its sheets, its targets, and moving it on a year."""

import click

from engine.refusal import Refusal
from engine.running.outcome import outcome_lines
from engine.store.projection import Projection
from hostui.cli.console import PATH, file_argument, parse_pairs, progress, show, tell
from labels.messages import say


@click.command()
@file_argument
def sheets(file: str) -> None:
    """List the sheets to key, in order, and what each gives."""
    from engine.editing import sheets as guide

    with Projection(file) as opened:
        if not (listed := guide.sheets(opened)):
            raise Refusal(
                say(
                    "The model {model} has no sheets. `hostui info` says what it waits for.",
                    model=opened.model.name,
                )
            )
    show(sheet.line() for sheet in listed)


# Unknown options are let through so that a negative value is not taken for one.
@click.command(context_settings={"ignore_unknown_options": True})
@file_argument
@click.argument("variable", metavar="VAR")
@click.argument("words", nargs=-1, metavar="[VALUE] [DIM=LEVEL]...")
@click.option("--by", "year", required=True, metavar="YEAR", help="When the target is reached.")
@click.option("--times", metavar="FACTOR", help="So many times today's value, in place of VALUE.")
@click.pass_context
def target(
    context: click.Context,
    file: str,
    variable: str,
    words: tuple[str, ...],
    year: str,
    times: str | None,
) -> None:
    """Set targets, many at once.

    The path runs straight from the last known value, and then holds. Give a rate as 0.05 or 5%. A
    dimension left out means all its levels.
    """
    from engine.editing.targets import set_targets

    values = [word for word in words if "=" not in word[1:]]
    if len(values) + (times is not None) != 1:
        raise click.UsageError("Give either one VALUE or --times FACTOR.")
    at = parse_pairs(
        context, context.command.params[2], [word for word in words if word not in values]
    )
    with Projection(file) as opened:
        tell(set_targets(opened, variable, year, at, value=next(iter(values), None), times=times))


@click.command()
@file_argument
@click.argument("source", type=PATH, required=False)
@click.option(
    "--with",
    "others",
    multiple=True,
    metavar="VAR=SOURCE",
    callback=parse_pairs,
    help="Another count of the new year, such as NREPEAT=repeaters.csv.",
)
def nextyear(file: str, source: str | None, others: dict[str, str]) -> None:
    """Add the new school census, and move the plan on a year.

    SOURCE has the pupils by grade. Leave it out if they were entered since the last run. They are
    shown beside what was projected, and the targets stay.
    """
    from engine.evidence.next_year import TABLE, add_next_year, sources_by_variable
    from engine.reports.printing import printed_lines
    from engine.reports.printout import Printout
    from engine.reports.tabulate import tabulate_named

    with Projection(file) as opened:
        with progress() as watcher:
            done = add_next_year(opened, sources_by_variable(opened, source, others), watcher)
        tell(*done.notes, *outcome_lines(opened, done.modules))
        show(printed_lines(Printout.of(tabulate_named(opened, "table", TABLE), "table")))


COMMANDS = (sheets, target, nextyear)
