"""Edit's grid, in which a clerk keys a variable from paper."""
