"""Reports as documents, and what a person reads in PDF, Word, a web page and a workbook."""

import re
import zipfile
from xml.etree import ElementTree

import docx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

import hostui
from engine.reports.formats import pdf, word
from engine.reports.formats.paper import TextBlock, _page_bodies
from tests.support.documents import ENDINGS, words_in
from tests.support.figures import enter, rows_of
from tests.support.sector import costed_system

NAMES = ["Região Autónoma do Príncipe e Ilhéus", "Área Metropolitana de Girón", "Đắk Lắk"]
HOSTILE = ['#panic("x") $a$', "<b>x</b> &amp;", "=SUM(A1) {page}", "*a* _b_ \\ @c"]


@pytest.fixture
def wide(empty):
    """A table of 30 years across, whose figures all differ."""
    values = 3_551_186_000 + np.arange(30 * 3).reshape(30, 3)
    enter(empty, "TOTENROL", values, period=range(2020, 2050), region=NAMES)
    return empty.table("BYREGION"), sorted(f"{value:,}" for value in values.ravel())


@pytest.mark.parametrize("ending", ENDINGS)
def test_every_figure_of_thirty_years_is_read_back(wide, ending):
    table, figures = wide
    text = words_in(table.save(f"a{ending}"))
    assert sorted(re.findall(r"3,551,186,\d+", text)) == figures
    assert all(name in text for name in NAMES) and "2049" in text


@pytest.mark.parametrize(("paper", "points"), [("a4", 595), ("letter", 612)])
def test_a_wide_table_continues_inside_the_margins_of_either_paper(cli, wide, paper, points):
    for ending in ("pdf", "docx"):
        cli("table", "empty", "BYREGION", "--paper", paper, "-o", f"a.{ending}")
    starts = []

    def note(text, page_matrix, text_matrix, *_):
        if "3,551" in text:
            starts.append(page_matrix[4] + text_matrix[4])

    for page in PdfReader("a.pdf").pages:
        assert round(page.mediabox.width) == points
        page.extract_text(visitor_text=note)
    assert max(starts) + 13 * 4.5 < points - 45  # 13 characters, and the margin.
    document = docx.Document("a.docx")
    assert round(document.sections[0].page_width.pt) == points and len(document.tables) > 1
    assert all(
        sum(each.width.pt for each in table.columns) < points - 95 for table in document.tables
    )


def test_a_workbook_is_set_up_to_print_legibly(wide):
    with zipfile.ZipFile(wide[0].save("a.xlsx", paper="a4")) as parts:
        sheet, book = (
            parts.read(f"xl/{name}.xml").decode() for name in ("worksheets/sheet1", "workbook")
        )
    assert 'paperSize="9"' in sheet and 'scale="70"' in sheet and "fitToPage" not in sheet
    assert "!$A:$A" in book  # The labels are on every page.


def test_charts_print_with_page_breaks_between_them(sample):
    with zipfile.ZipFile(sample.graph("ENROLMENT").save("a.xlsx")) as parts:
        breaks = re.findall(r'<brk id="(\d+)"', parts.read("xl/worksheets/sheet1.xml").decode())
        rows = re.findall(r"<xdr:row>(\d+)<", parts.read("xl/drawings/drawing1.xml").decode())
    spans = [
        range(int(top) + 1, int(end) + 1) for top, end in zip(rows[::2], rows[1::2], strict=True)
    ]
    assert (
        len(spans) == 3 and len(breaks) == 1 and not any(int(breaks[0]) in each for each in spans)
    )


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx", ".xlsx"])
def test_labels_and_a_users_words_stay_text(empty, ending):
    enter(empty, "TOTENROL", 1, period=[2020], region=HOSTILE)
    empty.describe(HOSTILE[0])
    items = [
        f"heading {HOSTILE[1]}",
        f"text {HOSTILE[2]}",
        "table BYREGION",
        "graph BYREGION PERIOD=2020",
    ]
    empty.define("report", "MINE", title=HOSTILE[3], items=items)
    text = words_in(empty.report("MINE").save(f"a{ending}"))
    assert all(text.count(label) >= 2 for label in HOSTILE)


def test_a_web_page_is_one_file_and_its_bars_are_to_scale(empty):
    enter(empty, "TOTENROL", [100, 300], period=[2030], region=["A", "<B>"])
    page = empty.graph("BYREGION").save("a.html").read_text()
    assert not re.search(r"src=|href=|url\(|<script", page)
    drawing = ElementTree.fromstring(re.search("<svg.*</svg>", page)[0])
    short, tall = (float(bar.get("height")) for bar in drawing.findall("{*}rect"))
    assert tall / short == pytest.approx(3, rel=0.01)


def test_word_has_real_tables_styles_and_pictures(sample):
    document = docx.Document(sample.report("BRIEF").save("a.docx"))
    assert {"Title", "Heading 2", "List Bullet"} <= {
        each.style.name for each in document.paragraphs
    }
    assert document.tables[0].style.name == "Plan Table" and len(document.inline_shapes) == 2


def test_a_missing_extra_gets_one_line(cli, sample, monkeypatch):
    for module in (pdf, word):
        monkeypatch.setattr(module, "has_typst", lambda: False)
    refusal = cli("report", "sample", "BRIEF", "-o", "a.pdf", status=1).stderr
    assert "hostui[pdf]" in refusal and refusal.count("\n") == 1
    assert "hostui[pdf]" in cli("report", "sample", "BRIEF", "-o", "a.docx").stderr
    assert "projection starts" in words_in("a.docx")
    cli("graph", "sample", "ENROLMENT", "-o", "b.pdf")  # matplotlib can still draw one graph.


def test_a_letter_that_no_font_has_is_named(empty):
    enter(empty, "TOTENROL", 1, period=[2020], region=["Київ", "A\U00018b00"])
    with pytest.raises(hostui.Refusal, match=r"No font here has \U00018b00 .* Install"):
        empty.table("BYREGION").save("a.pdf")


def test_too_large_a_document_is_refused_at_once(empty):
    enter(empty, "TOTENROL", 1, period=range(2020, 2051), region=[f"R{n}" for n in range(2000)])
    with pytest.raises(hostui.Refusal, match="holds 60,000"):
        empty.table("BYREGION").save("a.docx")


def test_the_report_of_costs_reads_as_a_document(sample):
    sample.set("CURRENCY", "crowns")
    for name in ("RESCOEF", "UNITCOST", "COSTINCR", "QUALDIST", "LIFETIME"):
        sample.clear(name, restype="Furniture")
    sample.set("RESCOEF", 0, restype="Furniture", coeftyp="Pupils, base")
    sample.run()
    text = str(sample.report("COSTPLAN"))
    assert text.startswith("Resources and costs: Marenda")
    assert text.index("Costs against the budget (millions of crowns)") < text.index("Recurrent and")
    assert "Male" not in text and "Furniture" not in text and "The gap needs" not in text
    assert text.count("Capital is bought") == 1
    cost = sample.read("TOTCOST").query("period == 2030")["value"].sum()
    assert ["2030*", f"{cost / 1e6:.1f}"] in [row[:2] for row in rows_of(text)]
    pages = sample.report("COSTPLAN").save("a.txt").read_text().split("\f")
    assert len(pages) <= 7 and all(page.count("\n") > 30 for page in pages[:-1])


def test_a_small_sum_is_never_shown_as_nothing():
    with costed_system() as file:
        file.set("SALARY", 1_000_000, period=2025)
        file.set("PROGRAMMES", 4_000, period=2025, level="Primary")
        file.run()
        file.define("report", "MINE", items=["table NATURE LEVEL=total"])
        text = str(file.report("MINE"))
    assert "(thousands of pesos)" in text and ["Programmes", "4", "4", "4"] in rows_of(text)


def test_a_users_text_keeps_its_semicolons_and_a_mistyped_item_is_refused(cli, sample):
    items = "items=heading Aims; text Fewer repeat; more finish.; table SUMMARY SEX=Female; PARITY"
    cli("define", "sample", "report", "MINE", items)
    text = str(sample.report("MINE"))
    assert "Aims\n====" in text and "Fewer repeat; more finish." in text and ": Male" not in text
    assert "Gross enrolment ratio of boys and girls" in text
    for wrong in ("text A; tabel SUMMARY", "table SUMMARY SEX=Boyz", "text Words alone"):
        cli("define", "sample", "report", "MINE", f"items={wrong}", status=1)


@given(
    st.lists(
        st.tuples(st.integers(1, 70), st.integers(0, 3), st.integers(0, 15)), min_size=1, max_size=6
    ),
    st.integers(12, 55),
)
def test_pages_hold_every_line_once_and_none_is_too_long(sizes, room):
    blocks = [
        TextBlock(
            [f"row {number} {row}" for row in range(rows)],
            "Title",
            ["heading"] * headings,
            notes=[f"row {number} note {line}" for line in range(notes)],
            can_be_parted=bool(headings),
        )
        for number, (rows, headings, notes) in enumerate(sizes)
    ]
    pages = list(_page_bodies(iter(blocks), 80, room))
    printed = [line for page in pages for line in page if line.startswith("row")]
    assert printed == [line for block in blocks for line in (*block.rows, *block.notes)]
    assert max(map(len, pages)) <= room


def test_a_graph_of_many_regions_continues_on_further_pages(empty):
    names = [f"District number {number}" for number in range(120)]
    enter(empty, "TOTENROL", 100, period=[2030], region=names)
    pages = PdfReader(empty.graph("BYREGION").save("a.pdf")).pages
    found = [re.findall(r"District number \d+", page.extract_text()) for page in pages]
    assert [name for each in found for name in each] == names and len(pages) == 3
