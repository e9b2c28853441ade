"""Every scenario's zones against the fence, whichever check found it."""

from checker import Check, Effect, Finding, Review, Verdict, hookimpl

from .distances import Clearance, clearances
from .remedies import remedies
from .studies import apply_studies, report_stray_studies


@hookimpl
def tankcheck_check() -> Check:
    return Check("fence_line", "review", "regulation", position=200, always=True)


@hookimpl
def tankcheck_review_site(review: Review) -> None:
    report_stray_studies(review)
    by_equipment = clearances(review)
    for finding in review.scenarios:
        if not finding.is_open:
            continue
        zones_sound = apply_studies(review, finding)
        clearance = by_equipment[finding.key[:2]]
        fence_sound = _measure(finding, clearance)
        if finding.verdict == Verdict.RETAINED:
            sound = zones_sound and fence_sound
            finding.reach, finding.lethal_reach = (_reach(finding, zone, sound) for zone in ("sei", "sel"))
            if finding.reach != "on_site":
                finding.remedies += remedies(finding, sound)
                finding.remedies.sort(key=lambda remedy: remedy.result is None)


def _measure(finding: Finding, clearance: Clearance) -> bool:
    """Give each effect the fence's distance from its own origin. False if that distance is in doubt."""
    effects: list[Effect] = []
    for effect in finding.effects.values():
        effects += filter(None, (effect, effect.alternative, effect.replaced))
    for effect in effects:
        effect.fence_m = clearance.distances_m.get(effect.origin)
    origins = {effect.origin for effect in effects if not any(effect is other.replaced for other in effects)}
    return clearance.write(finding.note, origins)


def _reach(finding: Finding, zone: str, sound: bool) -> str:
    effects = finding.effects.values()
    if any(effect.overshoot_m(zone) for effect in effects):
        return "off_site"
    disputed = any(effect.alternative and effect.alternative.overshoot_m(zone) for effect in effects)
    return "on_site" if sound and effects and not disputed else "unknown"
