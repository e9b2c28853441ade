import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker import Blast, Fireball
from checker.physics import blast, bleve, fireball, shapes
from checker.physics.air import Air
from checker.products.library import builtin_products

masses = st.floats(1, 1e8)
airs = st.builds(Air, st.floats(233, 328), st.floats(0.05, 1))
balls = masses.flatmap(
    lambda m: st.sampled_from(
        [fireball.low_fireball(m), fireball.boilover_fireball(m, 42e6), fireball.bleve_fireball(m, 46e6, 2e6)]
    )
)


@given(balls, airs)
def test_each_zone_receives_its_dose_or_is_the_fireball_itself(ball, air):
    effect, radius = Fireball(ball, air, "published").effect(), ball.diameter_m / 2
    assert effect.sei_m >= effect.sel_m >= effect.sels_m >= radius
    for x, threshold in zip((effect.sei_m, effect.sel_m, effect.sels_m), (600, 1000, 1800), strict=True):
        slant = math.hypot(x, ball.height_m)
        tau = min(1, 2.02 * (air.water_pressure_pa * (slant - radius)) ** -0.09)
        dose = (ball.emissive_power_w_m2 / 1e3 * (radius / slant) ** 2 * tau) ** (4 / 3) * ball.duration_s
        assert dose == pytest.approx(threshold, rel=1e-3) or (x == radius and dose < threshold)


@given(masses, st.floats(1, 100), st.sampled_from(list(bleve.THERMAL_LAWS)), airs)
def test_more_gas_never_shortens_a_bleves_thermal_distances(mass, factor, law, air):
    def distances(mass_kg):
        physical = Fireball(fireball.bleve_fireball(mass_kg, 46e6, 2e6), air, "published")
        return [*bleve.thermal_distances_m(law, mass_kg), *map(physical.distance_m, physical.THRESHOLDS)]

    assert all(more >= less - 1e-3 for less, more in zip(distances(mass), distances(mass * factor), strict=True))


@given(st.floats(0.3, 150), st.floats(0.3, 100), st.floats(0.01, 1e6))
def test_blast_zones_are_nested(diameter, height, tnt_kg):
    for distances in (blast.tank_distances_m(diameter, height), blast.tnt_distances_m(tnt_kg)):
        wave = Blast(distances, "published")
        assert wave.distance_m(20) / 2 == wave.distance_m(50) > wave.distance_m(140) > wave.distance_m(200)


MEASURED_LIMITS_C = {
    "ammonia": 83, "carbon_dioxide": -6, "water": 280, "propane": 53, "butane": 105, "isobutane": 95, "ethylene": -24,
    "propylene": 52, "butadiene": 104, "cyclohexane": 220, "dimethyl_ether": 78, "hydrogen_chloride": 11,
    "methyl_chloride": 95, "vinyl_chloride": 105,
}  # fmt: skip


@pytest.mark.parametrize(("name", "measured_c"), MEASURED_LIMITS_C.items())
def test_the_superheat_limit_is_the_lower_of_the_measured_and_reids(name, measured_c):
    fluid = builtin_products()[name].fluid
    assert fluid.superheat_limit_k == pytest.approx(min(measured_c + 273.15, 0.895 * fluid.critical_k))


def test_a_burst_conserves_the_mass_unless_the_vessel_is_full():
    propane = builtin_products()["propane"].fluid
    part, overfull = (bleve.burst(propane, 21.6e5, mass_kg, 100) for mass_kg in (30_000, 50_000))
    assert part.liquid_m3 * part.state.liquid_kg_m3 + part.vapour_m3 * part.state.vapour_kg_m3 == pytest.approx(30_000)
    assert (overfull.liquid_m3, overfull.vapour_m3) == (100, 0)


def test_a_lying_tank_is_half_full_at_half_its_height():
    assert shapes.lying_content_m3(2, 10, 1) == pytest.approx(math.pi * 10 / 2)
