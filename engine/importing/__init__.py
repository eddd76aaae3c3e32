"""Importing the tables that people have.

A file becomes sheets of coded cells (opening, text, aligned, workbook, content). A sheet is cut
into tables under their headings (tables, columns). The labels around each figure say which cell it
is for (stubs, headings, across, captions, sections, layout, sheets). The figures are then listed,
read, checked against their totals and stored (entries, months, selecting, matching, numbers,
totals, placed, planning, importer).

Only `choices` and `report` are loaded at start-up.
"""
