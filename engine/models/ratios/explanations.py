"""The equations of RATIOS."""

import math
from functools import partial

from engine.evidence.explain.enrolment import bound, total
from engine.evidence.explain.working import Equation, Working, is_close, number
from engine.models.ratios.history import KINDERGARTEN_AGE, History
from engine.models.ratios.methods import progression, schools
from engine.models.ratios.projection import RATIOS
from engine.running.batch import Batch
from engine.store.contents import ENTERED


def _enrolment(w: Working) -> None:
    before, grade = {"PERIOD": w.year - 1}, w.at["GRADE"]
    below = before | {"GRADE": grade - 1}
    name = "YEARRATIO" if w.peek("YEARRATIO").origin == ENTERED else "RATIO"
    if is_close(w.subject.value, w.peek("ENROL", **below).value * w.peek(name).value):
        numbers = f"{w.take('ENROL', **below)} x {w.take(name)}"
        w.show("the grade below, last year x the ratio into this grade", numbers)
    elif not (grade == w.peek("LOWGRADE").value and _planned_entry(w)):
        _carried(w)


def _planned_entry(w: Working) -> bool:
    if (entry := w.peek("ENTRY")).origin == ENTERED and is_close(entry.value, w.subject.value):
        w.show("the entry grade that was entered", str(w.take("ENTRY")))
        return True
    born = w.year - (w.options.get("ratios.birth_lag") or KINDERGARTEN_AGE + w.at["GRADE"])
    if not is_close(w.subject.value, w.peek("BIRTHS", PERIOD=born).value * w.peek("BIRTHRT").value):
        return False
    numbers = f"{w.take('BIRTHS', PERIOD=born)} x {w.take('BIRTHRT')}"
    w.show(f"births in {born} x the share who come to this school", numbers)
    return True


def _carried(w: Working) -> None:
    if not w.peek("ENROL", PERIOD=w.year - 1).value > 0:
        w.lines.append("The grade had no pupils last year to carry on or to move up.")
        return
    before = w.take("ENROL", PERIOD=w.year - 1)
    remark = "An entry grade with no ENTRY or BIRTHS is carried on"
    remark += ", smoothed and with its trend." if w.options["ratios.method"] == "auto" else "."
    if w.peek("SWING").origin or w.take_along("RECOVERY", "STAGE"):
        w.take("SWING")
        w.take_along("RECOVERY", "STAGE")
        remark = f"A swing holds each grade, and a recovery multiplies it. {remark}"
    numbers = f"{before} x {number(w.subject.value / before.value)}"
    w.show("the same grade last year x its change", numbers, remark)


def _yearly_ratio(w: Working) -> None:
    below = w.take("ENROL", PERIOD=w.year - 1, GRADE=w.at["GRADE"] - 1)
    w.show("this grade / the grade below, last year", f"{w.take('ENROL')} / {below}")


def _average(w: Working) -> None:
    method, history = w.options["ratios.method"], History.of(Batch.of(w.file).run_of(RATIOS))
    averaging = history.averaging(method)
    used = progression.transitions(history.has_data, averaging.most)[::-1]
    # By how many transitions ago, the years in which this school has a ratio.
    years = {ago: w.levels("PERIOD")[at] for ago, at in enumerate(used)}
    pairs = {ago: _move(w, year) for ago, year in years.items()}
    moves = {ago: pair for ago, pair in pairs.items() if pair[0] >= 0 and pair[1] > 0}
    if not moves:
        if w.peek("POOLRATIO").origin:
            return w.show("that of all schools, for want of its own", str(w.take("POOLRATIO")))
        return w.show("1, since no school has a ratio into this grade", "1")
    moves = dict([next(iter(moves.items()))]) if method == "last" else moves
    ratios = [str(w.take("YEARRATIO", PERIOD=years[ago])) for ago in moves]
    if method in ("auto", "pooled"):
        return _pooled(w, moves, schools.RATIO_DECAY if method == "auto" else 1)
    numbers = {
        "mean": f"({' + '.join(ratios)}) / {len(ratios)}",
        "geometric": f"({' x '.join(ratios)}) ^ (1 / {len(ratios)})",
        "median": f"the middle of {', '.join(ratios)}",
        "last": ratios[0],
    }
    if averaging.weights is not None:
        weights = averaging.weights[::-1][list(moves)]
        shares = zip(weights / weights.sum(), ratios, strict=True)
        numbers[method] = " + ".join(f"{number(share)} x {each}" for share, each in shares)
    return w.show(f"the {method} average of the yearly ratios, latest first", numbers[method])


def _move(w: Working, year: int) -> tuple[float, float]:
    """The pupils who arrived in a year, and those of the grade below a year before."""
    if not w.peek("YEARRATIO", PERIOD=year).origin:
        return math.nan, math.nan
    below = w.peek("ENROL", PERIOD=year - 1, GRADE=w.at["GRADE"] - 1)
    return w.peek("ENROL", PERIOD=year).value, below.value


def _pooled(w: Working, moves: dict[int, tuple[float, float]], decay: float) -> None:
    arrived, fed = (
        number(sum(pair[side] * decay**ago for ago, pair in moves.items()), 4) for side in (0, 1)
    )
    if decay == 1:
        return w.show("all who arrived / all who were in the grade below", f"{arrived} / {fed}")
    worth = number(schools.POOL_WORTH)
    return w.show(
        f"(all who arrived + {worth} x the ratio of all schools) / (all who were in the grade "
        f"below + {worth})",
        f"({arrived} + {worth} x {w.take('POOLRATIO')}) / ({fed} + {worth})",
        f"In both sums, each year counts {decay} of the next.",
    )


EQUATIONS: dict[str, dict[str, Equation]] = {
    "RATIOS": {
        "ENROL": _enrolment,
        "YEARRATIO": _yearly_ratio,
        "RATIO": _average,
        "TOTENROL": total,
        "TOTENROL_LO": partial(bound, "/"),
        "TOTENROL_HI": partial(bound, "x"),
    }
}
