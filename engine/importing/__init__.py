"""Importing the tables that people have: text files, workbooks, printouts and frames.

`importer` takes a source through four stages. Each is a folder, and uses only those before it.

    source/    reads the bytes into sheets of cells
    meaning/   says what each cell is, and what its words mean
    layout/    finds the tables, and the labels that stand beside and over their figures
    figures/   reads the figures, checks their totals, and finds their cells in the variable

`choices` is what the user says about a source, and `remembering` keeps that for next year's file.
A stage that would have to guess raises one of the `questions`, and `asking` gathers them all.
`report` is what the user is told. Only `choices`, `questions` and `report` are loaded at start-up.

Some words have one meaning throughout:

    code        a position in a list of distinct cells or labels; large arrays hold only codes
    tier        one row of a table's headings
    labelling   a label for each row of a table, or for each of its columns of figures
    entry       one cell among a table's figures, with its labels
    detail      an entry or a column that is no total
    words       text as `labels.words.spaced` gives it: folded, with one space between words
"""
