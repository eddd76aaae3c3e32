"""The formats in which a printout can be written. engine.reports.printing chooses among them."""
