"""How far a projection can be trusted: Check, Back-test and Explain. None changes the file."""
