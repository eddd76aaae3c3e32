"""The mathematics that only `step` uses: arrays in, arrays out."""
