"""The state of a liquefied gas at rupture, and what its release throws out."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .constants import ATMOSPHERE_PA

RUPTURE_OVER_SET_PRESSURE = 1.21
BLAST_SHARE = 0.4

# (a, b) of d = a M^b from the wall, for SEI, SEL and SELS.
THERMAL_LAWS = {
    "butane": ((2.44, 0.427), (1.72, 0.437), (0.81, 0.471)),
    "propane": ((2.97, 0.425), (1.92, 0.442), (1.28, 0.448)),
    "other": ((4.71, 0.405), (3.12, 0.425), (1.75, 0.448)),
}


class Saturated(NamedTuple):
    temperature_k: float
    pressure_pa: float
    liquid_kg_m3: float
    vapour_kg_m3: float


class Fluid(NamedTuple):
    """A pure substance. Its saturation table runs from T0, the normal boiling (or triple) point, to 0.98 Tc."""

    critical_k: float
    critical_pa: float
    heat_capacity_j_kg_k: float
    heat_of_vaporisation_j_kg: float
    gamma: float
    table: Sequence[Saturated]
    measured_superheat_limit_k: float | None = None

    @property
    def superheat_limit_k(self) -> float:
        """The lower of the measured value and Reid's 0.895 Tc."""
        return min(self.measured_superheat_limit_k or math.inf, 0.895 * self.critical_k)

    def at_temperature(self, temperature_k: float) -> Saturated:
        """The saturated state, clamped to the table."""
        low, high = self._bracket(0, temperature_k)
        return _between(low, high, (1 / temperature_k - 1 / low[0]) / (1 / high[0] - 1 / low[0]))

    def at_pressure(self, pressure_pa: float) -> Saturated:
        """The saturated state, clamped to the table."""
        low, high = self._bracket(1, pressure_pa)
        return _between(low, high, math.log(pressure_pa / low[1]) / math.log(high[1] / low[1]))

    def _bracket(self, column: int, value: float) -> tuple[Saturated, Saturated]:
        index = min(max(bisect_right(self.table, value, key=lambda row: row[column]), 1), len(self.table) - 1)
        return self.table[index - 1], self.table[index]


def _between(low: Saturated, high: Saturated, share: float) -> Saturated:
    # ln P is nearly straight in 1/T (Clausius-Clapeyron).
    share = min(max(share, 0.0), 1.0)
    temperature_k = 1 / ((1 - share) / low.temperature_k + share / high.temperature_k)
    return Saturated(temperature_k, *(a * (b / a) ** share for a, b in zip(low[1:], high[1:], strict=True)))


class Burst(NamedTuple):
    pressure_pa: float
    state: Saturated
    flash_fraction: float
    liquid_m3: float
    vapour_m3: float
    expanding_m3: float
    tnt_kg: float


def rupture_pressure_pa(set_pressure_gauge_pa: float) -> float:
    """Absolute pressure at rupture in a fire."""
    return RUPTURE_OVER_SET_PRESSURE * set_pressure_gauge_pa + ATMOSPHERE_PA


def flash_fraction(fluid: Fluid, temperature_k: float) -> float:
    """Prugh: f = 1 - exp(-2.63 (Cp/Δhv)(Tc - T0)(1 - ((Tc - T)/(Tc - T0))^0.38))."""
    span_k = fluid.critical_k - fluid.table[0].temperature_k
    superheat = 1 - ((fluid.critical_k - temperature_k) / span_k) ** 0.38
    return 1 - math.exp(-2.63 * fluid.heat_capacity_j_kg_k / fluid.heat_of_vaporisation_j_kg * span_k * superheat)


def burst(fluid: Fluid, pressure_pa: float, mass_kg: float, vessel_m3: float | None) -> Burst:
    """Prugh's TNT equivalent, with the mass shared between liquid and vapour at rupture.

    An unknown vessel is taken as the one whose content is all vapour, which gives the largest blast.
    """
    state = fluid.at_pressure(pressure_pa)
    if vessel_m3 is None:
        vessel_m3 = mass_kg / state.vapour_kg_m3
    liquid_m3 = (mass_kg - vessel_m3 * state.vapour_kg_m3) / (state.liquid_kg_m3 - state.vapour_kg_m3)
    liquid_m3 = min(max(liquid_m3, 0.0), vessel_m3)
    flashed = flash_fraction(fluid, state.temperature_k)
    expanding_m3 = vessel_m3 - liquid_m3 + liquid_m3 * flashed * state.liquid_kg_m3 / state.vapour_kg_m3
    expansion = 1 - (ATMOSPHERE_PA / pressure_pa) ** ((fluid.gamma - 1) / fluid.gamma)
    tnt_kg = 0.021 * pressure_pa / 1e5 * expanding_m3 / (fluid.gamma - 1) * expansion
    return Burst(pressure_pa, state, flashed, liquid_m3, vessel_m3 - liquid_m3, expanding_m3, tnt_kg)


def largest_burst(fluid: Fluid, mass_kg: float, vessel_m3: float | None) -> Burst:
    """The worst rupture pressure, up to the critical one."""
    pressures_pa = [*(row.pressure_pa for row in fluid.table[1:]), fluid.critical_pa]
    return max((burst(fluid, pressure, mass_kg, vessel_m3) for pressure in pressures_pa), key=lambda b: b.tnt_kg)


def thermal_distances_m(law: str, mass_kg: float) -> list[float]:
    return [factor * mass_kg**exponent for factor, exponent in THERMAL_LAWS[law]]


def fragment_law(vessel_m3: float) -> tuple[float, float]:
    """(a, b) of the range a M^b of the fragments."""
    return (90, 0.33) if vessel_m3 < 5 else (465, 0.1)
