"""The French scales of probability and gravity, and the MMR grid that crosses them."""

from bisect import bisect_right

from checker import GRAVITIES

CLASSES = "EDCBA"
_CLASS_FLOORS = (1e-5, 1e-4, 1e-3, 1e-2)

# By gravity, mildest first; classes E to A.
_GRID = (
    ("acceptable", "acceptable", "acceptable", "acceptable", "MMR 1"),
    ("acceptable", "acceptable", "MMR 1", "MMR 2", "NON"),
    ("MMR 1", "MMR 1", "MMR 2", "NON", "NON"),
    ("MMR 1", "MMR 2", "NON", "NON", "NON"),
    ("MMR 2", "NON", "NON", "NON", "NON"),
)


def probability_class(per_year: float) -> str:
    # A product of probabilities that should land on a bound may fall a hair under it.
    return CLASSES[bisect_right(_CLASS_FLOORS, per_year * (1 + 1e-12))]


def gravity(sei_persons: float, sel_persons: float, sels_persons: float, lethal_off_site: bool) -> str:
    """Persons outside the site; each zone's count includes the zones inside it."""
    sei, sel, sels = (float(f"{persons:.12g}") for persons in (sei_persons, sel_persons, sels_persons))
    if sels >= 10 or sel >= 100 or sei >= 1000:
        return "désastreux"
    if sels > 1 or sel >= 10 or sei >= 100:
        return "catastrophique"
    if sels > 0 or sel > 1 or sei >= 10:
        return "important"
    return "sérieux" if lethal_off_site or sel > 0 or sei >= 1 else "modéré"


def mmr_cell(gravity_name: str, class_name: str, *, new_site: bool = False) -> str:
    if new_site and gravity_name == GRAVITIES[-1]:
        return "NON"
    return _GRID[GRAVITIES.index(gravity_name)][CLASSES.index(class_name)]
