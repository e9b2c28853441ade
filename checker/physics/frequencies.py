"""Frequencies per tank-year of floating-roof tanks (OGP 2010), and the branches that lead on to a boilover."""

FULL_SURFACE_FIRE_PER_YEAR = 1.2e-4
FULL_BUND_FIRE_PER_YEAR = 6.0e-5
NOT_PUT_OUT = 0.92
WATER_PRESENT = 0.99
