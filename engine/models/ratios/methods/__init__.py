"""The mathematics that only `ratios` uses: arrays in, arrays out."""
