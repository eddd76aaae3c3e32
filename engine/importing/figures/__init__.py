"""The last stage of an import: read the figures, check their totals, and find their cells.

`entries` lists the figures of all the tables, `selecting` keeps those that are wanted, and `months`
joins months to their years. `planning` then takes them through the rest, in this order:

    measure_check       whether they count what the variable does
    dimension_labels    what each label stands for (and `sexes`, `ages`)
    places              which names are one place (and `place_codes`)
    numbers             the values, with their `decimal_mark` and `units`
    totals              the labels that the figures show to be totals (using `sums`)
    doubtful_totals     those that they only suggest (using `sum_search`)
    placing             the cell of each figure (or `bad_labels`)
    adding_up           one figure for each cell (or `duplicates`)
    total_checks        whether the totals agree with their parts
    accounts            what became of every number
    describing          what was understood, in words (and `effects`, `needless_choices`)
"""
