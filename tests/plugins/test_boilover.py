import pytest

from tests.helpers import TANK, gaps, screen, zones


def boilover(sheets=None, **cells):
    return screen("boilover", TANK | cells, **(sheets or {}))


def own_product(**properties):
    return boilover({"Products": [{"name": "X", "density_kg_m3": 800, **properties}]}, product="X")


@pytest.mark.parametrize(
    ("cells", "verdict", "kind"),
    [
        ({"product": "light_crude"}, "retained", "classic"),
        ({"product": "heavy_fuel_oil", "type": "external_floating_roof"}, "retained", "classic"),
        ({"product": "diesel"}, "retained", "thin_layer"),  # though its PBO is 1.21
        ({"product": "heating_oil"}, "retained", "thin_layer"),
        ({"product": "kerosene"}, "retained", "thin_layer"),  # though its PBO is 0.53
        ({"product": "tr4"}, "retained", "thin_layer"),  # by its viscosity
        ({"product": "petrol"}, "excluded", None),
        ({"product": "naphtha"}, "excluded", None),
        ({"product": "ethanol"}, "excluded", None),
        ({"product": "acetone"}, "excluded", None),
        ({"product": "E85"}, "undetermined", None),  # a proxy is a screening, which excludes nothing
        ({"product": "water"}, "not_applicable", None),
        ({"placement": "underground"}, "not_applicable", None),
        ({"product": "propane", "type": "refrigerated"}, "not_applicable", None),
    ],
)
def test_verdicts(cells, verdict, kind):
    finding = boilover(**cells)
    assert (finding.verdict, finding.kind) == (verdict, kind)


def pbo(mean, start, end, viscosity):
    return ((1 - 393 / mean) * ((end - max(start, 393)) / 60) ** 2 * viscosity / 0.73) ** (1 / 3)


@pytest.mark.parametrize(
    ("end_k", "kind", "marginal"), [(495, "classic", False), (480, "classic", True), (465, None, False)]
)
def test_the_index_is_marginal_from_0_5(end_k, kind, marginal):
    expected = pbo(450, 400, end_k, 0.6)
    assert (expected >= 0.6, expected >= 0.5) == (bool(kind) and not marginal, bool(kind))
    finding = own_product(boiling_start_k=400, boiling_mean_k=450, boiling_end_k=end_k, viscosity_393k_cst=0.6)
    assert finding.values["pbo"] == pytest.approx(expected)
    assert (finding.kind, finding.reason.key == "marginal") == (kind, marginal)


def test_a_light_front_end_can_hide_a_heavy_tail():
    finding = own_product(boiling_start_k=300, boiling_end_k=500, viscosity_393k_cst=0.4)
    assert (finding.verdict, gaps(finding)) == ("undetermined", ["boiling_mean_k"])


def test_a_product_like_diesel_is_at_least_thin_layer():
    assert own_product(like="diesel", viscosity_393k_cst=0.1).kind == "thin_layer"
    assert own_product(like="diesel", viscosity_393k_cst=3).kind == "classic"


def test_a_product_without_data_is_undetermined():
    assert set(gaps(own_product())) >= {"boiling_start_k", "boiling_end_k", "viscosity_393k_cst"}


def test_a_builtin_product_can_be_overridden():
    heavier = {"name": "Essence", "boiling_start_k": 400, "boiling_end_k": 700, "viscosity_393k_cst": 2}
    assert boilover({"Products": [heavier]}, product="petrol").kind == "classic"


def test_crude_in_a_mixture_is_not_hidden_by_petrol():
    blend = {"name": "X", "composition": "petrol 80 %; light crude 20 %"}
    assert boilover({"Products": [blend]}, product="X").verdict == "retained"


def test_a_thin_layer_ignores_the_level_and_follows_the_setting():
    assert zones(boilover(product="diesel", max_level_m=2)) == zones(boilover(product="diesel"))
    thinner = boilover({"Site": {"thin_layer_depth_cm": 1}}, product="diesel")
    assert thinner.values["mass_kg"] == pytest.approx(7964 / 3, rel=1e-3)


def test_a_blank_level_is_a_full_tank():
    assert zones(boilover(max_level_m=None)) == zones(boilover(max_level_m=9))


def test_the_onset_window():
    values = boilover().values
    assert values["onset_latest_h"] == pytest.approx(9 / 0.3)
    assert 0 < values["onset_earliest_h"] <= 9 / 1.2
