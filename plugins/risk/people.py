"""Who is outside the fence, and how many of them each zone covers."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from checker import ZONES, Finding, Neighbour, Review, Text
from checker.physics.constants import Array

PERSONS_PER_HECTARE = {"fields": 0.01, "quiet_land": 0.1, "busy_land": 10.0}
PERSONS_PER_DWELLING = 2.5
PERSONS_PER_KM_AND_VEHICLE = 0.4 / 100
RESIDENTS_INDOORS = 0.93  # by day, the more exposed case
_SAMPLE_STEP_M = 5.0
_MOST_SAMPLES = 2500
_ARC_SEGMENTS = 16


class Group(NamedTuple):
    neighbour: Neighbour
    shape: Any  # its part outside the fence
    persons: float
    counted_by: str  # key of the wording
    basis: str

    @property
    def name(self) -> str:
        row = self.neighbour.row
        return self.neighbour.name or (f"{row.sheet} {row.line_name}" if row else "")


class Crowd(NamedTuple):
    """The groups as weighted points, sorted by x."""

    x_m: Array
    y_m: Array
    persons: Array
    staying: Array  # share still there after an evacuation
    indoors: Array
    presence: Array


def read_groups(review: Review) -> tuple[list[Group], bool]:
    """The groups, and whether they are all that the sheet lists."""
    groups, complete = [], "Surroundings" not in review.site.unreadable
    for neighbour in review.site.surroundings:
        shape = neighbour.footprint.core
        count = (
            None
            if shape is None or neighbour.invalid - {"kind", "presence", "indoor_fraction", "persons_after_evacuation"}
            else _count(neighbour, shape)
        )
        if count is None:
            complete = False
            if not neighbour.invalid:
                review.problem(
                    "error",
                    neighbour,
                    "x_m" if shape is None else "persons",
                    Text("risk.no_place" if shape is None else "risk.no_count"),
                )
            continue
        outside = shape.difference(review.site.fence) if review.site.fence and _size(shape) else shape
        if outside.is_empty or (review.site.fence and not _size(shape) and review.site.fence.contains(shape)):
            review.problem("warning", neighbour, "name", Text("risk.inside_fence"))
            continue
        persons, counted_by, basis = count
        if _size(shape) and counted_by in ("road", "land"):  # a headcount stays whole, on the part outside
            persons *= _size(outside) / _size(shape)
        groups.append(Group(neighbour, outside, persons, counted_by, basis))
    return groups, complete


def _size(shape: Any) -> float:
    return shape.area or shape.length


def _count(neighbour: Neighbour, shape: Any) -> tuple[float, str, str] | None:
    if neighbour.persons is not None:
        return neighbour.persons, "typed", "study"
    if neighbour.dwellings is not None:
        return PERSONS_PER_DWELLING * neighbour.dwellings, "dwellings", "unconfirmed"
    if neighbour.kind == "dwelling" and not _size(shape):
        return PERSONS_PER_DWELLING, "dwellings", "unconfirmed"
    if neighbour.vehicles_per_day is not None and shape.length and not shape.area:
        return PERSONS_PER_KM_AND_VEHICLE * neighbour.vehicles_per_day * shape.length / 1e3, "road", "unconfirmed"
    if neighbour.kind in PERSONS_PER_HECTARE and shape.area:
        return PERSONS_PER_HECTARE[neighbour.kind] * shape.area / 1e4, "land", "published"
    return None


def count_exposed(findings: Sequence[Finding], groups: Sequence[Group]) -> Array:
    """Persons by (finding, zone, group). Of a scenario's effects, the one that covers more of a group counts."""
    persons = np.zeros((len(findings), len(ZONES), len(groups)))
    zones = [
        (number, index, *finding.equipment.footprint.around(effect.origin, effect.distance_m(zone)))
        for number, finding in enumerate(findings)
        for effect in finding.effects.values()
        for index, zone in enumerate(ZONES)
        if effect.distance_m(zone) and effect.overshoot_m(zone) != 0
    ]
    if not zones or not groups:
        return persons
    numbers, indices, cores, radii_m = (np.array(column) for column in zip(*zones, strict=True))
    shapes = np.array([group.shape for group in groups], object)
    zone, group = shapely.STRtree(shapes).query(cores, "dwithin", radii_m)
    share, sizes = np.ones(len(zone)), np.array([_size(shape) for shape in shapes])
    spread = np.flatnonzero(sizes[group] > 0)
    needed, which = np.unique(zone[spread], return_inverse=True)
    # Drawn round the true circle, not inside it.
    discs = shapely.buffer(
        cores[needed], radii_m[needed] / math.cos(math.pi / 4 / _ARC_SEGMENTS), quad_segs=_ARC_SEGMENTS
    )
    shapely.prepare(discs)
    cut = ~shapely.covers(discs[which], shapes[group[spread]])
    parts, owners = shapely.intersection(discs[which[cut]], shapes[group[spread[cut]]]), group[spread[cut]]
    share[spread[cut]] = (
        np.where(shapely.area(shapes[owners]) > 0, shapely.area(parts), shapely.length(parts)) / sizes[owners]
    )
    np.maximum.at(persons, (numbers[zone], indices[zone], group), share * np.array([g.persons for g in groups])[group])
    return persons


def crowd_of(groups: Sequence[Group]) -> Crowd:
    blocks = [np.zeros((0, 6))]
    for group in groups:
        neighbour, points = group.neighbour, _samples(group.shape)
        after, indoors = neighbour.persons_after_evacuation, neighbour.indoor_fraction
        figures = (
            group.persons / len(points),
            1.0 if after is None or not group.persons else min(1.0, after / group.persons),
            (RESIDENTS_INDOORS if neighbour.kind == "dwelling" else 0.0) if indoors is None else indoors,
            1.0 if neighbour.presence is None else neighbour.presence,
        )
        blocks.append(np.hstack([points, np.tile(figures, (len(points), 1))]))
    table = np.vstack(blocks)
    return Crowd(*np.ascontiguousarray(table[table[:, 0].argsort(kind="stable")].T))


def _samples(shape: Any) -> Array:
    """Evenly spread points."""
    points = np.zeros((0, 2))
    if shape.area:
        west, south, east, north = shape.bounds
        box_m2 = (east - west) * (north - south)
        step_m = max(_SAMPLE_STEP_M, math.sqrt(max(shape.area, box_m2 / 50) / _MOST_SAMPLES))
        x_m, y_m = np.meshgrid(_middles(west, east, step_m), _middles(south, north, step_m))
        points = np.column_stack([x_m.ravel(), y_m.ravel()])[shapely.contains_xy(shape, x_m, y_m).ravel()]
    elif shape.length:
        along_m = _middles(0, shape.length, max(_SAMPLE_STEP_M, shape.length / _MOST_SAMPLES))
        points = shapely.get_coordinates(shapely.line_interpolate_point(shape, along_m))
    return points if len(points) else shapely.get_coordinates(shape.representative_point())


def _middles(start: float, end: float, step: float) -> Array:
    count = max(1, math.ceil((end - start) / step))
    return start + (np.arange(count) + 0.5) * (end - start) / count
