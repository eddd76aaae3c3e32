"""The last stage of an import: read the figures, check their totals, and find their cells.

`entries` lists the figures of all the tables, `selecting` keeps those that are wanted, and `months`
joins months to their years. `planning` then takes them through the rest, in this order:

    dimension_labels    what each label stands for: a level, a total, or something left out
    numbers             the values, with their `decimal_mark` and `units`
    totals              the labels that only the figures show to be totals (using `sums`)
    placing             the cell of each figure
    duplicates          one figure for each cell
    total_checks        whether the totals agree with their parts
    describing          what was understood, in words
"""
