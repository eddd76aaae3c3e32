"""The equations of ESTIMATE and EDPROJ."""

import math
from collections.abc import Sequence
from functools import partial

from engine.evidence.explain.enrolment import bound, total
from engine.evidence.explain.working import Equation, Term, Working, is_close, number
from engine.models.step.explanations.projected_rates import projected_rate


def _repetition(w: Working) -> None:
    if _by_ages(w):
        return _from_ages(w, "repeat")
    again, pupils = w.take("NREPEAT", PERIOD=w.year + 1), w.take("ENROL")
    return _scaled(w, "next year's repeaters / this year's pupils", f"{_or_0(again)} / {pupils}")


def _promotion(w: Working) -> None:
    if _by_ages(w):
        return _remainder(w, "REPEATRT", "DROPRT")
    if _is_last_grade(w):
        again, pupils = w.take("NREPEAT", PERIOD=w.year + 1), w.take("ENROL")
        words = "100% - next year's repeaters / this year's pupils"
        return w.show(words, f"100% - {_or_0(again)} / {pupils}")
    above = {"PERIOD": w.year + 1, "GRADE": w.at["GRADE"] + 1}
    arrived = f"({w.take('ENROL', **above)} - {_or_0(w.take('NREPEAT', **above))})"
    words = "(the next grade next year - its repeaters) / this year's pupils"
    return _scaled(w, words, f"{arrived} / {w.take('ENROL')}")


def _dropout(w: Working) -> None:
    if _by_ages(w):
        return _from_ages(w, "leave")
    _remainder(w, "REPEATRT", "PROMRT")
    w.lines += ["Nobody drops out of the last grade, by assumption."] * _is_last_grade(w)
    return None


def _entry(w: Working) -> None:
    first = {"GRADE": w.levels("GRADE")[0]}
    if _by_ages(w):
        children = _entrance_age(w)
        _ages(w, (w.year - 1, w.year), **first)
        words = "new pupils, as the ages show / children of the entrance age"
        return w.show(words, f"{number(w.subject.value * children.value, 2)} / {children}")
    new = f"({w.take('ENROL', **first)} - {_or_0(w.take('NREPEAT', **first))})"
    words = "(the lowest grade - its repeaters) / children of the entrance age"
    return w.show(words, f"{new} / {_entrance_age(w)}")


def _scaled(w: Working, words: str, numbers: str) -> None:
    """With the UIS rule, the rates of a grade that keeps more pupils than it had are scaled."""
    most = 1.0
    if w.options.get("estimate.negative_dropout") == "uis" and not _is_last_grade(w):
        for sex in w.levels("SEX"):
            above = {"PERIOD": w.year + 1, "GRADE": w.at["GRADE"] + 1, "SEX": sex}
            again = w.peek("NREPEAT", PERIOD=w.year + 1, SEX=sex).value
            arrived = w.peek("ENROL", **above).value - w.peek("NREPEAT", **above).value
            most = max(most, (again + arrived) / (w.peek("ENROL", SEX=sex).value or math.nan))
    if most == 1:
        return w.show(words, numbers)
    remark = "k is repetition plus promotion, of the sex with the most. It ends negative dropout."
    return w.show(f"{words} / k", f"{numbers} / {number(most)}", remark)


def _from_ages(w: Working, verb: str) -> None:
    pupils = sum(term.value for term in _ages(w, [w.year])) + _open_group(w, w.year)
    _ages(w, [w.year + 1])
    _open_group(w, w.year + 1)
    w.show(
        f"those who {verb}, as the ages show / this year's pupils",
        f"{number(w.subject.value * pupils, 2)} / {number(pupils, 2)}",
        "Schiefelbein's method follows each age from this year to the next, from the last grade "
        "down, so the grades above count too.",
    )


def _ages(w: Working, years: Sequence[int], **at: int) -> list[Term]:
    return [term for year in years for term in w.take_along("ENROLAGE", "ENAGE", PERIOD=year, **at)]


def _open_group(w: Working, year: int) -> float:
    return w.take("AGGENROL", PERIOD=year).value if w.peek("AGGENROL", PERIOD=year).origin else 0


def _summed_ages(w: Working) -> None:
    _ages(w, [w.year])
    _open_group(w, w.year)
    w.show_sum("the sum of its ages", w.inputs)


def _remainder(w: Working, first: str, second: str) -> None:
    # ESTIMATE works from its own rates, whatever has been pinned over them since.
    take = w.take_own if w.subject.origin == "ESTIMATE" else w.take
    w.show(f"100% - {first} - {second}", f"100% - {take(first)} - {take(second)}")


def _settled(w: Working) -> None:
    """A rate of PROJRATE: by its method, unless it had to give way to the other two."""
    name = w.subject.variable.name
    if (name != "PROMRT" and projected_rate(w)) or name == "ENTRT":
        return
    w.inputs.clear()
    first, second = (other for other in ("REPEATRT", "DROPRT", "PROMRT") if other != name)
    _remainder(w, first, second)
    if name != "PROMRT":
        w.lines.append("It is what the other two leave, since the three make 100%.")


def _enrolment(w: Working) -> None:
    before = {"PERIOD": w.year - 1}
    again = f"{w.take('ENROL', **before)} x {_or_0(w.take('REPEATRT', **before))}"
    words = "last year's pupils x their repetition rate + "
    if w.at["GRADE"] == w.levels("GRADE")[0]:
        new = f"{_entrance_age(w)} x {_or_0(w.take('ENTRT'))}"
        return w.show(words + "children of the entrance age x the entry rate", f"{again} + {new}")
    below = before | {"GRADE": w.at["GRADE"] - 1}
    promoted = f"{w.take('ENROL', **below)} x {_promoted(w, **below)}"
    return w.show(words + "the grade below x its promotion rate", f"{again} + {promoted}")


def _promoted(w: Working, **at: int) -> str:
    """EDPROJ takes what repetition and dropout leave, which is PROMRT once PROJRATE has run."""
    rest = 1 - w.peek("REPEATRT", **at).value - w.peek("DROPRT", **at).value
    if is_close(rest, w.peek("PROMRT", **at).value):
        return str(w.take("PROMRT", **at))
    return f"(100% - {_or_0(w.take('REPEATRT', **at))} - {_or_0(w.take('DROPRT', **at))})"


def _entrants(w: Working) -> None:
    if is_close(w.subject.value, w.peek("ENTRT").value * w.peek("ENTPOP").value):
        numbers = f"{_entrance_age(w)} x {w.take('ENTRT')}"
        return w.show("children of the entrance age x the entry rate", numbers)
    first = {"GRADE": w.levels("GRADE")[0]}
    numbers = f"{w.take('ENROL', **first)} - {w.take('REPEATERS', **first)}"
    return w.show("the lowest grade - its repeaters", numbers)


def _repeaters(w: Working) -> None:
    if is_close(w.subject.value, w.peek("NREPEAT").value):
        return w.show("the repeaters that were reported", str(w.take("NREPEAT")))
    pupils, rate = (w.take(name, PERIOD=w.year - 1) for name in ("ENROL", "REPEATRT"))
    return w.show("last year's pupils x their repetition rate", f"{pupils} x {_or_0(rate)}")


def _dropouts(w: Working) -> None:
    w.show("pupils x their dropout rate", f"{w.take('ENROL')} x {_or_0(w.take('DROPRT'))}")


def _graduates(w: Working) -> None:
    last = {"GRADE": w.levels("GRADE")[-1]}
    numbers = f"{w.take('ENROL', **last)} x {_promoted(w, **last)}"
    w.show("the last grade x its promotion rate", numbers)


def _school_ages(w: Working) -> None:
    first, last = (int(w.take(name).value) for name in ("ENTAGE", "ENDAGE"))
    w.show_sum("the sum of the school ages", [w.take("POP", AGE=a) for a in range(first, last + 1)])


def _gross_ratio(w: Working) -> None:
    w.show("pupils / children of school age", f"{w.take('TOTENROL')} / {w.take('SCHLPOP')}")


def _parity(w: Working) -> None:
    boys, girls = (w.take("GER", SEX=sex) for sex in w.levels("SEX"))
    w.show("girls' GER / boys' GER", f"{girls} / {boys}")


def _entrance_age(w: Working) -> Term:
    return w.take("POP", AGE=int(w.peek("ENTAGE").value))


def _or_0(term: Term) -> str:
    """A result was possible with this one empty, so it counted for nothing."""
    return "0" if math.isnan(term.value) else str(term)


def _by_ages(w: Working) -> bool:
    return w.options.get("estimate.method") == "schiefelbein"


def _is_last_grade(w: Working) -> bool:
    return w.at["GRADE"] == w.levels("GRADE")[-1]


_POPULATION: dict[str, Equation] = {
    "SCHLPOP": _school_ages,
    "ENTPOP": lambda w: w.show("the population of the entrance age", str(_entrance_age(w))),
}
EQUATIONS: dict[str, dict[str, Equation]] = {
    "ESTIMATE": {
        "REPEATRT": _repetition,
        "PROMRT": _promotion,
        "DROPRT": _dropout,
        "ENTRT": _entry,
        "ENROL": _summed_ages,
        **_POPULATION,
    },
    "PROJRATE": dict.fromkeys(("REPEATRT", "DROPRT", "PROMRT", "ENTRT"), _settled),
    "EDPROJ": {
        "ENROL": _enrolment,
        "TOTENROL": total,
        "TOTENROL_LO": partial(bound, "/"),
        "TOTENROL_HI": partial(bound, "x"),
        "ENTRANTS": _entrants,
        "REPEATERS": _repeaters,
        "DROPOUTS": _dropouts,
        "GRADUATES": _graduates,
        "GER": _gross_ratio,
        "GPI": _parity,
        **_POPULATION,
    },
}
