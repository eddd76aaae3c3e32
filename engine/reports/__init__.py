"""Table and graph definitions, turned into text and CSV."""
