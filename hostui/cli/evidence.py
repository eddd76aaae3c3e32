"""Commands that say how far a projection can be trusted."""

from typing import Any

import click

from engine.reports.library import DisplayKind
from engine.reports.printout import Printout
from engine.store.projection import Projection
from hostui.cli.console import file_argument, parse_pairs, progress, show, tell
from hostui.cli.printing import deliver, destinations

# Each command loads its part of the engine when it is called, to keep the others quick to start.


@click.command()
@file_argument
@click.option("--json", "as_json", is_flag=True, help="For another program to read.")
def check(file: str, as_json: bool) -> None:
    """List what looks wrong in the inputs, worst first.

    It changes nothing, and findings leave the exit status at 0.
    """
    import json

    from engine.evidence import checks

    with Projection(file) as opened, progress() as watcher:
        findings = checks.check(opened, watcher)
        records = [checks.record_of(opened, finding) for finding in findings.worst]
    if as_json:
        show([json.dumps(records, indent=1)])
    else:
        show(f"{finding.place}: {finding.reason}" for finding in findings.worst)
    tell(findings.summary())


@click.command()
@file_argument
@click.option("--horizon", type=int, default=5, show_default=True, help="The most years ahead.")
@click.option("--region", metavar="NAME", help="Score this region or school alone.")
@click.option("--graph", "as_graph", is_flag=True, help="Draw it, in place of the table.")
@destinations
def backtest(file: str, horizon: int, region: str | None, as_graph: bool, **flags: Any) -> None:
    """Show how wrong each method would have been.

    It projects from each past year, using only what was known then.
    """
    from engine.evidence.backtest import back_test

    with Projection(file) as opened, progress() as watcher:
        result = back_test(opened, horizon, region, watcher)
    kind: DisplayKind = "graph" if as_graph else "table"
    deliver(Printout.of(result.figures(kind), kind), **flags)


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@click.argument("at", nargs=-1, metavar="[DIM=LEVEL]...", callback=parse_pairs)
def explain(file: str, variable: str, at: dict[str, str]) -> None:
    """Show what made one cell, and its equation."""
    from engine.evidence import explain as explaining

    with Projection(file) as opened:
        declared, cell = explaining.cell_named(opened, variable, at)
        explanation = explaining.explain(opened, declared, cell)
    show(explanation.printed_lines())


COMMANDS = (check, backtest, explain)
