"""The second stage of an import: what each cell and each word means.

`parsed_cells` tells numbers from text. `lexicon` knows the words for dimensions, levels and totals.
`captions` reads the titles and other lines around a table.
"""
