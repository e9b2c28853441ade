"""Measurements, accidents and other models that we are compared with. Each case states the side that we are on."""

from tests.helpers import zones
from tests.validation import models
from tests.validation.case import Case, Source, zone_cases


def radius_m(finding):
    return finding.values["fireball_diameter_m"] / 2


def onset_cases(finding, first_h, last_h):
    return [
        Case("Onset, against our earliest", first_h, "h", lambda: finding().values["onset_earliest_h"], side="below"),
        Case("Onset, against our latest", last_h, "h", lambda: finding().values["onset_latest_h"], side="above"),
    ]


SOURCES = [
    Source(
        "Tacoa, 1982: boilover of fuel oil",
        "The fireball is severe, and the onset falls in our window. **The spread is under the one reported**, so it "
        "is given as information and is never a zone.",
        [
            Case("Fireball radius", "150", "m", lambda: radius_m(models.tacoa()), side="above"),
            *onset_cases(models.tacoa, "6", "6"),
            Case(
                "Radius of the spread", "548", "m", lambda: models.tacoa().values["spread_diameter_m"] / 2, side="below"
            ),
        ],
    ),
    Source(
        "Milford Haven, 1983: boilover of light crude",
        "47,000 m³ in a tank about 78 m wide, which boiled over after 12 to 13 h. The fireball is severe.",
        [
            Case("Fireball radius", "90", "m", lambda: radius_m(models.milford_haven()), side="above"),
            *onset_cases(models.milford_haven, "12", "13"),
        ],
    ),
    Source(
        "Shell's Spadeadam test, in NIST's collection: BLEVE of 1,251 kg of LNG",
        "**We fall under these measurements.** They are peaks, and a static fireball gives a mean over its life. "
        "The zones rest on the dose, not on the peak flux.",
        [
            Case(f"Flux at {metres} m", figure, "kW/m²", lambda m=metres: models.spadeadam_kw_m2(m), side="below")
            for metres, figure in ((40, "200"), (70, "44.7"), (100, "23.8"))
        ],
    ),
    Source(
        "The official GTDLI tool: pressurisation fireball",
        "A model, not a measurement. Its equations are not at hand; our estimate must stay above it, and is not "
        "tuned to it.",
        zone_cases("The reference tank", "72/57/40", lambda: zones(models.tank("pressurisation")), side="above"),
    ),
    Source(
        "A published study of a 39.2 m tank of light crude: onset",
        "A model, not a measurement.",
        onset_cases(models.studied_crude_tank, "17.4", "17.4"),
    ),
]
