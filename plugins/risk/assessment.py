"""Put frequencies, people and lethality together for one site."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from checker import ZONES, Finding, MapLine, Review, Text, Verdict

from . import individual, people, scales
from .criteria import DEFAULT_GRID_CELLS, criteria_of
from .societal import societal_risk
from .trees import build_trees

_GROUPS_NAMED = 8
_FINDINGS_AT_ONCE = 500  # bounds the memory of the exposure table


class Assessment:
    def __init__(self, review: Review) -> None:
        self.site = site = review.site
        self.criteria = criteria_of(site)
        self.new_site = bool(site.settings.value("new_site")) or "new_site" in site.settings.invalid
        self.retained = [finding for finding in review.scenarios if finding.verdict == Verdict.RETAINED]
        self.trees, self.uncounted = build_trees(review, self.retained)
        self.uncounted += [(f, "undetermined") for f in review.scenarios if f.verdict == Verdict.UNDETERMINED]
        sources = [source for tree in self.trees for source in tree.sources]
        self.uncounted += [(s.finding, "no_fence") for s in sources if s.models[0].fence_m is None]
        self.groups, self.everyone_known = people.read_groups(review)
        self.has_people = bool(site.surroundings)
        if self.has_people or site.fence:
            self.uncounted += [(s.finding, "no_position") for s in sources if s.bounds_m is None]
        self.skipped = review.skipped_scenarios
        self.partly_known = any(finding.note.doubts or finding.note.gaps for finding in self.retained)

        if self.has_people:
            self._rate_gravity()
        self.fence_line = individual.FenceLine(site, self.trees)
        measured = any(source.models[0].fence_m is not None for source in sources)
        self.at_fence = self.fence_line.highest() if measured else None
        self.societal = societal_risk(self.trees, people.crowd_of(self.groups)) if self.has_people else None
        for source, deaths in self.societal.deaths.items() if self.societal else ():
            source.finding.values["deaths"] = deaths

    @property
    def lower_bound(self) -> bool:
        return bool(self.uncounted or self.skipped or self.partly_known or not self.everyone_known)

    def _rate_gravity(self) -> None:
        leaving = []
        for finding in self.retained:
            if finding.reach == "on_site":
                self._note_gravity(finding, [0.0] * len(ZONES))
            elif finding.effects and finding.equipment.footprint.core is not None:
                leaving.append(finding)
        for start in range(0, len(leaving), _FINDINGS_AT_ONCE):
            batch = leaving[start : start + _FINDINGS_AT_ONCE]
            for finding, persons in zip(batch, people.count_exposed(batch, self.groups), strict=True):
                self._note_gravity(finding, persons.sum(axis=1).tolist())
                self._note_groups(finding, persons)

    def _note_gravity(self, finding: Finding, persons: Sequence[float]) -> None:
        gravity = scales.gravity(persons[0], persons[1], persons[2], finding.lethal_reach == "off_site")
        finding.values |= {f"persons_{zone}": count for zone, count in zip(ZONES, persons, strict=True)}
        in_doubt = finding.note.doubts or any(gap.column != "frequency_per_year" for gap in finding.note.gaps)
        settled = finding.reach == "on_site" or (finding.reach == "off_site" and self.everyone_known and not in_doubt)
        if settled or gravity == "désastreux":
            finding.gravity = gravity
            if finding.probability_class:
                finding.mmr = scales.mmr_cell(gravity, finding.probability_class, new_site=self.new_site)
        else:
            finding.values["gravity_at_least"] = gravity

    def _note_groups(self, finding: Finding, persons: Any) -> None:
        for number in np.argsort(-persons[0], kind="stable")[:_GROUPS_NAMED]:
            if persons[0, number]:
                counts = dict(zip(ZONES, persons[:, number].tolist(), strict=True))
                finding.note.details.append(Text("risk.exposed", name=self.groups[number].name, **counts))

    @cached_property
    def ranking(self) -> list[tuple[Finding, float, float]]:
        """(scenario, share of the expected deaths, share of the risk at the fence), largest first."""
        totals = [self.societal.deaths_per_year if self.societal else {}, self.at_fence.shares if self.at_fence else {}]
        deaths, fence = (
            {source: value / whole for source, value in part.items()} if (whole := sum(part.values())) else {}
            for part in totals
        )
        rows = [(source.finding, deaths.get(source, 0.0), fence.get(source, 0.0)) for source in {**deaths, **fence}]
        return sorted(rows, key=lambda row: (-row[1], -row[2]))

    @cached_property
    def judgements(self) -> dict[str, str | None]:
        criteria, fence, societal = self.criteria, self.at_fence, self.societal
        return {
            "workers": criteria.judge_individual(fence.per_year, criteria.risk_worker_limit) if fence else None,
            "public": criteria.judge_individual(fence.per_year, criteria.risk_public_limit) if fence else None,
            "societal": criteria.judge_societal(societal.before) if societal else None,
            "societal_after_evacuation": criteria.judge_societal(societal.after) if societal else None,
        }

    def published(self) -> dict[str, Any]:
        def named(finding: Finding) -> dict[str, str]:
            return {"subject": finding.subject, "check": finding.check}

        return {
            "individual_at_fence": self.at_fence.per_year if self.at_fence else None,
            "fn": self.societal.before if self.societal else [],
            "fn_after_evacuation": self.societal.after if self.societal else [],
            "deaths_per_year": sum(self.societal.deaths_per_year.values()) if self.societal else None,
            "lower_bound": self.lower_bound,
            "judgements": self.judgements,
            "criteria": self.criteria._asdict(),
            "ranking": [named(f) | {"share_of_deaths": a, "share_at_fence": b} for f, a, b in self.ranking],
            "not_counted": [named(finding) | {"reason": reason} for finding, reason in self.uncounted],
        }

    def map_lines(self) -> list[MapLine]:
        levels = sorted({*self.criteria[:3], 1e-5}, reverse=True)
        cells = self.site.settings.value("risk_grid_cells") or DEFAULT_GRID_CELLS
        lines = [
            MapLine(
                "individual_risk",
                Text("risk.contour", level=level),
                shape,
                {"per_year": level, "lower_bound": self.lower_bound},
            )
            for level, shape in individual.contours(self.trees, levels, cells)
        ]
        return lines + [
            MapLine("surroundings", Text("word.as_is", text=g.name), g.shape, {"persons": g.persons}, backdrop=True)
            for g in self.groups
        ]
