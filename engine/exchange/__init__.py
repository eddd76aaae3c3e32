"""What people type and the files that they have, turned into cells; and cells into files."""
