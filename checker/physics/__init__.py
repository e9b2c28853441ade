"""Pure functions on SI numbers and numpy arrays. Sources and limits: docs/methods.md."""
