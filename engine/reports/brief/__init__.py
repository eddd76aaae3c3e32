"""The report BRIEF: the findings on two pages, for those who decide."""

from collections.abc import Sequence
from contextlib import ExitStack

from engine.files.output import StrPath
from engine.progress import Progress
from engine.refusal import Refusal
from engine.reports.brief.changed_inputs import changed_inputs
from engine.reports.brief.outline import Outline, outline_of
from engine.reports.brief.sections import CUTS, Sections
from engine.reports.brief.series import Reader, Years
from engine.reports.cell_totals import years_of_plan
from engine.reports.crosstab import check_one_model
from engine.reports.formats.paper import USUAL_COLUMNS, pages_of
from engine.reports.places import place_of
from engine.reports.printout import Printout, Prose
from engine.reports.tabulate import advice_to_rerun, file_names, source_of
from engine.store.base_year import base_year
from engine.store.projection import Projection
from labels.messages import say
from labels.text import shorten

PAGES = 2
PAGE_LENGTH = 60
MOST_SCENARIOS = 4
MOST_PLACES = 250
LONGEST_PLACE = 90
LONGEST_NAME = 30


def brief_of(
    file: Projection, compare: Sequence[StrPath], *, by_region: bool, progress: Progress
) -> Printout:
    """Make a file's brief, with these scenarios. By region, each region's follows the whole."""
    outline = outline_of(file.model.name)
    places = file.dimensions[outline.place]
    each_place = places.levels if by_region and places.count > 1 else ()
    _check_size(len(compare), len(each_place))
    with ExitStack() as stack:
        files = [file, *(stack.enter_context(Projection(path)) for path in compare)]
        check_one_model(files)
        named = dict(zip(_names(files), files, strict=True))
        changes = [
            line if len(files) == 2 else say("{file}: {note}", file=name, note=line)
            for name, scenario in list(named.items())[1:]
            for line in changed_inputs(file, scenario) or ["The inputs are the same."]
        ]
        frame = Printout(
            items=[],
            is_compact=True,
            own_source="; ".join(map(source_of, files)),
            own_advice=advice_to_rerun(files, list(file.model.variables.values())),
        )
        whole = {name: Reader(each) for name, each in named.items()}
        years = _years(outline, next(iter(whole.values())))
        brief = _fitted(Sections(outline, whole, years, changes), place_of(file), frame)
        items = list(brief.items)
        for number, level in enumerate(each_place):
            place = places.label(level)
            progress(say("Making {name}", name=place), number / len(each_place))
            readers = {name: Reader(each, outline.place, place) for name, each in named.items()}
            sections = Sections(outline, readers, years, changes)
            if sections.has_figures:
                own = _fitted(sections, place, frame)
                items += [Prose("title", own.title), *own.items]
    return brief._replace(items=items)


def _names(files: list[Projection]) -> list[str]:
    """Name each scenario by its description, if that is short and its own, or else by its file."""
    descriptions = [each.description for each in files]
    names = [
        text if 0 < len(text) <= LONGEST_NAME and descriptions.count(text) == 1 else name
        for text, name in zip(descriptions, file_names(files), strict=True)
    ]
    names[0] = "Base"
    if len(set(names)) == len(names):
        return names
    return [f"{number}: {name}" for number, name in enumerate(names, 1)]


def _check_size(scenarios: int, places: int) -> None:
    if scenarios > MOST_SCENARIOS:
        raise Refusal(
            say(
                "A brief has room for {most} scenarios. Name fewer, or compare them in a table.",
                most=MOST_SCENARIOS,
            )
        )
    if places > MOST_PLACES:
        raise Refusal(
            say(
                "Briefs are made for at most {most} places, and this file has {count:,}. Print the "
                "brief of the whole, or the report PLAN for each.",
                most=MOST_PLACES,
                count=places,
            )
        )


def _years(outline: Outline, reader: Reader) -> Years:
    """End the plan where its first figure does, or a year sooner if more figures are known then."""
    file = reader.file
    period, plan = file.dimensions["PERIOD"], years_of_plan(file)
    rows = [series for key in outline.main for series in reader.each(outline.figures[key])]
    ahead = [year for year in plan if rows and year in rows[0].by_year]
    if not ahead or period.count < 2 or (file.model.history and base_year(file) == period.last):
        raise Refusal(
            "There are no projected figures yet for a brief. Run the modules, until a later year "
            "if need be."
        )
    last_two = [year for year in plan if year <= ahead[-1]][-2:]
    counts = {
        year: sum(year in each.by_year for each in rows if not each.variable.looks_ahead)
        for year in last_two
    }
    end = max(reversed(last_two), key=counts.__getitem__)
    return Years(period, plan[0] - period.increment, [year for year in plan if year <= end])


def _fitted(sections: Sections, place: str, frame: Printout) -> Printout:
    """Cut the brief until it fits on its pages as text. The other formats take less room."""
    title = say("{title}: {place}", title=sections.title, place=shorten(place, LONGEST_PLACE))
    for cut in CUTS:
        printout = frame._replace(items=[*sections.items(cut)], title=title)
        if len(pages_of(printout, USUAL_COLUMNS, PAGE_LENGTH)) <= PAGES:
            break
    return printout
