"""Figures from a formal study replace ours."""

from checker import ZONES, Effect, Finding, Footprint, Gap, Input, Review, Study, Text

_COLUMNS = tuple(f"{zone}_m" for zone in ZONES)


def _gives_zones(study: Study) -> bool:
    return any(study.value(column) is not None or column in study.invalid for column in _COLUMNS)


def report_stray_studies(review: Review) -> None:
    if not review.site.studies:
        return
    findings = {(finding.subject.casefold(), finding.check): finding for finding in review.scenarios}
    skipped = {check.name for check in review.skipped}
    for study in review.site.studies:
        if study.subject is None or study.check is None or study.check in skipped:
            continue
        finding = findings.get((study.subject.casefold(), study.check))
        if finding is None:
            review.problem(
                "error", study, "subject", Text("fence_line.stray_study", subject=study.subject, check=study.check)
            )
        elif not finding.is_open:
            review.problem("warning", study, "subject", Text("fence_line.unused_study", finding=finding))


def apply_studies(review: Review, finding: Finding) -> bool:
    """Whether the scenario's zones can now be relied on to say that it stays on site."""
    note, kinds = finding.note, review.checks[finding.check].effects
    own_sound = not (note.gaps or note.doubts)
    if not review.site.studies:
        return own_sound
    own_kinds = set(kinds if note.doubts else finding.effects or kinds)
    gaps, replaced = [], set()
    # A row whose check cannot be read might be this one's.
    for study in (
        *review.site.studies_of(finding.subject, finding.check),
        *review.site.studies_of(finding.subject, None),
    ):
        if not _gives_zones(study):
            continue
        kind: str = study.effect or [*finding.effects, *kinds][0]
        bad = sorted((study.invalid - {"frequency_per_year"}) | study.suspect | (set() if study.check else {"check"}))
        ours = finding.effects.get(kind)
        if kind in replaced:
            bad.append("effect")
        elif ours is None and study.sei_m is None:
            bad.append("sei_m")
        if bad:
            gaps += [Gap(study, column) for column in bad]
            continue
        finding.effects[kind] = _effect_of(study, kind, ours, finding.equipment.footprint)
        note.inputs += [
            Input(study, name, None, study.value(name)) for name in _COLUMNS if study.value(name) is not None
        ]
        replaced.add(kind)
    if own_kinds <= replaced:  # what our own figures lacked no longer matters
        own_sound = True
        if finding.reach:
            note.gaps.clear()
            note.doubts.clear()
    note.gaps += gaps
    return own_sound and not gaps


def _effect_of(study: Study, kind: str, ours: Effect | None, footprint: Footprint) -> Effect:
    """A zone that the study leaves blank keeps our distance, held between the study's others."""
    origin, given_m = study.origin or "edge", [study.value(column) for column in _COLUMNS]
    distances_m: list[float] = []
    zone_bases = {}
    for index, zone in enumerate(ZONES):
        distance_m = given_m[index]
        if distance_m is None:
            distance_m = footprint.zone_from(origin, ours.distance_m(zone), ours.origin) if ours else distances_m[-1]
            distance_m = min([max([distance_m, *filter(None, given_m[index:])]), *distances_m])
            zone_bases[zone] = ours.basis_of(zone) if ours else "screening"
        distances_m.append(distance_m)
    sei_m, sel_m, sels_m = distances_m
    # Where the study is silent on the SEI, a second model's objection stands.
    alternative = ours.alternative if ours and study.sei_m is None else None
    return Effect(
        kind,
        sei_m,
        sel_m,
        sels_m,
        origin,
        "study",
        ours.hazard if ours else None,
        zone_bases,
        alternative,
        ours,
        study.reference,
    )
