"""Jinja templates, and the French and English wording."""
