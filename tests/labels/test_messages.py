"""Messages can be translated: each is one literal template, with named blanks."""

import ast
import re
from string import Formatter

import pytest

from labels.messages import listing, plural, say, sentences
from tests.support.shared import ROOT

SOURCES = sorted(
    path.relative_to(ROOT)
    for package in ("engine", "hostui", "labels")
    for path in (ROOT / package).rglob("*.py")
)
WORDS = re.compile(r" [A-Za-z]?[a-z]{2,}\b(?![=_(])|(?<![-\w])[A-Za-z]?[a-z]{2,} ")
MARKUP = re.compile(r"</?[a-z!]|\b(SELECT|INSERT|UPDATE|DELETE|REPLACE|PRAGMA|WHERE|IN)\b")


def faults(code):
    """Each line on which a message is glued together, with what is wrong there."""
    tree = ast.parse(code)
    for_developers = {
        inner for node in ast.walk(tree) if is_internal(node) for inner in ast.walk(node)
    }
    return [
        (node.lineno, fault)
        for node in ast.walk(tree)
        if node not in for_developers and (fault := fault_of(node, code))
    ]


def is_internal(node):
    if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
        return getattr(node.exc.func, "id", "") in ("AttributeError", "AssertionError")
    return isinstance(node, ast.Assert)


def fault_of(node, code):
    match node:
        case ast.Call(func=ast.Name("say"), args=templates):
            return template_fault(templates, node.keywords, set())
        case ast.Call(func=ast.Name("plural"), args=[_, *templates]):
            return template_fault(templates, node.keywords, {"count"})
        case ast.JoinedStr() if has_words(node):
            is_pattern = ast.get_source_segment(code, node).startswith("rf")
            return None if is_pattern else "words in an f-string"
        case ast.BinOp(left, ast.Add(), right) | ast.AugAssign(left, ast.Add(), right):
            return "words added to a text" if has_words(left) or has_words(right) else None
        case ast.BinOp(left, ast.Mult(), right) if is_sequence(left) and is_condition(right):
            return "multiplied by a condition, in place of an if"
    return None


def template_fault(templates, keywords, optional):
    if not all(isinstance(template, ast.Constant) for template in templates):
        return "the template is no literal"
    blanks = {
        name
        for template in templates
        for _, name, _, _ in Formatter().parse(template.value)
        if name is not None
    }
    given = {keyword.arg for keyword in keywords}
    if blanks - optional != given:
        return f"the blanks are {sorted(blanks)}, and {sorted(map(str, given))} are filled"
    return None


def has_words(node):
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    text = "#".join(str(part.value) for part in parts if isinstance(part, ast.Constant))
    return bool(WORDS.search(text)) and not MARKUP.search(text)


def is_sequence(node):
    is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return is_text or isinstance(node, ast.JoinedStr | ast.List | ast.Tuple)


def is_condition(node):
    match node:
        case ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()) | ast.Call(ast.Name("bool")):
            return True
    return False


def test_no_message_is_glued_together():
    found = [
        f"{path}:{line}: {fault}"
        for path in SOURCES
        for line, fault in faults((ROOT / path).read_text("utf-8"))
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "code",
    [
        'f"There is no file {path}."',
        'place + " is empty"',
        'notes += ["Check it."] * (count > 1)',
        'say("There is no file {path}.", name=path)',
        'say("There is no file {file.path}.", file=file)',
        "say(template, path=path)",
        'plural(years, "{count} year", "{years} years")',
    ],
)
def test_a_glued_message_is_found(code):
    assert len(faults(code)) == 1


def test_a_users_text_in_a_blank_stays_text():
    assert say("There is no region {name!r}.", name="{0} {x}") == "There is no region '{0} {x}'."


@pytest.mark.parametrize(
    ("count", "text"), [(0, "0 cells in POP"), (1, "One cell in POP"), (1200, "1,200 cells in POP")]
)
def test_a_count_chooses_the_form(count, text):
    assert plural(count, "One cell in {name}", "{count:,} cells in {name}", name="POP") == text


def test_lists_and_paragraphs():
    assert [listing("ABC"[:size]) for size in range(4)] == ["nothing", "A", "A and B", "A, B and C"]
    assert listing(["A", "B"], "or") == "A or B"
    assert sentences("It is empty.", "", "Enter it.") == "It is empty. Enter it."
