"""Maintenance scripts, run from the project root with `python -m scripts.NAME`."""
