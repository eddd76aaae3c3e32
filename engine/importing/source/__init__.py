"""The first stage of an import: from the bytes of a file to sheets of cells."""
