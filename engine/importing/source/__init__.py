"""The first stage of an import: from the bytes of a file to sheets of cells.

`opening` hands a file to `text` or to `workbook`, and `frames` reads a pandas frame. Each gives a
`cells.Source`. `rows` gives plain rows instead, to tools that read records.
"""
