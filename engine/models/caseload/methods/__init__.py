"""The mathematics that only `caseload` uses: arrays in, arrays out."""
