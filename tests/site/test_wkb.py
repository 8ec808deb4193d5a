import struct

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import wkb as shapely_wkb
from shapely import wkt

from windgrove.solver.site.wkb import LINE, POINT, POLYGON, decode, encode

MIXED = (
    "GEOMETRYCOLLECTION Z (POINT Z (1 2 9), MULTILINESTRING Z ((0 0 9, 3 4 9)), "
    "MULTIPOLYGON Z (((0 0 9, 9 0 9, 9 9 9, 0 0 9), (5 1 9, 8 1 9, 8 4 9, 5 1 9))))"
)


@pytest.mark.parametrize("options", [{}, {"big_endian": True}, {"srid": 4326}])
def test_reads_what_geos_writes(options):
    parts = decode(shapely_wkb.dumps(wkt.loads(MIXED), **options))
    assert [(kind, [ring.tolist() for ring in rings]) for kind, rings in parts] == [
        (POINT, [[[1, 2]]]),
        (LINE, [[[0, 0], [3, 4]]]),
        (POLYGON, [[[0, 0], [9, 0], [9, 9], [0, 0]], [[5, 1], [8, 1], [8, 4], [5, 1]]]),
    ]


@pytest.mark.parametrize(("code", "extra"), [(1002, 1), (2002, 1), (3002, 2), (0x40000002, 1), (0xC0000002, 2)])
def test_z_and_m_are_dropped(code, extra):
    numbers = [1, 2, *[7] * extra, 3, 4, *[7] * extra]
    ((_, (line,)),) = decode(struct.pack(f"<BII{len(numbers)}d", 1, code, 2, *numbers))
    assert line.tolist() == [[1, 2], [3, 4]]


def test_empty_geometries_have_no_parts():
    assert decode(encode(POINT, [np.full(2, np.nan)])) == decode(encode(POLYGON, [])) == []


def test_geos_reads_what_is_written():
    ring = np.array([(0, 0), (2, 0), (2, 3), (0, 0)])
    assert shapely_wkb.loads(encode(POLYGON, [ring])).area == 3
    assert shapely_wkb.loads(encode(LINE, [ring[:3]])).length == 5
    assert shapely_wkb.loads(encode(POINT, [ring[2]])).coords[0] == (2, 3)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.integers(0, 280), st.binary(max_size=4), st.integers(1, 300))
def test_damaged_bytes_are_read_or_refused(at, noise, length):
    sound = wkt.loads(MIXED).wkb
    try:
        parts = decode((sound[:at] + noise + sound[at + len(noise) :])[:length])
    except ValueError:
        return
    assert all(ring.shape[1] == 2 and len(ring) for _, rings in parts for ring in rings)
