"""Runs over many registers, and their comparison with an earlier run."""
