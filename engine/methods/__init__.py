"""The mathematics that several models share: arrays in, arrays out.

NaN is missing, and spreads only to what needs it.
"""
