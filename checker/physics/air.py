"""The air between a flame and its target."""

import math
from typing import NamedTuple

import numpy as np

from .constants import ATMOSPHERE_PA, Array

BAGSTER_FACTOR = 2.02
BAGSTER_EXPONENT = -0.09


class Air(NamedTuple):
    temperature_k: float = 288.15
    relative_humidity: float = 0.70
    wind_m_s: float = 5.0
    density_kg_m3: float = 1.225
    viscosity_m2_s: float = 1.5e-5

    @property
    def water_pressure_pa(self) -> float:
        """pw = 101325 RH exp(14.4114 - 5328/T)."""
        return ATMOSPHERE_PA * self.relative_humidity * math.exp(14.4114 - 5328 / self.temperature_k)


def transmissivity(water_pressure_pa: float | Array, path_m: float | Array) -> Array:
    """Bagster: min(1, 2.02 (pw s)^-0.09), with s measured from the flame's surface."""
    return np.minimum(1.0, BAGSTER_FACTOR * np.maximum(water_pressure_pa * path_m, 1.0) ** BAGSTER_EXPONENT)
