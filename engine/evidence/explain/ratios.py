"""The equations of RATIOS."""

from functools import partial

from engine.evidence.explain.step import bound, total
from engine.evidence.explain.working import Equation, Working, is_close, number
from engine.modules.ratios.history import KINDERGARTEN_AGE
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
    for year in w.levels("PERIOD"):
        if w.peek("HISTORIC", PERIOD=year).shown == "h" and w.peek("YEARRATIO", PERIOD=year).origin:
            w.take("YEARRATIO", PERIOD=year)
    method = w.options["ratios.method"]
    if not w.inputs:
        w.lines.append("The school has no ratio of its own, so it takes that of all schools, or 1.")
    else:
        w.lines.append(f"The {method} average of the yearly ratios that the options let in.")
    if method == "auto" or not w.inputs:
        w.take("POOLRATIO")


EQUATIONS: dict[tuple[str, str], Equation] = {
    ("RATIOS", "ENROL"): _enrolment,
    ("RATIOS", "YEARRATIO"): _yearly_ratio,
    ("RATIOS", "RATIO"): _average,
    ("RATIOS", "TOTENROL"): total,
    ("RATIOS", "TOTENROL_LO"): partial(bound, "/"),
    ("RATIOS", "TOTENROL_HI"): partial(bound, "x"),
}
