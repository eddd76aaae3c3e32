"""Definitions of tables, graphs and reports, filled with figures and laid out for reading."""
