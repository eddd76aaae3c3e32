"""The modules' look at what they were given, and at their own results."""
