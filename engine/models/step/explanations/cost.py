"""The equations of COST."""

from engine.evidence.explain.explained_cell import Equation, ExplainedCell


def _pupils_per_teacher(cell: ExplainedCell) -> None:
    cell.show("pupils / teachers needed", f"{cell.use('TOTENROL')} / {cell.use('TEACHNEED')}")


def _cost_per_pupil(cell: ExplainedCell) -> None:
    cell.show("total cost / pupils", f"{cell.use('TOTCOST')} / {cell.use('TOTENROL')}")


BY_VARIABLE: dict[str, Equation] = {"PTR": _pupils_per_teacher, "COSTCAP": _cost_per_pupil}
