import numpy as np
import pytest
from scipy.spatial import cKDTree
from shapely.geometry import MultiPolygon, Point, Polygon, box
from sites import OUTLINE, Log

from windgrove.solver.site.grid import grid_and_boundary, usual_spacing


def test_corners_sides_and_interior_are_covered():
    points = grid_and_boundary(OUTLINE, 200.0, Log())
    tree = cKDTree(points)
    assert tree.query(np.array(OUTLINE.exterior.coords))[0].max() == 0
    along = [OUTLINE.exterior.interpolate(share, normalized=True).coords[0] for share in np.linspace(0, 1, 300)]
    assert tree.query(along)[0].max() < 110
    assert all(OUTLINE.distance(Point(point)) < 1e-6 for point in points)
    assert len(points) == pytest.approx(OUTLINE.area / 200**2 + OUTLINE.length / 200, rel=0.1)


def test_the_way_a_ring_is_drawn_does_not_matter():
    corners = OUTLINE.exterior.coords[:-1]
    redrawn = Polygon((corners[2:] + corners[:2])[::-1])
    np.testing.assert_allclose(grid_and_boundary(redrawn, 200.0, Log()), grid_and_boundary(OUTLINE, 200.0, Log()))


def test_a_pocket_or_strip_between_grid_lines_gets_candidates():
    pocket, strip = box(110, 110, 130, 130), box(1010, 0, 1020, 3000)
    points = grid_and_boundary(MultiPolygon([pocket, strip]), 500.0, Log())
    assert (points[:, 0] < 200).sum() == 1 and (points[:, 0] > 1000).sum() == 7


def test_the_usual_spacing_fits_the_least_distance_between_turbines():
    assert usual_spacing(182e6, 240.0, 1200.0) == 400
    assert usual_spacing(1e6, 240.0, 1200.0) == 80
    assert usual_spacing(2000e6, 240.0, 1200.0) == 600
