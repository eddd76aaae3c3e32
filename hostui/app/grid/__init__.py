"""Edit's grid, in which a clerk keys a variable from paper. Each file imports only those below it.

grid.py          the views, which take the keys
commands.py      the menu that / opens, and its commands that move about
blocks.py        the commands that change many cells at once
targets.py       the command that sets targets
drawing.py       the rows and columns on the screen
status.py        the lines above and below them
state.py         what all of these work on
page_figures.py  the figures of a page, read from the file
keying.py        where the cursor goes after each key
ledger.py        the entries, stored or not
position.py      what runs down and across, and the cursor
"""
