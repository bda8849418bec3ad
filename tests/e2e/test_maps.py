"""The formats that maps come in, as people really save them."""

import io
import json
import math
import struct
import zlib

import pytest
from PIL import Image
from scenes import OVER_THE_PILLAR, PILLAR, ROS_YAML, TRIP, form, pgm, pillar_greys, rectangle

GREYS = pillar_greys()
FLAT = [grey for row in GREYS for grey in row]
WKT = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0),\n(4 3, 6 3, 6 6, 4 6, 4 3))\n"
MOVINGAI = "type octile\nheight 10\nwidth 10\nmap\n" + "..........\n" * 3 + "....@T....\n" * 3 + "..........\n" * 4
BUILDING = """
reference_level_name: ground
levels:
  attic:  # drawn at half the scale, and a quarter turn round
    fiducials: [[0, 0, a], [0, 50, b]]
    floors: [{vertices: [0, 1, 2, 3]}]
    vertices: [[0, 0, 0, ""], [0, 50, 0, ""], [50, 50, 0, ""], [50, 0, 0, ""], [25, 5, 0, 7]]
  ground:
    fiducials: [[0, 0, a], [100, 0, b]]
    floors: [{vertices: [0, 1, 2, 3]}, {vertices: [1, 4, 5, 2]}]
    holes: [{vertices: [6, 7, 10, 9]}]
    measurements: [[0, 4, {distance: [3, 10]}]]
    Walls: [[9, 10, {}]]
    vertices: [[0, 0, 0, ""], [50, 0, 0, ""], [50, -100, 0, ""], [0, -100, 0, ""], [100, 0, 0, ""], [100, -100, 0, ""],
               [40, -30, 0, ""], [60, -30, 0, ""], [0, 0, 0, ""], [40.5, -59.5, 0, ""], [59.5, -59.5, 0, ""],
               [10, -50, 0, dock], [20, -20, 0, dock]]
"""


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def grid(data, yaw=0):
    turn = {"x": 0, "y": 0, "z": math.sin(yaw / 2), "w": math.cos(yaw / 2)}
    origin = {"position": {"x": 0, "y": 0, "z": 0}, "orientation": turn}
    return {"info": {"resolution": 0.5, "width": 20, "height": 20, "origin": origin}, "data": data}


GRID = grid([25 if grey else 26 for row in reversed(GREYS) for grey in row])
GEOJSON = collection(
    feature("Polygon", [rectangle(0, 0, 10, 10)], ROLE="Boundary"),
    feature("MultiPolygon", [[rectangle(4, 3, 6, 6)]], name="pillar"),
    feature("LineString", [[1, 9], [3, 9]], thickness=0.2),
    feature("Point", [1, 5, 12], name="dock"),
)
TEXTS = {
    "json": ("// a room\n" + json.dumps(PILLAR, indent=1) + " /* the end */", ""),
    "wkt": (WKT, ""),
    "movingai": (MOVINGAI, ""),
    "geojson": (json.dumps(GEOJSON, indent=1), ""),
    "occupancy_grid": (json.dumps({"op": "publish", "msg": GRID}, indent=1), ""),
    "rmf": (BUILDING, "&level=ground"),
}
SAVES = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: (text + "\n\n").replace("\n", "\r\n").encode(),
}


def assert_is_pillar(scene):
    assert scene.path({}, *TRIP)["length"] == pytest.approx(OVER_THE_PILLAR)


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("name", TEXTS)
def test_one_scene_in_every_format_and_encoding(cairn, name, save):
    text, options = TEXTS[name]
    assert_is_pillar(cairn.scene(SAVES[save](text), "?" + options))
    assert_is_pillar(cairn.scene(SAVES[save](text), f"?format={name}{options}"))


def saved(mode, kind):
    file = io.BytesIO()
    Image.frombytes("L", (20, 20), bytes(FLAT)).convert(mode, dither=Image.NONE).save(file, kind)
    return file.getvalue()


def interlaced_png():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
    rows = b"".join(b"\0" + bytes(row[x::dx]) for x, y, dx, dy in passes for row in GREYS[y::dy])
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 20, 20, 8, 0, 0, 0, 1))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def run_length_bmp():
    rows = b"".join(bytes([7, row[0], 0, 5, *row[7:12], 0, 8, row[19], 0, 0]) for row in reversed(GREYS))
    head = bytearray(saved("L", "BMP")[: 54 + 1024])
    head[30] = 1
    return bytes(head) + rows + b"\0\1"


IMAGES = {
    **{f"png-{mode}": saved(mode, "PNG") for mode in ("1", "L", "LA", "P", "RGB", "RGBA")},
    **{f"bmp-{mode}": saved(mode, "BMP") for mode in ("1", "L", "RGB")},
    "png-interlaced": interlaced_png(),
    "bmp-runs": run_length_bmp(),
    "ppm": saved("RGB", "PPM"),
    "pgm-windows": b"P5\r\n# saved by hand\r\n20 20\r\n255\r\n" + bytes(FLAT),
    "pgm-plain": ("P2 20 20 15\n" + " ".join(str(grey // 17) for grey in FLAT)).encode("utf-8-sig"),
    "pgm-16-bit": b"P5 20 20 65535\n" + b"".join(bytes([grey, grey]) for grey in FLAT),
}


@pytest.mark.parametrize("name", IMAGES)
def test_a_ros_map_with_any_image(cairn, name):
    scene = cairn.scene(form(image=IMAGES[name], yaml=ROS_YAML))
    assert scene.summary["cells"] == {"free": 376, "occupied": 24, "unknown": 0}
    assert_is_pillar(scene)
    cairn.call("PUT", "/v1/scenes/cut", form(yaml=ROS_YAML, image=IMAGES[name][:-40])).problem(400, "malformed")


@pytest.mark.parametrize(
    "old, new, cells",
    [
        ("", "", (2, 4, 1)),
        ("0.196", "0.2", (3, 4, 0)),
        ("negate: 0", "Negate: yes", (3, 3, 1)),
        ("negate: 0", "mode: scale", (2, 5, 0)),
        ("negate: 0", "mode: RAW", (2, 2, 3)),
    ],
)
def test_the_pixel_rule(cairn, old, new, cells):
    image = pgm([[0, 19, 20, 89, 205, 206, 255]])
    summary = cairn.scene(form(yaml=ROS_YAML.replace(old, new), image=image)).summary
    assert tuple(summary["cells"].values()) == cells
    assert any("205" in warning for warning in summary["warnings"]) == (new == "0.2")


def test_what_is_not_opaque_is_unknown_and_can_be_opened(cairn):
    file = io.BytesIO()
    Image.frombytes("LA", (20, 20), bytes(part for grey in FLAT for part in (254, 255 if grey else 254))).save(
        file, "PNG"
    )
    body = form(yaml=ROS_YAML, image=file.getvalue())
    assert_is_pillar(cairn.scene(body))
    opened = cairn.scene(body, "?unknown=free")
    assert opened.summary["cells"]["unknown"] == 24 and opened.path({}, *TRIP)["length"] == 8


def test_a_grids_origin_is_a_pose(cairn):
    turned = form(yaml=ROS_YAML.replace("[0, 0, 0]", f"[0, 0, {math.pi / 2}]"), image=pgm(GREYS))
    for body in turned, grid(GRID["data"], math.pi / 2):
        assert cairn.scene(body).path({}, [-5, 1], [-5, 9])["length"] == pytest.approx(OVER_THE_PILLAR)


def test_simplify_takes_the_steps_out_of_a_slope_and_frees_nothing(cairn):
    body = form(yaml=ROS_YAML, image=pgm([[0 if x <= y else 254 for x in range(20)] for y in range(20)]))
    exact, smooth = cairn.scene(body), cairn.scene(body, "?simplify=0.4")
    assert smooth.summary["vertices"] < exact.summary["vertices"] / 3
    exact.path({}, [5.1, 5.1], [9, 9])
    smooth.ask({}, [5.1, 5.1], [9, 9]).problem(422, "start_blocked")
    smooth.path({}, [5.26, 5.26], [9, 9])


def test_free_space_in_several_pieces(cairn):
    pieces = "((0 0, 9 0, 9 9, 0 9), (2 2, 7 2, 7 7, 2 7)), ((3 3, 6 3, 6 6, 3 6)), ((20 0, 25 0, 25 5, 20 0))"
    scene = cairn.scene(f"multipolygon({pieces})".encode())
    assert scene.path({}, [4, 4], [5, 4])["length"] == scene.path({}, [23, 1], [24, 1])["length"] == 1
    assert {scene.ask({}, [1, 1], goal).ok()["status"] for goal in ([4, 4], [24, 1])} == {"no_path"}
    assert scene.ask({}, [1, 1], [15, 1]).problem(422, "goal_blocked")["obstacle"] == "boundary"
    scene.ask({}, [1, 1], [2.5, 4]).problem(422, "goal_blocked")


def test_places_come_from_named_points_and_levels_align_by_fiducials(cairn):
    assert cairn.scene(GEOJSON).call("GET").ok()["places"] == {"dock": [1, 5]}
    for level, name in ("ground", "dock"), ("attic", "7"):
        places = cairn.scene(BUILDING.encode(), f"?level={level}").call("GET").ok()["places"]
        assert places == {name: pytest.approx([1, 5])}


@pytest.mark.parametrize("turn", range(1, 21))
def test_floors_that_meet_in_a_t_are_joined_at_any_angle(cairn, turn):
    def turned(x, y):
        return [x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)]

    rings = [
        ", ".join("%r %r" % tuple(turned(*p)) for p in ring)
        for ring in (rectangle(0, 0, 10, 10), rectangle(10, 3, 20, 7))
    ]
    scene = cairn.scene(f"MULTIPOLYGON ((({rings[0]})), (({rings[1]})))".encode())
    assert scene.path({"radius": 0.3}, turned(5, 5), turned(15, 5))["length"] == pytest.approx(10)


def test_what_may_have_been_misread_gets_a_warning(cairn):
    in_feet = {**GEOJSON, "crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::2263"}}}
    for body, word in (in_feet, "feet"), (form(yaml=ROS_YAML + "negated: 1", image=pgm(GREYS)), "negated"):
        [warning] = cairn.scene(body).summary["warnings"]
        assert word in warning
    fence = feature("Polygon", [rectangle(1, 1, 2, 2)], role="boundary fence")
    assert cairn.scene(collection(*GEOJSON["features"], fence)).summary["obstacles"] == 3


DEGREES = feature("Polygon", [rectangle(8.541, 47.376, 8.542, 47.377)], role="boundary")


@pytest.mark.parametrize(
    "body, status, cause",
    [
        (collection(DEGREES, feature("Point", [0, 0], name="stray")), 422, "degrees"),
        (collection({"type": "Feature", "Geometry": {}}), 422, "geometry"),
        (collection(feature("LineString", [[0, 0], [5, 5]])), 422, "thickness"),
        (BUILDING, 422, "attic, ground"),
        (WKT.replace("6 3", "6,5 3"), 400, "line 2, column 8"),
        (WKT + WKT, 400, "one geometry"),
        (MOVINGAI.replace("\n", ""), 400, "--data-binary"),
        (MOVINGAI.replace("@", "x"), 400, "line 8, column 5"),
        (MOVINGAI + "..........", 400, "more rows"),
        (grid([0] * 399), 422, "399"),
        (ROS_YAML, 422, "two parts"),
        (form(yaml=ROS_YAML.replace("0.5", "0,5"), image=pgm(GREYS)), 422, "decimal mark"),
        (form(yaml=ROS_YAML + "negate: 1", image=pgm(GREYS)), 400, "twice"),
        (form(yaml=ROS_YAML, image=b"P5 30000 30000 255 "), 413, "400 million"),
        (form(yaml=ROS_YAML, image=pgm(GREYS))[:-20], 400, "cut short"),
        ('{"boundary": [], "é": 1}'.encode("latin-1"), 400, "UTF-8"),
        (b"\xff\xfe{\0\0\xd8", 400, "UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_ambiguous_or_broken_is_refused_with_its_cause(cairn, body, status, cause):
    reply = cairn.call("PUT", "/v1/scenes/refused", body.encode() if isinstance(body, str) else body)
    reply.problem(status, {400: "malformed", 413: "too_large", 422: "invalid"}[status], cause)


def test_units_overrule_the_look_of_degrees(cairn):
    assert cairn.scene(DEGREES, "?units=m").summary["extent"]["min"] == [8.541, 47.376]
