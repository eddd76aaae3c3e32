"""The entry point of `python -m hostui`."""

from hostui.cli import main

main()
