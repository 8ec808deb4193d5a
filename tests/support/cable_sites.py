"""Random sites with obstacles, and simple networks on them, for the tests of cables."""

import numpy as np
from shapely.affinity import rotate
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union

ORIGIN = np.array([500_000.0, 5_700_000.0])
"""Real coordinates are large, which is where rounding shows."""


def star(rng, vertices, radius, centre=ORIGIN, roughness=0.5):
    angles = (np.arange(vertices) + rng.uniform(0, 0.8, vertices)) * 2 * np.pi / vertices
    radii = radius * rng.uniform(1 - roughness, 1, vertices)
    return Polygon(centre + radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]))


def random_obstacles(rng, count):
    shapes = []
    for centre in ORIGIN + rng.uniform(-2000, 2000, (count, 2)):
        size = rng.uniform(100, 700)
        bar = rotate(box(*(centre - [size, 40]), *(centre + np.array([size, 40]))), rng.uniform(0, 180))
        shapes.append([star(rng, 5, size, centre), Point(centre).buffer(size / 2, 4), bar][rng.integers(3)])
    return unary_union(shapes)


def random_points(rng, free, count, on_border=0):
    """Points 150 m apart in a shape, the last of them on its border, at corners and between them."""
    points = []
    while len(points) < count:
        point = rng.uniform(free.bounds[:2], free.bounds[2:])
        if len(points) >= count - on_border:
            border = free.boundary
            ring = border.geoms[rng.integers(len(border.geoms))] if hasattr(border, "geoms") else border
            between = ring.interpolate(rng.uniform(), normalized=True).coords[0]
            point = np.array(between if rng.integers(2) else list(ring.coords)[rng.integers(len(ring.coords))])
        elif not free.contains(Point(point)):
            continue
        if all(np.hypot(*(point - other)) > 150 for other in points):
            points.append(point)
    return np.array(points)


def spanning_links(costs):
    """A least spanning tree, towards node 0, of the nodes that it can reach."""
    joined, links = [0], []
    while True:
        rest = [node for node in range(len(costs)) if node not in joined]
        block = costs[np.ix_(rest, joined)]
        if not np.isfinite(block).any():
            return np.array(links, dtype=int).reshape(-1, 2)
        row, column = np.unravel_index(block.argmin(), block.shape)
        links.append((rest[row], joined[column]))
        joined.append(rest[row])


def with_feeders(links, rng, count):
    """The same tree with some links replaced by feeders to node 0, and the rows of all feeders."""
    links = links.copy()
    links[rng.permutation(len(links))[:count], 1] = 0
    return links, np.flatnonzero(links[:, 1] == 0)
