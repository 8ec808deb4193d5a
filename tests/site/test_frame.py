import numpy as np
import pytest
from pyproj import CRS, Geod, Transformer
from shapely.geometry import MultiPoint

from windgrove.solver.layers import Layer
from windgrove.solver.site.crs import transform
from windgrove.solver.site.frame import frame_for

EARTH = Geod(ellps="WGS84")


def ring_round(longitude, latitude, radius=8000):
    """A centre, then places to its north, east, south and west."""
    x, y, _ = EARTH.fwd([longitude] * 4, [latitude] * 4, [0, 90, 180, 270], [radius] * 4)
    return np.array([(longitude, latitude), *zip(x, y)])


def frame_of(places, crs):
    points = zip(*Transformer.from_crs(4326, crs, always_xy=True).transform(*places.T))
    return frame_for(Layer("site", crs, [MultiPoint(list(points)).wkb]), "AREA")


@pytest.mark.parametrize(
    ("place", "crs", "working"),
    [
        ((3, 51.7), "EPSG:25831", "EPSG:25831"),
        ((5.8, 51.7), "EPSG:32631", "EPSG:32631"),
        ((-3, 55), "EPSG:27700", "EPSG:27700"),
        ((9, 52), "EPSG:31467", "EPSG:31467"),  # Its axes are north, east.
        ((5, 52), "EPSG:7415", "EPSG:7415"),  # With heights.
        ((3, 51.7), "EPSG:4326", "EPSG:32631"),
        ((3, 51.7), "EPSG:3857", "EPSG:32631"),
        ((14, 55), "EPSG:32631", "EPSG:32633"),  # Two zones from home.
        ((-9, 39), "EPSG:3035", "EPSG:32629"),  # Equal in area, but not in length.
        ((-73, 40.8), "EPSG:2263", "EPSG:32618"),  # US feet.
        ((147, -38.5), "EPSG:4326", "EPSG:32755"),
        ((25, -33), "EPSG:2051", "EPSG:2051"),  # Its axes point west and south.
        ((179.99, -17), "EPSG:4326", "EPSG:32760"),
        ((-179.99, -17), "EPSG:3857", "EPSG:32701"),
    ],
)
def test_the_working_crs_is_true_to_scale_and_knows_north(place, crs, working):
    places = ring_round(*place)
    frame = frame_of(places, crs)
    assert (frame.crs, frame.output_crs) == (working, crs)
    points = transform(places, "EPSG:4326", frame.crs)
    offsets = points[1:] - points[0]
    assert np.hypot(*offsets.T) == pytest.approx(8000, rel=0.0011)
    assert (np.degrees(np.arctan2(*offsets.T)) - frame.north - (0, 90, 180, 270) + 180) % 360 == pytest.approx(
        180, abs=0.02
    )


def test_a_site_too_wide_for_its_zone_gets_a_crs_of_its_own():
    places = ring_round(5.9, 1, radius=150_000)
    frame = frame_of(places, "EPSG:4326")
    assert CRS(frame.crs).to_epsg() is None
    points = transform(places, "EPSG:4326", frame.crs)
    assert np.hypot(*(points[1:] - points[0]).T) == pytest.approx(150_000, rel=2e-4)


def test_results_stay_in_the_longitudes_of_the_layer():
    frame = frame_for(Layer("site", "EPSG:4326", [MultiPoint([(179.9, -17), (180.1, -17.1)]).wkb]), "AREA")
    points = transform(np.array([(179.95, -17), (-179.95, -17)]), "EPSG:4326", frame.crs)
    assert frame.to_output(points)[:, 0] == pytest.approx([179.95, 180.05])


def test_a_cable_across_the_180th_meridian_does_not_circle_the_earth():
    frame = frame_of(ring_round(179.99, -17), "EPSG:4326")
    points = transform(np.array([(179.99, -17), (-179.99, -17)]), "EPSG:4326", frame.crs)
    assert frame.line_to_output(points)[:, 0] == pytest.approx([179.99, 180.01])
