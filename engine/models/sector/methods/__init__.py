"""The mathematics of the `sector` model."""
