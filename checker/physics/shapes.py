"""Areas and volumes of tanks."""

import math


def disc_area_m2(diameter_m: float) -> float:
    return math.pi / 4 * diameter_m**2


def cylinder_volume_m3(diameter_m: float, length_m: float) -> float:
    return disc_area_m2(diameter_m) * length_m


def sphere_volume_m3(diameter_m: float) -> float:
    return math.pi / 6 * diameter_m**3


def lying_content_m3(diameter_m: float, length_m: float, level_m: float) -> float:
    """The liquid in a lying cylinder: L D²/8 (α - sin α), α the angle its surface subtends."""
    angle = 2 * math.acos(1 - 2 * min(level_m / diameter_m, 1.0))
    return length_m * diameter_m**2 / 8 * (angle - math.sin(angle))
