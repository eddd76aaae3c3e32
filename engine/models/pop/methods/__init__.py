"""The mathematics that only `pop` uses: arrays in, arrays out."""
