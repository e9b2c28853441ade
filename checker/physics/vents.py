"""The vent area that relieves a tank caught in a fire (GTDLI, June 2007)."""

import math

from .constants import GAS_CONSTANT_J_MOL_K

MAX_WETTED_HEIGHT_M = 9.0


def wetted_area_m2(diameter_m: float, level_m: float) -> float:
    """Aw = π D min(level, 9 m), for an upright tank."""
    return math.pi * diameter_m * min(level_m, MAX_WETTED_HEIGHT_M)


def vaporisation_nm3_h(wetted_m2: float, vaporisation_j_kg: float, boiling_k: float, molar_mass_kg_mol: float) -> float:
    """Ufb = 70900 Aw^0.82 / Hv √(T/M), with Hv in kJ/kg and M in g/mol, for an uninsulated tank."""
    return 70_900 * wetted_m2**0.82 / (vaporisation_j_kg / 1e3) * math.sqrt(boiling_k / (molar_mass_kg_mol * 1e3))


def required_area_m2(flow_nm3_h: float, discharge_coefficient: float, overpressure_pa: float) -> float:
    """Se = Ufb / (3600 Cd) √(1.3 / (2 Δp))."""
    return flow_nm3_h / (3600 * discharge_coefficient) * math.sqrt(1.3 / (2 * overpressure_pa))


def vapour_mass_kg(volume_m3: float, pressure_pa: float, temperature_k: float, molar_mass_kg_mol: float) -> float:
    """An ideal gas, at an absolute pressure."""
    return pressure_pa * volume_m3 * molar_mass_kg_mol / (GAS_CONSTANT_J_MOL_K * temperature_k)
