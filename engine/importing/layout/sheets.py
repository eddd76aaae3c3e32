"""Which sheets of a source hold the variable: one of them, or one for each level."""

from engine.importing.choices import SECTIONS, SHEETS, Doubt, quoted
from engine.importing.layout.columns import Facet
from engine.importing.layout.layout import Layout, Request, lacking, lay_out, no_column
from engine.importing.layout.tables import Cut, cut
from engine.importing.meaning.content import NUMBER
from engine.importing.meaning.lexicon import Label, Role
from engine.importing.source.cells import Sheet
from engine.refusal import Refusal
from labels.words import spaced


def cut_sheets(request: Request) -> dict[Sheet, Cut]:
    """The sheets that have a table."""
    source, cells = request.content.source, request.choices.cells
    sheets = [sheet.within(cells) if cells else sheet for sheet in source.sheets]
    cuts = {sheet: cut(sheet, request.content, request.lexicon) for sheet in sheets}
    if found := {sheet: parts for sheet, parts in cuts.items() if parts.tables}:
        kinds = {s: request.content.kinds[s.codes[found[s].tables[0].rows[:500]]] for s in found}
        return {s: parts for s, parts in found.items() if (kinds[s] == NUMBER).any()} or found
    title = source.title(sheets[0]) if len(sheets) == 1 else source.name
    title += f", cells {cells}," if cells else ""
    if not any(request.content.kinds[sheet.codes].any() for sheet in sheets):
        raise Refusal(f"{title} is empty. Choose the file or sheet that has the figures.")
    raise Refusal(
        f"{title} has no rows of figures under a row of headings. It needs headings such as year, "
        "grade and value, with commas, semicolons or tabs between the cells of a text file."
    )


def wording(parts: Cut, request: Request) -> str:
    """The words of a sheet's first headings. They stay the same from one year to the next."""
    table = parts.tables[0]
    texts = (
        request.content.source.text(code)
        for code in table.sheet.codes[table.tiers].ravel().tolist()
    )
    words = (word for text in texts for word in spaced(text).split() if word.isalpha())
    return " ".join(dict.fromkeys(words))


def choose_sheets(cuts: dict[Sheet, Cut], request: Request) -> list[Layout]:
    if named := [sheet for sheet in cuts if request.lexicon.is_variable(sheet.name)]:
        cuts = {sheet: cuts[sheet] for sheet in named}
    if len(cuts) == 1:
        return _complete(lay_out(next(iter(cuts.values())), request), request)
    outcomes = {sheet: _attempt(parts, request) for sheet, parts in cuts.items()}
    wordings = {sheet: wording(parts, request) for sheet, parts in cuts.items()}
    _name_sheets(outcomes, wordings, request)
    fit = [sheet for sheet, outcome in outcomes.items() if _is_fit(outcome, request)]
    alike = [
        sheet
        for sheet in cuts
        if sheet in fit
        or (
            wordings[sheet] in map(wordings.get, fit)
            and request.lexicon.role(sheet.name) != Role.TOTAL
        )
    ]
    are_alike = len({wordings[sheet] for sheet in alike or cuts}) == 1
    layouts = []
    for sheet in alike or cuts:
        if isinstance(outcome := outcomes[sheet], list):
            layouts += outcome
        elif are_alike and (
            len(alike) == 1 or all(_speaks_of_a_level(s, request) for s in alike or cuts)
        ):
            raise outcome
    if fit:
        are_one_table = len(alike) == 1 or (alike == fit and _are_told_apart(fit, layouts))
    else:
        are_one_table = bool(layouts) and (are_alike or _have_same_dimensions(layouts))
    if are_one_table:
        return _complete(layouts, request)
    names = [sheet.name for sheet in alike or cuts]
    raise Doubt(
        f"{request.content.source.name} has figures in the sheets {quoted(names, most=15)}. Choose "
        f"one with --sheet, or if each is a level, say so with --map DIM={SHEETS}.",
        "sheet",
        names,
    )


def _attempt(parts: Cut, request: Request) -> list[Layout] | Refusal:
    try:
        return lay_out(parts, request)
    except Refusal as refusal:
        return refusal


def _is_fit(outcome: list[Layout] | Refusal, request: Request) -> bool:
    """Whether a sheet has every dimension, or may have once a question is answered."""
    if isinstance(outcome, list):
        has_figures = any(not column.is_text for column in outcome[0].details)
        return (has_figures or request.lexicon.variable.is_text) and not lacking(
            outcome[0], request
        )
    return isinstance(outcome, Doubt) and "there is no column" not in str(outcome)


def _speaks_of_a_level(sheet: Sheet, request: Request) -> bool:
    lexicon = request.lexicon
    return bool(lexicon.mentions([[spaced(sheet.name)]], lexicon.dimensions)[0])


def _name_sheets(
    outcomes: dict[Sheet, list[Layout] | Refusal], wordings: dict[Sheet, str], request: Request
) -> None:
    """Sheets of one form, with names that nothing explains, are the regions."""
    lexicon = request.lexicon
    read = {sheet: outcome for sheet, outcome in outcomes.items() if isinstance(outcome, list)}
    if len({wordings[sheet] for sheet in read}) != 1:
        return
    names = [sheet.name for sheet in read]
    if any(lexicon.has(spaced(s.name), "sheet") or _speaks_of_a_level(s, request) for s in read):
        return
    layouts = [layout for outcome in read.values() for layout in outcome]
    for dimension in lexicon.dimensions:
        facets = [layout.facets.get(dimension.name) for layout in layouts]
        is_known = any(facet and facet.name == SHEETS for facet in facets)
        is_free = dimension.name not in request.at and not any(facets)
        if dimension.kind == "named" and (
            is_known or (is_free and lexicon.could_be_names(dimension, names))
        ):
            for layout in layouts:
                labels, codes = [Label(layout.table.sheet.name)], layout.others[-1].codes * 0
                layout.facets.setdefault(
                    dimension.name, Facet(SHEETS, "the sheet's name", labels, codes)
                )
            return


def _are_told_apart(sheets: list[Sheet], layouts: list[Layout]) -> bool:
    """Whether each sheet's name or title gives it levels of its own."""
    marks: dict[Sheet, set[object]] = {sheet: set() for sheet in sheets}
    for layout in layouts:
        for name, facet in layout.facets.items():
            if len(facet.labels) == 1 and facet.name in (SHEETS, SECTIONS):
                marks[layout.table.sheet].add((name, facet.labels[0].span or facet.labels[0].text))
    distinct = {frozenset(each) for each in marks.values() if each}
    return _have_same_dimensions(layouts) and len(distinct) == len(sheets)


def _have_same_dimensions(layouts: list[Layout]) -> bool:
    return len({frozenset(layout.facets) for layout in layouts}) == 1


def _complete(layouts: list[Layout], request: Request) -> list[Layout]:
    given = {name for layout in layouts for name in layout.facets}
    for layout in layouts:
        partial = [
            d for d in request.lexicon.dimensions if d.name in given - {*layout.facets, *request.at}
        ]
        for dimension in (*lacking(layout, request), *partial):
            raise no_column(layout, dimension, request)
    return layouts
