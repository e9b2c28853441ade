"""What tankcheck does not look at, for each kind of product on the site, so that silence is never read as exclusion."""

from collections.abc import Iterator

from checker import Check, Equipment, Outcome, Review, Section, Text, hookimpl

PHENOMENA = {
    "toxic": ("toxic_release",),
    "flammable_gas": ("vapour_cloud_explosion", "flash_fire", "jet_fire", "gas_pool_fire", "pipework"),
    "flammable_liquid": ("vapour_cloud_explosion", "flash_fire", "rupture_wave", "smoke", "pipework"),
    "inert_gas": ("asphyxiation", "pipework"),
    "inert_liquid": ("rupture_wave", "pipework"),
    "unknown": ("toxic_release", "vapour_cloud_explosion", "flash_fire", "jet_fire", "rupture_wave", "pipework"),
}
_NAMED_IN_NOTICE = 12


@hookimpl
def tankcheck_check() -> Check:
    return Check("not_screened", "review", "screening", position=900, always=True)


def _kinds(equipment: Equipment) -> Iterator[str]:
    product = equipment.product
    if product is None:
        yield "unknown"
        return
    if product.toxic is not False:
        yield "toxic"
    yield f"{'flammable' if product.flammable else 'inert'}_{'gas' if product.liquefied_gas else 'liquid'}"


@hookimpl
def tankcheck_review_site(review: Review) -> None:
    holders: dict[str, list[Equipment]] = {kind: [] for kind in PHENOMENA}
    for equipment in (*review.site.tanks, *(bund for bund in review.site.bunds if bund.product)):
        for kind in _kinds(equipment):
            holders[kind].append(equipment)
    groups = [
        {
            "kind": kind,
            "phenomena": PHENOMENA[kind],
            "products": list({item.product.name: item.product for item in items if item.product}.values()),
            "subjects": [item.id for item in items],
        }
        for kind, items in holders.items()
        if items
    ]
    review.out.attachments["not_screened"] = groups
    review.out.published["not_screened"] = [
        {**group, "products": [product.name for product in group["products"]]}  # type: ignore[attr-defined]
        for group in groups
    ]
    if toxic := holders["toxic"]:
        named = [
            Text("not_screened.holder", subject=item.id, product=item.product) for item in toxic[:_NAMED_IN_NOTICE]
        ]
        review.out.notices.insert(0, Text("not_screened.toxic_notice", tanks=named + ["…"] * (len(toxic) > len(named))))
        review.out.flags |= {(item.KIND, item.id): Text("not_screened.toxic_flag") for item in toxic}


@hookimpl
def tankcheck_report_section(outcome: Outcome) -> Section:
    groups = outcome.contributions.attachments.get("not_screened", [])
    return Section(Text("not_screened.title"), template="sections/not_screened.html.j2", context={"groups": groups})
