"""Individual risk: the yearly chance of death of someone who is always at one place, outdoors."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import contourpy
import numpy as np
import shapely

from checker import Site
from checker.physics.constants import Array

from .trees import Source, Tree

_FENCE_POINTS = 1000
_BISECTIONS = 6


class FenceRisk(NamedTuple):
    per_year: float
    point_m: Array | None  # None when no position is known
    shares: dict[Source, float]


def window(bounds_m: Sequence[float] | None, x_m: Array, y_m: Array) -> Any:
    """The indices of the points inside a box. `x_m` must be sorted."""
    if bounds_m is None:
        return np.zeros(0, int)
    west, south, east, north = bounds_m
    first, last = x_m.searchsorted(west), x_m.searchsorted(east, "right")
    strip_m = y_m[first:last]
    return np.flatnonzero((strip_m >= south) & (strip_m <= north)) + first


def risk_at(trees: Sequence[Tree], points_m: Array, *, tabulated: bool = False) -> Array:
    """From the scenarios whose position is known."""
    order = points_m[:, 0].argsort(kind="stable")
    x_m, y_m = np.ascontiguousarray(points_m[order].T)
    total = np.zeros(len(order))
    for tree in trees:
        near = window(tree.bounds_m, x_m, y_m)
        if near.size:
            near_m = x_m[near], y_m[near]
            total[near] += tree.risk([_lethality_at(source, *near_m, tabulated) for source in tree.sources])
    return total[order.argsort()]


def _lethality_at(source: Source, x_m: Array, y_m: Array, tabulated: bool = False) -> Array:
    share = np.zeros(len(x_m))
    near = window(source.bounds_m, x_m, y_m)
    if near.size:
        lethality = source.tabulated_lethality if tabulated else source.lethality
        share[near] = lethality(source.distances_m(x_m[near], y_m[near]))
    return share


class FenceLine:
    """A scenario that cannot be placed against the outline is counted at its own fence distance, all at one point."""

    def __init__(self, site: Site, trees: Sequence[Tree]) -> None:
        self.site, self.all_trees = site, trees
        self.reaching = [tree for tree in trees if any(source.reaches_fence for source in tree.sources)]
        self.placed = [tree for tree in self.reaching if all(map(self._on_outline, tree.sources))]
        placed = set(self.placed)
        self.loose = [tree for tree in self.reaching if tree not in placed]

    def _on_outline(self, source: Source) -> bool:
        core, typed_m = source.footprint.core, source.finding.equipment.fence_distance_m
        if core is None or self.site.fence is None:
            return False
        return (
            typed_m is None or typed_m >= core.distance(self.site.fence.exterior) - (source.footprint.outer_m or 0) - 1
        )

    def highest(self) -> FenceRisk:
        point_m, lethalities = None, {}
        if self.placed:
            line = self.site.fence.exterior
            cores = [source.footprint.core for tree in self.placed for source in tree.sources]
            nearest_m = shapely.get_coordinates(shapely.shortest_line(line, cores))[::2]
            regular_m = shapely.get_coordinates(line.segmentize(line.length / _FENCE_POINTS))
            points_m = np.unique(np.vstack([nearest_m, regular_m]), axis=0)
            point_m = points_m[risk_at(self.placed, points_m).argmax()]
            x_m, y_m = point_m[:, None]
            lethalities = {tree: [_lethality_at(source, x_m, y_m) for source in tree.sources] for tree in self.placed}
        lethalities |= {tree: _past_fence(tree, np.zeros(1)) for tree in self.loose}
        shares: dict[Source, float] = {}
        for tree, parts in lethalities.items():
            shares |= split(tree, float(tree.risk(parts)[0]), [float(part[0]) for part in parts])
        return FenceRisk(sum(shares.values()), point_m, shares)

    def profile(self, highest: FenceRisk) -> tuple[Source, Array, Array, float] | None:
        """(origin, distances, risk, fence distance), from the main contributor through the worst point of the fence."""
        sources = [source for tree in self.all_trees for source in tree.sources if source.models[0].fence_m is not None]
        if not sources:
            return None
        origin = max(sources, key=lambda s: (highest.shares.get(s, 0.0), max(s.ranges_m) - (s.models[0].fence_m or 0)))
        mapped = self._on_outline(origin)
        if mapped:
            centre_m = np.array(origin.centre_m)
            nearest = shapely.shortest_line(self.site.fence.exterior, shapely.Point(centre_m))
            toward_m = (shapely.get_coordinates(nearest)[0] if highest.point_m is None else highest.point_m) - centre_m
            fence_m = max(math.hypot(*toward_m), 1e-3)
        else:
            fence_m = (origin.models[0].fence_m or 0) + origin.footprint.inner_m * (
                origin.models[0].hazard.ORIGIN == "edge"
            )
        distance_m = np.union1d(
            np.linspace(0, 1.15 * max(fence_m, *(max(s.ranges_m) for s in sources)), 150), [fence_m]
        )
        on_map = [tree for tree in self.all_trees if mapped and all(map(self._on_outline, tree.sources))]
        risk = (
            risk_at(on_map, centre_m + distance_m[:, None] * toward_m / fence_m)
            if mapped
            else np.zeros(len(distance_m))
        )
        done = set(on_map)
        for tree in self.all_trees:
            if tree not in done:
                risk += tree.risk(_past_fence(tree, distance_m - fence_m))
        return origin, distance_m, risk, fence_m


def _past_fence(tree: Tree, offset_m: Array) -> list[Array]:
    return [source.lethality(source.beyond_fence_m(offset_m)) for source in tree.sources]


def split(tree: Tree, total: float, alone: Sequence[float]) -> dict[Source, float]:
    """Share a tree's total among its scenarios, in proportion to what each would do alone."""
    weights = [source.per_year * value for source, value in zip(tree.sources, alone, strict=True)]
    return {
        source: total * weight / sum(weights) for source, weight in zip(tree.sources, weights, strict=True) if weight
    }


def contours(trees: Sequence[Tree], levels: Sequence[float], cells: int) -> Iterator[tuple[float, Any]]:
    """The grid only finds each line: its points are then moved onto the true level, by bisection."""
    trees = [tree for tree in trees if tree.bounds_m]
    if not trees:
        return
    outer_m = np.array([tree.bounds_m for tree in trees])
    inner_m = shapely.bounds([source.footprint.core for tree in trees for source in tree.sources if source.bounds_m])
    x_m, y_m = (_axis(outer_m[:, [i, i + 2]], inner_m[:, [i, i + 2]], cells) for i in (0, 1))
    grid_m = np.stack(np.meshgrid(x_m, y_m), axis=-1)
    risk = risk_at(trees, grid_m.reshape(-1, 2), tabulated=True).reshape(grid_m.shape[:2])
    # Traced on indices and on a yes-or-no field, each point is the middle of the grid edge that the line crosses.
    lines: list[tuple[float, Any]] = [
        (level, line)
        for level in levels
        for line in contourpy.contour_generator(z=(risk >= level).astype(float), line_type="Separate").lines(0.5)
    ]
    if not lines:
        return
    middles = np.vstack([line for _, line in lines])
    level_of = np.concatenate([np.full(len(line), level) for level, line in lines])
    (i, j), (k, m) = np.floor(middles + 1e-6).astype(int).T, np.ceil(middles - 1e-6).astype(int).T
    first_inside = (risk[j, i] >= level_of)[:, None]
    inside_m, outside_m = (
        np.where(first_inside, grid_m[j, i], grid_m[m, k]),
        np.where(first_inside, grid_m[m, k], grid_m[j, i]),
    )
    for _ in range(_BISECTIONS):
        middle_m = (inside_m + outside_m) / 2
        reached = (risk_at(trees, middle_m, tabulated=True) >= level_of)[:, None]
        inside_m, outside_m = np.where(reached, middle_m, inside_m), np.where(reached, outside_m, middle_m)
    pieces = np.split(outside_m, np.cumsum([len(line) for _, line in lines])[:-1])
    for level in levels:
        if own := [piece for piece, (its_level, _) in zip(pieces, lines, strict=True) if its_level == level]:
            yield level, shapely.MultiLineString(own)


def _axis(outer_m: Array, inner_m: Array, cells: int) -> Array:
    """Finer over the equipment, where the small contours are."""
    low_m, high_m = outer_m.min() - 1, outer_m.max() + 1
    fine_m = np.linspace(max(low_m, inner_m.min() - 100), min(high_m, inner_m.max() + 100), cells + 1)
    coarse_m = np.linspace(low_m, high_m, cells + 1)
    return np.union1d(fine_m, coarse_m[(coarse_m < fine_m[0]) | (coarse_m > fine_m[-1])])
