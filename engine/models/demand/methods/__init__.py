"""The mathematics that only `demand` uses: arrays in, arrays out."""
