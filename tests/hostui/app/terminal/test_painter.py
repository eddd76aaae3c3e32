import pyte
from hypothesis import given
from hypothesis import strategies as st

from hostui.app.terminal.keyboard import Keyboard
from hostui.app.terminal.painter import Painter
from hostui.app.views.lines import Span, Style
from tests.support.keys import SENT

lines = st.lists(st.builds(Span, st.text("ab 1", max_size=7), st.sampled_from(Style)), max_size=3)


@given(st.lists(lines, min_size=12, max_size=12), st.lists(st.integers(0, 4), min_size=2))
def test_an_emulator_shows_each_screen_whatever_came_before(page, starts):
    painter, screen = Painter("utf-8", colour=True), pyte.Screen(22, 9)
    for start in starts:
        shown = [[Span(f"top {start}")], *page[start : start + 8]]
        pyte.ByteStream(screen).feed(painter.paint(shown, 22))
        for y, line in enumerate(shown):
            wanted = [(c, style is Style.CHOSEN) for text, style in line for c in text]
            wanted += [(" ", False)] * (22 - len(wanted))
            assert [
                (screen.buffer[y][x].data, screen.buffer[y][x].reverse) for x in range(22)
            ] == wanted


@given(st.lists(st.sampled_from([*SENT.values(), "1", "\x1bOq"]), max_size=20), st.integers(1, 5))
def test_keys_are_the_same_however_their_bytes_are_cut(keys, size):
    text, pieces = "".join(keys).replace(SENT["^C"], ""), Keyboard()
    cut = [key for at in range(0, len(text), size) for key in pieces.feed(text[at : at + size])]
    assert cut == Keyboard().feed(text)
