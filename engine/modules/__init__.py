"""Modules: each declares its inputs, outputs and options, and calls a method."""
