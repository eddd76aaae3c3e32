"""The full-screen app.

launch.py      starts it
terminal/      turns bytes into keys and lines into bytes
shell.py       gives each key to the view on top of its stack
views/         menus, lists, questions, forms and pagers, which know no model
grid/          Edit's grid
menus/         what each menu entry asks and does
desk.py        the settings and the open file, which the menus work on
user_state.py  recent files, and the place in each
"""
