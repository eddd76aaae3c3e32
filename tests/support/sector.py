"""A small invented school system, whose figures can be followed by hand."""

import hostui
from tests.support.figures import enter

PRIMARY, LOWER, UPPER = "Primary", "Lower secondary", "Upper secondary"
HISTORY = [2023, 2024, 2025]


def steady_system(path="plan.host", regions=("North",), last=2030):
    """Make a system that is the same every year, with 1,000 children of each age.

    Primary school has grades of 1,000, 900 and 800, with a tenth of each repeating. Of the 720 who
    leave it, half enter lower secondary school, which has grades of 400 and 300.
    """
    file = hostui.new(path, "sector")
    file.set_dimension("PERIOD", first=HISTORY[0], last=last)
    for level, pupils in ((PRIMARY, [1000, 900, 800]), (LOWER, [400, 300])):
        cells = {"region": regions, "period": HISTORY, "level": [level]}
        grades = range(1, len(pupils) + 1)
        enter(file, "ENROL", pupils, **cells, grade=grades)
        enter(file, "NREPEAT", [count / 10 for count in pupils], **cells, grade=grades)
    file.set("POP", 1000)
    file.set_options({"pupils.method": "last"})
    return file


def series(file, name, level=None, **levels):
    """Give a variable by year, added up over all else."""
    frame = file.read(name)
    for column, wanted in ({"level": level} if level else {}).items() | levels.items():
        frame = frame[frame[column] == wanted]
    return frame.groupby("period")["value"].sum().to_dict()


def costed_system(path="plan.host", regions=("North",), last=2030):
    """Make that system with 90 and 35 teachers at 1,000 pesos each, and a budget of 100,000.

    So each region costs 125,000 a year, and has a gap of 25,000. Half the teachers leave each year.
    """
    file = steady_system(path, regions, last)
    for level, teachers in ((PRIMARY, 90), (LOWER, 35)):
        file.set("TEACHERS", teachers, period=2025, level=level)
        file.set("SALARY", 1000, period=2025, level=level)
        file.set("ATTRIT", 0.5, period=2025, level=level)
        file.set("NONSALARY", 0, period=2025, level=level)
    file.set("BUDGET", 100_000, period=2025)
    file.set("CURRENCY", "pesos")
    file.run()
    return file
