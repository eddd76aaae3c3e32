"""FINANCE: what each level costs, against what there is to spend."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.models.sector import drivers, envelope
from engine.models.sector.drivers import driver, entries, path
from engine.models.sector.methods import money
from engine.models.sector.methods.money import Prices, Provision
from engine.models.sector.review.money import review
from engine.running.declaration import Module, Results, need
from engine.running.run import Run
from labels.messages import say

# Those that a region with none of its own takes from another.
PRICES = (
    *("SALARY", "PAYGDP", "NONSALARY", "BOOKS", "BOOKLIFE", "BOOKCOST", "SUBSIDY", "PROGCOST"),
    *("PROGREACH", "UNITCOST", "ROOMCOST"),
)
PARTS = ("PAYBILL", "OTHERBILL", "BOOKBILL", "SUBSIDYBILL", "PROGBILL", "STUDENTBILL")


def calculate(run: Run) -> Results:
    """Price each level, add up the levels, and take off the envelope."""
    provision = Provision(*map(run.read, ("PUBENROL", "PRVENROL", "TEACHERS", "BUILD")))
    is_used = any_along(known(provision.public), (0, 1))
    is_planned = drivers.plan_years(run)
    paths = {name: driver(run, name) for name in PRICES}
    paths["PROGRAMMES"] = path(run, entries(run, "PROGRAMMES"))
    economy = envelope.read_economy(run, is_planned)
    prices = _prices(run, paths, economy.per_head)
    results = _costs(run, provision, prices)
    total = results["TOTCOST"]
    all_levels = _sum_of_levels(total, is_used)
    pupils = _sum_of_levels(provision.public, is_used)
    results |= envelope.read_envelope(run, economy, pupils, is_planned)
    gap = all_levels - results["ENVELOPE"]
    is_ahead = np.roll(is_planned, 1, axis=0) & is_planned
    is_ahead[0] = False
    low = high = np.full_like(total, np.nan)
    if run.needs_ranges:
        low, high = _range(run, provision, prices, total)
    results |= {
        "MEANPAY": np.where(known(results["PAYBILL"]), prices.mean_pay, np.nan),
        "UNITREC": ratio(results["RECCOST"], provision.public),
        "SPENTRATIO": ratio(total, run.read("SPENT")),
        "COSTGAP": np.where(is_used & np.isnan(total), 1.0, np.nan),
        "ALLCOST": all_levels,
        "COSTGDP": ratio(all_levels, envelope.by_region(economy.gdp, pupils)),
        "FINGAP": gap,
        "CUMGAP": np.where(is_ahead, np.cumsum(np.where(is_ahead, gap, 0), axis=0), np.nan),
        "TOTCOST_LO": low,
        "TOTCOST_HI": high,
        "FINGAP_LO": _sum_of_levels(low, is_used) - results["ENVELOPE"],
        "FINGAP_HI": _sum_of_levels(high, is_used) - results["ENVELOPE"],
    }
    for name, values in paths.items():
        results[name] = np.where(is_used.reshape(-1, *[1] * (values.ndim - 3)), values, np.nan)
    if not run.is_trial:
        review(run, provision, results, is_planned)
        run.summary = _summary(run, results, is_ahead)
    return results


def _prices(run: Run, paths: dict[str, Array], gdp_per_head: Array) -> Prices:
    salary = money.mean_pay(paths["SALARY"], run.read("STAFFSHARE"))
    per_pupil_reached = times_rate(fill_missing(paths["PROGREACH"], 1), paths["PROGCOST"])
    return Prices(
        mean_pay=fill_missing(salary, paths["PAYGDP"] * gdp_per_head[..., None]),
        other_share=paths["NONSALARY"],
        books_per_pupil=paths["BOOKS"] / fill_missing(paths["BOOKLIFE"], 1) * paths["BOOKCOST"],
        subsidy=paths["SUBSIDY"],
        fixed_programmes=money.sum_of_known(paths["PROGRAMMES"]),
        programmes_per_pupil=money.sum_of_known(per_pupil_reached),
        per_student=paths["UNITCOST"],
        per_room=paths["ROOMCOST"],
    )


def _costs(run: Run, provision: Provision, prices: Prices) -> dict[str, Array]:
    """Price the provision. A cost that was entered stands, and the totals follow from it."""
    *parts, recurrent, capital = money.costs(provision, prices, run.read("PAYBILL"))
    recurrent = fill_missing(run.read("RECCOST"), recurrent)
    capital = fill_missing(run.read("CAPCOST"), capital)
    return {
        **dict(zip(PARTS, parts, strict=True)),
        "RECCOST": recurrent,
        "CAPCOST": capital,
        "TOTCOST": fill_missing(run.read("TOTCOST"), recurrent + capital),
    }


def _sum_of_levels(values: Array, is_used: Mask) -> Array:
    return np.asarray(values[..., is_used].sum(axis=-1))


def _range(run: Run, provision: Provision, prices: Prices, total: Array) -> tuple[Array, Array]:
    """Price the two ends of the pupils' range."""
    pupils = provision.public + provision.private
    ends = []
    for end in ("LO", "HI"):
        factor = fill_missing(ratio(run.read(f"TOTENROL_{end}").sum(axis=2), pupils), 1)
        at_end = Provision(
            provision.public * factor,
            provision.private * factor,
            run.read(f"TEACHERS_{end}"),
            run.read(f"BUILD_{end}"),
        )
        has_range = known(run.read(f"TOTENROL_{end}").sum(axis=2))
        ends.append(np.where(has_range, _costs(run, at_end, prices)["TOTCOST"], np.nan))
    # Fewer pupils can put off building to a year in which the plan itself builds less.
    return np.min([*ends, total], axis=0), np.max([*ends, total], axis=0)


def _summary(run: Run, results: Results, is_ahead: Mask) -> str:
    years = run.levels("PERIOD")[is_ahead.all(axis=1)]
    if not years.size:
        return "no years ahead"
    span, last = f"{years[0]}-{years[-1]}", years[-1] - run.levels("PERIOD")[0]
    gap, cost = results["CUMGAP"][last].sum(), results["ALLCOST"][is_ahead].sum()
    currency = run.read("CURRENCY")
    name = run.file.texts.text(float(currency)) if known(currency) else ""
    if np.isnan(cost):
        return say("{years}, some years have no total", years=span)
    if np.isnan(gap):
        return say(
            "{years}, cost {sum:,.0f} {currency}", years=span, sum=cost, currency=name
        ).rstrip()
    if gap < 0:
        return say(
            "{years}, surplus {sum:,.0f} {currency}", years=span, sum=-gap, currency=name
        ).rstrip()
    return say("{years}, gap {sum:,.0f} {currency}", years=span, sum=gap, currency=name).rstrip()


FINANCE = Module(
    name="FINANCE",
    purpose="Cost the plan, and set it against the budget",
    inputs=(
        *("PUBENROL", "PRVENROL", "TEACHERS", "STAFFSHARE", "BUILD", "HISTORIC", "CURRENCY"),
        *("TOTENROL_LO", "TOTENROL_HI", "TEACHERS_LO", "TEACHERS_HI", "BUILD_LO", "BUILD_HI"),
        *PRICES,
        *("PROGRAMMES", "PAYBILL", "RECCOST", "CAPCOST", "TOTCOST", "SPENT"),
        *envelope.INPUTS,
    ),
    needs=(need("PUBENROL"), need("SALARY", "PAYGDP", "UNITCOST", "PAYBILL", "RECCOST")),
    outputs=(
        *PARTS,
        *("RECCOST", "CAPCOST", "TOTCOST", "TOTCOST_LO", "TOTCOST_HI", "ALLCOST", "MEANPAY"),
        *("UNITREC", "UNITGDP", "COSTGDP", "SPENTRATIO", "COSTGAP", "GDPGAP"),
        *("ENVELOPE", "FINGAP", "FINGAP_LO", "FINGAP_HI", "CUMGAP", "GAPSHARE"),
        *PRICES,
        *("PROGRAMMES", "BUDGET", "AID", "REVENUE", "EDSHARE", "GDP", "GROWTH", "GDPPC"),
    ),
    options=(),
    calculate=calculate,
)
