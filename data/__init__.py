"""Shipped definitions and samples. Installed as `hostui_data`; read through engine.shipped."""
