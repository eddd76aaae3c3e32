"""The full-screen app.

terminal/   turns bytes into keys and lines into bytes
shell.py    gives each key to the view on top of its stack
views/      menus, lists, questions, forms and pagers, which know no model
grid/       Edit's grid
menus/      what each menu entry asks and does
"""
