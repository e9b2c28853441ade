import company_rule

from checker.testing import check_rows, finding_of

TANK = {"product": "Blend 7", "type": "fixed_roof", "diameter_m": 10, "height_m": 10, "fence_distance_m": 15}


def test_only_a_known_trip_clears_a_tank():
    tanks = [TANK | {"id": name, "High-level trip": trip} for name, trip in (("A", "no"), ("B", "yes"), ("C", None))]
    result = check_rows(tanks, plugins={"overfill": company_rule})
    a, b, c = (finding_of(result, name, "overfill") for name in "ABC")
    assert (a.verdict, a.reach) == ("retained", "off_site")
    assert (b.verdict, c.verdict) == ("not_applicable", "undetermined")
