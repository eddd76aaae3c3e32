"""The equations of FINANCE."""

from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import is_close
from engine.models.sector.explanations.drivers import entered_driver, is_empty, on_path, quotient
from engine.models.sector.finance import PARTS, PRICES

SHARED = "The whole country's amount is shared among the regions by their public pupils."


def _product(words: str, *names: str) -> Equation:
    return lambda cell: cell.show(words, " x ".join(str(cell.use(name)) for name in names))


def _sum(words: str, *names: str) -> Equation:
    def explain(cell: ExplainedCell) -> None:
        cell.show_sum(words, [cell.use(name) for name in names if cell.peek(name).is_stored])

    return explain


def _mean_pay(cell: ExplainedCell) -> None:
    categories = [
        each for each in cell.all_levels("STAFF") if cell.peek("SALARY", STAFF=each).is_stored
    ]
    if not categories:
        _product("times GDP per head x GDP per head", "PAYGDP", "GDPPC")(cell)
    elif len(categories) == 1:
        cell.show("the salary", str(cell.use("SALARY", STAFF=categories[0])))
    else:
        terms = [
            f"{cell.use('SALARY', STAFF=each)} x {cell.use('STAFFSHARE', STAFF=each)}"
            for each in categories
        ]
        cell.show("each category's salary x its share", " + ".join(terms))


def _other(cell: ExplainedCell) -> None:
    pay, share = cell.use("PAYBILL"), cell.use("NONSALARY")
    cell.show(
        "pay x the share of other things / the share of pay", f"{pay} x {share} / (1 - {share})"
    )


def _books(cell: ExplainedCell) -> None:
    life = cell.use("BOOKLIFE") if cell.peek("BOOKLIFE").is_stored else 1
    numbers = f"{cell.use('PUBENROL')} x {cell.use('BOOKS')} / {life} x {cell.use('BOOKCOST')}"
    cell.show("public pupils x books for each / the years that they last x their price", numbers)


def _programmes(cell: ExplainedCell) -> None:
    terms = list(map(str, cell.use_along("PROGRAMMES", "PROGRAMME")))
    for each in cell.all_levels("PROGRAMME"):
        if cell.peek("PROGCOST", PROGRAMME=each).is_stored:
            has_reach = cell.peek("PROGREACH", PROGRAMME=each).is_stored
            reach = cell.use("PROGREACH", PROGRAMME=each) if has_reach else "100%"
            terms.append(
                f"{cell.use('PUBENROL')} x {reach} x {cell.use('PROGCOST', PROGRAMME=each)}"
            )
    cell.show(
        "the fixed costs + public pupils x the share reached x the cost for each", " + ".join(terms)
    )


def _capital(cell: ExplainedCell) -> None:
    if is_empty(cell.peek("BUILD")) or is_empty(cell.peek("ROOMCOST")):
        cell.remark("No classrooms are known to be built in this year, or they have no price.")
    else:
        _product("classrooms to build x their price", "BUILD", "ROOMCOST")(cell)


def _envelope(cell: ExplainedCell) -> None:
    names = ["BUDGET"] if cell.peek("BUDGET").is_stored else ["GDP", "REVENUE", "EDSHARE"]
    aid = [cell.use("AID")] if cell.peek("AID").is_stored else []
    own = 1.0
    for name in names:
        own *= cell.peek(name).value
    if is_close(own + sum(term.value for term in aid), cell.value):
        numbers = " x ".join(str(cell.use(name)) for name in names)
        cell.show(
            " + ".join([" x ".join(names), *(["AID"] if aid else [])]),
            " + ".join([numbers, *map(str, aid)]),
        )
    else:
        cell.use_along("PUBENROL", "LEVEL")
        cell.remark(SHARED)


def _gdp(cell: ExplainedCell) -> None:
    if not on_path(cell):
        before = cell.use("GDP", PERIOD=cell.year - 1)
        cell.show("last year's + its growth", f"{before} + {before} x {cell.use('GROWTH')}")


def _gdp_per_head(cell: ExplainedCell) -> None:
    if is_close(cell.value * cell.peek("TOTPOP").value, cell.peek("GDP").value):
        quotient("GDP / the population", "GDP", "TOTPOP")(cell)
    elif not on_path(cell):
        cell.remark("It is that of the whole country.")


def _gap(cell: ExplainedCell) -> None:
    cell.show("the cost - the money available", f"{cell.use('ALLCOST')} - {cell.use('ENVELOPE')}")


def _gap_so_far(cell: ExplainedCell) -> None:
    has_earlier = cell.peek("CUMGAP", PERIOD=cell.year - 1).is_stored
    earlier = [cell.use("CUMGAP", PERIOD=cell.year - 1)] if has_earlier else []
    cell.show_sum("the gap until last year + this year's", [*earlier, cell.use("FINGAP")])


def _end_of_range(cell: ExplainedCell) -> None:
    name, _, end = cell.name.partition("_")
    cell.use(name)
    if "LEVEL" in cell.levels:
        cell.use_along(f"TOTENROL_{end}", "SEX")
    else:
        cell.use_along(f"TOTCOST_{end}", "LEVEL")
    cell.remark("It is worked out in the same way, for that end of the pupils' 80% range.")


BY_VARIABLE: dict[str, Equation] = {
    **dict.fromkeys((*PRICES, "PROGRAMMES", "BUDGET", "AID"), entered_driver),
    **dict.fromkeys(("GROWTH", "REVENUE", "EDSHARE"), entered_driver),
    **dict.fromkeys(("TOTCOST_LO", "TOTCOST_HI", "FINGAP_LO", "FINGAP_HI"), _end_of_range),
    "MEANPAY": _mean_pay,
    "PAYBILL": _product("teachers x their mean pay", "TEACHERS", "MEANPAY"),
    "OTHERBILL": _other,
    "BOOKBILL": _books,
    "SUBSIDYBILL": _product("private pupils x the subsidy", "PRVENROL", "SUBSIDY"),
    "PROGBILL": _programmes,
    "STUDENTBILL": _product("public students x the cost of each", "PUBENROL", "UNITCOST"),
    "RECCOST": _sum("the sum of its parts", *PARTS),
    "CAPCOST": _capital,
    "TOTCOST": _sum("recurrent + capital", "RECCOST", "CAPCOST"),
    "ALLCOST": lambda cell: cell.show_sum(
        "the sum of the levels", cell.use_along("TOTCOST", "LEVEL")
    ),
    "UNITREC": quotient("the recurrent cost / public pupils", "RECCOST", "PUBENROL"),
    "SPENTRATIO": quotient("the modelled cost / what was spent", "TOTCOST", "SPENT"),
    "GDP": _gdp,
    "GDPPC": _gdp_per_head,
    "ENVELOPE": _envelope,
    "FINGAP": _gap,
    "CUMGAP": _gap_so_far,
}
