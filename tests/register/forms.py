"""A clean register, to be written again in other forms."""

from functools import cache

from tests.helpers import digest, errors, grid, messages, run

TANKS = [
    {"id": "T1", "product": "heavy_fuel_oil", "type": "fixed_roof", "diameter_m": 20, "height_m": 12.5, "capacity_m3": 3800,
     "design_pressure_mbar": 25, "vent_count": 2, "vent_diameter_mm": 300, "bund": "C1", "fence_distance_m": 35},
    {"id": "T2", "product": "heavy_fuel_oil", "type": "fixed_roof", "diameter_m": 15.5, "height_m": 10, "capacity_m3": 1800,
     "design_pressure_mbar": 20, "vent_count": 3, "vent_diameter_mm": 500, "bund": "C1", "fence_distance_m": 80},
    {"id": "T3", "product": "petrol", "type": "external_floating_roof", "diameter_m": 40, "height_m": 15, "capacity_m3": 18350,
     "bund": "C2", "fence_distance_m": 120},
    {"id": "S4", "product": "propane", "type": "sphere", "diameter_m": 12.5, "capacity_m3": 1000, "fence_distance_m": 200,
     "relief_pressure_barg": 17, "max_fill_pct": 85},
]  # fmt: skip
FRENCH = [
    "N° bac", "Produit stocké", "Type", "Ø (m)", "Hauteur de robe (m)", "Capacité nominale [m³]",
    "Pression de calcul (mbar)", "Nombre d'évents", "Diamètre des évents (mm)", "Cuvette", "Distance clôture (m)",
    "Tarage soupape (bar)", "Taux de remplissage (%)",
]  # fmt: skip


def clean():
    """(header, rows), fresh each time."""
    header, *rows = grid(TANKS)
    return header, rows


@cache
def _expected():
    return digest(run(*TANKS))


def assert_same(result):
    assert not errors(result), messages(result)
    assert digest(result) == _expected()
