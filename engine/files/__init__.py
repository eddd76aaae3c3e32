"""Whole files: new ones, samples, copies, backups, exports and blank workbooks."""
