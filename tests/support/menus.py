"""The menus with no terminal: the same bytes go in, and the same lines come out."""

from hostui.app.desk import Desk
from hostui.app.menus.home import Home, open_shell
from hostui.app.terminal.keyboard import Keyboard
from hostui.app.terminal.painter import cells
from tests.support.keys import spelled


class Menus:
    def __init__(self, path=None, size=(80, 24)):
        self.desk = Desk()
        self.size = size
        self.shell = open_shell(self.desk, str(path) if path else None)
        self._keyboard = Keyboard()

    def type(self, text, in_one_burst=False):
        """Press keys such as "e ENROL<enter>12<down>", and return the screen."""
        for key in self._keyboard.feed(spelled(text)) + self._keyboard.expire():
            self.shell.press(key)
            self.shell.finish()
            if not (in_one_burst or self.shell.has_ended):
                self.shell.draw(*self.size)
        self._keyboard = Keyboard()
        return self.screen

    @property
    def view(self):
        """The view that takes the next key."""
        view = self.shell._stack[-1].view
        return view._menu if isinstance(view, Home) else view

    @property
    def screen(self):
        lines = [] if self.shell.has_ended else self.shell.draw(*self.size)
        columns, _ = self.size
        rows = (cells(line, columns, "utf-8") for line in lines)
        return "\n".join("".join(text for text, _ in row).rstrip() for row in rows)

    @property
    def words(self):
        """The screen as one line, for messages that wrap."""
        return " ".join(self.screen.split())
