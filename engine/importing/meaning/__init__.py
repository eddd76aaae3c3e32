"""The second stage of an import: what each cell and each word means.

`parsed_cells` tells numbers from text. `lexicon` knows the words for dimensions, levels and totals,
and `relabelling` those that the user has explained. With them, `mentions` finds the levels inside
a longer text, `measures` what it says is counted, and `captions` what a title says.
"""
