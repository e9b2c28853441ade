"""The shortest chain from each event that stays on site to one that does not."""

from collections import deque

from checker import Finding, Review, Verdict


def find_chains(review: Review) -> None:
    """Search breadth first, backward from the events that leave the site, worst first."""
    retained = [finding for finding in review.scenarios if finding.verdict == Verdict.RETAINED]
    exposed_by: dict[str, list[Finding]] = {}
    for event in retained:
        for tank_id in event.exposes if event.reach == "on_site" else ():
            exposed_by.setdefault(tank_id, []).append(event)
    hosts: dict[Finding, list[str]] = {}
    for tank in review.site.tanks:
        for scenario in review.open_scenarios_at(tank):
            hosts.setdefault(scenario, []).append(tank.id)
    leaving = (finding for finding in retained if finding.reach != "on_site")
    queue = deque(sorted(leaving, key=lambda finding: -finding.overshoot_m))
    while queue:
        event = queue.popleft()
        for tank_id in hosts.get(event, ()):
            for earlier in exposed_by.pop(tank_id, ()):
                if not earlier.chain:
                    earlier.chain = (event, *event.chain)
                    queue.append(earlier)
