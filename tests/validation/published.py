"""Published calculations that we reproduce."""

import math

import numpy as np

from checker import Blast
from checker.physics import blast, bleve, boilover, fireball
from checker.physics.air import transmissivity
from checker.physics.lethality import thermal_lethality
from tests.helpers import zones
from tests.validation import models
from tests.validation.case import Case, Source, zone_cases

PBO = {
    "heavy_crude": "6.77", "medium_crude": "4.25", "light_crude": "3.34", "heavy_fuel_oil": "3.48",
    "heavy_fuel_oil_1": "3.04", "diesel": "1.21", "heating_oil": "1.21", "kerosene": "0.53", "naphtha": "0.29",
}  # fmt: skip
VENT_AREAS_M2 = {1.0: "0.35", 0.9: "0.38", 0.8: "0.43", 0.7: "0.49", 0.6: "0.57"}
VIEW_FACTORS = {
    (1.5, 1): ("0.312", "0.170"),
    (2, 2): ("0.236", "0.126"),
    (3, 5): ("0.161", "0.091"),
    (10, 10): ("0.042", "0.017"),
}
BLEVE_BALLS = {108_985.3: ("266.26", "21.16", "206.98"), 77_846.6: ("238.68", "18.87", "185.04")}
BALL_FIELDS = (("diameter", "m"), ("duration", "s"), ("height", "m"))


def pbo(product):
    return models.tank("boilover", product=product).values["pbo"]


def vents(cd=None):
    return models.tank("pressurisation", vent_cd=cd)


def required_m2_rounded_up(cd):
    return math.ceil(100 * vents(cd).values["required_vent_area_m2"]) / 100


def ball_cases(what, ball, figures):
    return [
        Case(f"{what}: {name}", figure, unit, lambda i=i: ball[i])
        for i, (figure, (name, unit)) in enumerate(zip(figures, BALL_FIELDS, strict=True))
    ]


def overpressure_kpa(scaled_distance):
    return float(Blast(blast.tnt_distances_m(1.0), "published").intensity(np.array(scaled_distance))) / 10


SOURCES = [
    Source(
        "Michaelis: propensity to boil over",
        "The index of each library product, read from a checked register.",
        [
            Case(f"PBO, {name.replace('_', ' ')}", figure, "", lambda name=name: pbo(name))
            for name, figure in PBO.items()
        ],
    ),
    Source(
        "Buang (2014): the Tacoa tank",
        "The heat wave is given the study's own heat capacity and distillation curve. The study stops its iteration "
        "early, at 14,790 s; the figures here are those it converges to.",
        [
            Case(
                "Time for the heat wave to reach the bottom", "1.496e4", "s", lambda: models.tacoa_as_studied().time_s
            ),
            Case("Fraction burnt", "0.0979", "", lambda: models.tacoa_as_studied().burnt_fraction),
            Case("Hot zone temperature", "464.0", "K", lambda: models.tacoa_as_studied().hot_zone_k),
            *ball_cases(
                "Fireball of 1,127,708 kg", fireball.boilover_fireball(1_127_708, 42e6), ("574.96", "35.34", "431.2")
            ),
        ],
    ),
    Source(
        "GTDLI (2007): vent area of the reference tank",
        "Heavy fuel oil, 20 m wide, 9 m of liquid, 25 mbar. Se is rounded up, as the report prints it.",
        [
            Case("Wetted shell", "565.49", "m²", lambda: models.step(vents(), "Aw")),
            Case("Vapour flow", "7.627e4", "Nm³/h", lambda: models.step(vents(), "Ufb")),
            Case("Two vents of 300 mm", "0.141", "m²", lambda: vents().values["vent_area_m2"]),
            *(
                Case(f"Se, Cd = {cd}", figure, "m²", lambda cd=cd: required_m2_rounded_up(cd))
                for cd, figure in VENT_AREAS_M2.items()
            ),
        ],
    ),
    Source(
        "Arrêté of 9 November 1989, as amended: BLEVE distances",
        "A published application of the formulas for gases other than butane and propane.",
        zone_cases("614,880 kg", "1041/900", lambda: bleve.thermal_distances_m("other", 614_880)),
    ),
    Source(
        "Published BLEVE studies: the physical fireball",
        "",
        [
            case
            for mass_kg, figures in BLEVE_BALLS.items()
            for case in ball_cases(f"{mass_kg:,} kg", fireball.bleve_fireball(mass_kg, 46e6, 2e6), figures)
        ],
    ),
    Source(
        "Kingery-Bulmash: surface burst of TNT",
        "These points are built into the blast curve, so they check its transcription only.",
        [
            Case(f"Overpressure at {z} m/kg^(1/3)", figure, "kPa", lambda z=z: overpressure_kpa(z))
            for z, figure in ((5, "43.23"), (10, "14.89"), (20, "6.10"))
        ],
    ),
    Source(
        "Bagster: transmissivity",
        "At 298 K and 70 % humidity.",
        [
            Case(
                f"Over {path_m} m",
                figure,
                "",
                lambda m=path_m: float(transmissivity(models.WARM_AIR.water_pressure_pa, m)),
            )
            for path_m, figure in ((2, "0.95"), (10, "0.82"), (50, "0.71"))
        ],
    ),
    Source(
        "TNO Yellow Book: benzene pool fire",
        "A pool 42.445 m wide, in a wind of 5 m/s.",
        [
            Case("Flame length", "46.77", "m", lambda: models.benzene_flame().wind_length_m),
            Case("Tilt", "50.83", "°", lambda: math.degrees(models.benzene_flame().tilt_rad)),
            Case("View factor at 100 m", "0.0964", "", models.benzene_view_factor),
        ],
    ),
    Source(
        "Tables of view factors: upright cylinder",
        "By distance from the axis and by height, both in radii.",
        [
            Case(
                f"({axis}, {height}), {target}",
                figure,
                "",
                lambda a=axis, h=height, i=i: models.cylinder(a, h)[i],
                0.002,
            )
            for (axis, height), figures in VIEW_FACTORS.items()
            for i, (target, figure) in enumerate(zip(("vertical", "horizontal"), figures, strict=True))
        ],
    ),
    Source(
        "A published study of a petrol spill",
        "A spill of 2.45 × 2 m. Its distances are not followed: see below.",
        [
            Case("Equivalent diameter", "2.20", "m", lambda: models.step(models.petrol_spill(), "De")),
            Case("Burning rate", "0.088", "kg/m²/s", lambda: models.SPILL_RATE),
            Case("Emissive power", "112", "kW/m²", lambda: models.step(models.petrol_spill(), "E")),
        ],
    ),
    Source(
        "TNO Purple Book: lethality",
        "",
        [
            Case(f"20 s at {flux} kW/m²", figure, "", lambda flux=flux: float(thermal_lethality(np.array(1e3 * flux))))
            for flux, figure in ((9.8, "0.0096"), (19.5, "0.503"))
        ],
    ),
    Source(
        "A published risk study of a crude oil tank, with OGP (2010) frequencies",
        "",
        [Case("Boilovers", "1.09e-4", "a year", lambda: models.studied_crude_tank().frequency_per_year)],
    ),
]

MISPRINTS = [
    Source(
        "Propensity to boil over",
        "The table's own data give these. One study also drops the square from the formula, though its table needs it.",
        [
            Case("PBO, TR4", "0.21", "", lambda: pbo("tr4"), misprint="0.355"),
            Case("PBO, petrol", "0.25", "", lambda: pbo("petrol"), misprint="−0.25"),
        ],
    ),
    Source(
        "Boilover fireball and spread",
        "The study prints 0.039 for 0.00339 in the heat capacity, which gives an oil that of water, and 0.253 for "
        "0.328 in the diameter, though its results need 0.328. It counts steam in the volume that spreads.",
        [
            Case(
                "Pool from 11,822 m³: width",
                "549",
                "m",
                lambda: math.sqrt(4 * boilover.spread_area_m2(11_822) / math.pi),
                misprint="22,000",
            )
        ],
    ),
    Source(
        "BLEVE",
        "One study prints 0.885 Tc for the superheat limit, though its table needs 0.895. Another tabulates the "
        "fireball of ten times the 10,899 kg that its vessel holds.",
        [
            Case(
                f"Fireball of 10,899 kg: {name}",
                figure,
                unit,
                lambda i=i: fireball.bleve_fireball(10_899, 46e6, 2e6)[i],
                misprint=printed,
            )
            for i, ((name, unit), figure, printed) in enumerate(
                zip(BALL_FIELDS, ("126", "9.7", "96"), BLEVE_BALLS[108_985.3], strict=True)
            )
        ],
    ),
    Source(
        "Radiation",
        "One study has the water vapour pressure 100 times too small. The petrol spill study's view factors reach "
        "10, and none can pass 1; the distances here are integrated in still air, on the long side, to 5 %.",
        [
            Case(
                "Water vapour at 298 K and 70 %",
                "2212",
                "Pa",
                lambda: models.WARM_AIR.water_pressure_pa,
                misprint="100 times less",
            ),
            *(
                Case(
                    f"Petrol spill: {zone}",
                    figure,
                    "m",
                    lambda i=i: zones(models.petrol_spill())[i],
                    0.05 * float(figure),
                    misprint=printed,
                )
                for i, (zone, figure, printed) in enumerate(
                    (("SEI", "12.0", "28"), ("SEL", "8.9", "23"), ("SELS", "6.6", "20"))
                )
            ),
        ],
    ),
]
