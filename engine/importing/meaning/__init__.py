"""The second stage of an import: what each cell and each word means."""
