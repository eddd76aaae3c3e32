"""One package for each model. The engine finds its parts by name, in running.catalogue."""
