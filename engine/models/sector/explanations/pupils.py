"""The equations of PUPILS."""

from functools import partial

from engine.evidence.explain.enrolment import high_end_of_range, low_end_of_range
from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import is_close, percent
from engine.models.sector.explanations.drivers import is_empty, on_path, quotient
from engine.models.sector.pupils import METHODS
from engine.models.sector.structure import feeders_in
from labels.messages import say


def _is_history(cell: ExplainedCell, year: int) -> bool:
    return cell.peek("HISTORIC", PERIOD=year).value == ord("h")


def _last_grade(cell: ExplainedCell, **levels: int) -> int:
    return int(cell.peek("DURATION", **levels).value)


def _feeder(cell: ExplainedCell) -> int:
    file, levels = cell.file, cell.all_levels("LEVEL")
    is_used = file.read(file.variables["DURATION"], layers=[cell.module]) > 0
    feeders = feeders_in(file, file.read(file.variables["FEEDER"]), is_used)
    return levels[feeders[levels.index(cell.levels["LEVEL"])] or 0]


def _repeaters_from_last_year(cell: ExplainedCell) -> str:
    pupils, rate = (cell.use(name, PERIOD=cell.year - 1) for name in ("ENROL", "REPEATRT"))
    return f"{pupils} x {rate}"


def _enrolment(cell: ExplainedCell) -> None:
    if _is_history(cell, cell.year):
        cell.remark("The region did not exist in that year.")
        return
    repeaters = _repeaters_from_last_year(cell)
    if cell.grade == 1:
        cell.show(
            "last year's pupils x their repetition rate + the entrants",
            f"{repeaters} + {cell.use('ENTRANTS')}",
        )
        return
    below = {"PERIOD": cell.year - 1, "GRADE": cell.grade - 1}
    pupils, repeating, leaving = (
        cell.use(name, **below) for name in ("ENROL", "REPEATRT", "DROPRT")
    )
    cell.show(
        "last year's pupils x their repetition rate + the grade below x its promotion rate",
        f"{repeaters} + {pupils} x {percent(1 - repeating.value - leaving.value)}",
    )


def _new_in_grade(cell: ExplainedCell, grade: int) -> None:
    numbers = f"{cell.use('ENROL', GRADE=grade)} - {cell.use('REPEATERS', GRADE=grade)}"
    cell.show("the grade - its repeaters", numbers)


def _entrants(cell: ExplainedCell) -> None:
    last_year = cell.year - 1
    fed = (
        cell.peek("CANDIDATES", PERIOD=last_year).value
        * cell.peek("TRANSRT", PERIOD=last_year).value
    )
    if _is_history(cell, cell.year) or cell.peek("ENROL", GRADE=1).is_entered:
        _new_in_grade(cell, 1)
    elif is_close(cell.value, fed):
        leavers, rate = (cell.use(name, PERIOD=last_year) for name in ("CANDIDATES", "TRANSRT"))
        cell.show("the feeder's leavers of last year x the transition rate", f"{leavers} x {rate}")
    elif is_close(cell.value, cell.peek("ENTPOP").value * cell.peek("ENTRT").value):
        numbers = f"{cell.use('ENTPOP')} x {cell.use('ENTRT')}"
        cell.show("children of the entrance age x the entry rate", numbers)
    else:
        cell.remark(
            "There is no population for this year, so the last one, or the last intake, was held."
        )


def _candidates(cell: ExplainedCell) -> None:
    feeder = _feeder(cell)
    at = {"LEVEL": feeder, "GRADE": _last_grade(cell, LEVEL=feeder)}
    pupils, rate = cell.use("ENROL", **at), cell.use("REPEATRT", **at)
    cell.show("the feeder's last grade - those who repeat it", f"{pupils} - {pupils} x {rate}")


def _repeaters(cell: ExplainedCell) -> None:
    if is_close(cell.value, cell.peek("NREPEAT").value):
        cell.show("the repeaters that were reported", str(cell.use("NREPEAT")))
    elif cell.value:
        cell.show("last year's pupils x their repetition rate", _repeaters_from_last_year(cell))


def _rate(in_history: Equation) -> Equation:
    """Make the equation of a rate: from its counts, on the way to a target, or by the method."""

    def explain(cell: ExplainedCell) -> None:
        ahead = int(cell.subject.variable.looks_ahead)

        def is_known(year: int) -> bool:
            is_unusual = any(
                cell.peek("UNUSUAL", PERIOD=each).value == ord("y") for each in (year, year + ahead)
            )
            return _is_history(cell, year + ahead) and not is_unusual

        if _is_history(cell, cell.year + ahead):
            in_history(cell)
        elif not on_path(cell, is_known):
            for year in filter(is_known, cell.all_levels("PERIOD")):
                if cell.peek(cell.name, PERIOD=year).is_stored:
                    cell.use(cell.name, PERIOD=year)
            method = cell.options["pupils.method"]
            cell.remark(
                say(
                    "It has no target, and follows from its history. The method {method}: {how}.",
                    method=method,
                    how=METHODS[method],
                )
            )

    return explain


def _past_repetition(cell: ExplainedCell) -> None:
    numbers = f"{cell.use('REPEATERS', PERIOD=cell.year + 1)} / {cell.use('ENROL')}"
    cell.show("next year's repeaters / the pupils", numbers)


def _past_dropout(cell: ExplainedCell) -> None:
    if cell.grade == _last_grade(cell):
        cell.remark("Nobody drops out of the last grade, by assumption.")
        return
    above = {"PERIOD": cell.year + 1, "GRADE": cell.grade + 1}
    moved = (
        f"({cell.use('ENROL', **above)} - {cell.use('REPEATERS', **above)}) / {cell.use('ENROL')}"
    )
    cell.show(
        "1 - the repetition rate - those who moved up / the pupils",
        f"1 - {cell.use('REPEATRT')} - {moved}",
    )


def _past_transition(cell: ExplainedCell) -> None:
    numbers = f"{cell.use('ENTRANTS', PERIOD=cell.year + 1)} / {cell.use('CANDIDATES')}"
    cell.show("next year's entrants / the feeder's leavers", numbers)


def _total(cell: ExplainedCell) -> None:
    if cell.peek("ENROL", GRADE=1).is_stored:
        grades = [cell.use("ENROL", GRADE=grade) for grade in range(1, _last_grade(cell) + 1)]
        cell.show_sum("the sum of the grades", grades)
    elif cell.peek("FEEDSUM").is_stored:
        numbers = f"{cell.use('FEEDSUM')} x {cell.use('FEEDRATIO')}"
        cell.show("the feeder's last grade in the years before x their ratio", numbers)
    elif cell.peek("GER").is_stored:
        cell.show("GER x the children of its ages", f"{cell.use('GER')} x {cell.use('SCHLPOP')}")
    else:
        cell.remark(
            "There is no population for this year, so the last one, or the pupils, were held."
        )


def _feed_sum(cell: ExplainedCell) -> None:
    feeder = _feeder(cell)
    at = {"LEVEL": feeder, "GRADE": _last_grade(cell, LEVEL=feeder)}
    years = range(cell.year - _last_grade(cell), cell.year)
    if any(is_empty(cell.peek("ENROL", PERIOD=year, **at)) for year in years):
        cell.remark("A year in which the feeder has no figure takes that of the nearest.")
    else:
        terms = [cell.use("ENROL", PERIOD=year, **at) for year in years]
        cell.show_sum("the feeder's last grade in each of the years before", terms)


def _gross_ratio(cell: ExplainedCell) -> None:
    follows_pupils = cell.peek("ENROL", GRADE=1).is_stored or cell.peek("FEEDSUM").is_stored
    if follows_pupils or _is_history(cell, cell.year) or cell.peek("TOTENROL").is_entered:
        quotient("pupils / children of its ages", "TOTENROL", "SCHLPOP")(cell)
    elif not on_path(cell, partial(_is_history, cell)):
        cell.use("GER", PERIOD=cell.year - 1)
        cell.remark("It moves by 0.6 of its median yearly change, which fades by 0.9 a year.")


def _children(cell: ExplainedCell, part: slice) -> None:
    first = int(cell.use("ENTAGE").value)
    ages = range(first, first + int(cell.use("DURATION").value))[part]
    if all(cell.peek("POP", AGE=age).is_stored for age in ages):
        cell.show_sum("the population of those ages", [cell.use("POP", AGE=age) for age in ages])


def _population(cell: ExplainedCell) -> None:
    group = cell.levels["AGE"] // 5 * 5
    if cell.peek("POP5", AGE5=group).is_stored:
        cell.use("POP5", AGE5=group)
        cell.remark("The census is split into single years by Beers's multipliers.")
    elif cell.levels["AGE"] == 0:
        cell.remark("The births that follow from TFR, less the deaths that follow from LEXP.")
    else:
        before = cell.use("POP", PERIOD=cell.year - 1, AGE=cell.levels["AGE"] - 1)
        share = percent(cell.value / before.value if before.value else 0)
        cell.show(
            "those a year younger last year x the share who survive at LEXP", f"{before} x {share}"
        )


def _parity(cell: ExplainedCell) -> None:
    boys, girls = (cell.use("GER", SEX=sex) for sex in cell.all_levels("SEX"))
    cell.show("girls' GER / boys' GER", f"{girls} / {boys}")


def _effective_transition(cell: ExplainedCell) -> None:
    highest = max(1, *(cell.use("TRANSRT", SEX=sex).value for sex in cell.all_levels("SEX")))
    numbers = f"{cell.use('TRANSRT')} / {percent(highest)}"
    cell.show("the transition rate / the larger of 100% and either sex's rate", numbers)


def _not_in_level(cell: ExplainedCell) -> None:
    children = cell.use("SCHLPOP")
    cell.show("the children - their number x NER", f"{children} - {children} x {cell.use('NER')}")


BY_VARIABLE: dict[str, Equation] = {
    "ENROL": _enrolment,
    "ENTRANTS": _entrants,
    "LASTENT": lambda cell: _new_in_grade(cell, _last_grade(cell)),
    "CANDIDATES": _candidates,
    "REPEATERS": _repeaters,
    "REPEATRT": _rate(_past_repetition),
    "DROPRT": _rate(_past_dropout),
    "TRANSRT": _rate(_past_transition),
    "ENTRT": _rate(quotient("entrants / children of the entrance age", "ENTRANTS", "ENTPOP")),
    "FEEDRATIO": _rate(quotient("pupils / the feeder's past last grades", "TOTENROL", "FEEDSUM")),
    "FEEDSUM": _feed_sum,
    "TOTENROL": _total,
    "TOTENROL_LO": partial(low_end_of_range, total="TOTENROL"),
    "TOTENROL_HI": partial(high_end_of_range, total="TOTENROL"),
    "GER": _gross_ratio,
    "GIRLG": quotient("new pupils in the last grade / children of its age", "LASTENT", "LASTPOP"),
    "STAGEGER": quotient("pupils of all streams / children of those ages", "STAGEENROL", "SCHLPOP"),
    "GPI": _parity,
    "ETR": _effective_transition,
    "OUTSCHL": _not_in_level,
    "POP": _population,
    "SCHLPOP": partial(_children, part=slice(None)),
    "ENTPOP": partial(_children, part=slice(1)),
    "LASTPOP": partial(_children, part=slice(-1, None)),
}
