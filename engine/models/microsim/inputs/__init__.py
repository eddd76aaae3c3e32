"""The file's figures, checked and turned into the rates that each process takes."""
