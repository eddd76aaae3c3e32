"""Numbers, sums and formulas as people write them."""
