"""Paths as GeoJSON, SVG, ROS messages and VDA 5050 orders."""

import math
from xml.etree import ElementTree

import pytest
from scenes import LIMITS, PILLAR, TRIP, block, cart, room


def test_geojson_is_a_line_with_the_usual_reply_as_its_properties(cairn):
    scene = cairn.scene(PILLAR)
    feature = scene.ask({}, *TRIP, "?format=geojson").ok()
    assert feature["geometry"] == {"type": "LineString", "coordinates": feature["properties"]["path"]}
    assert scene.ask({}, [1, 1], [1, 1], "?format=geojson").ok()["geometry"]["coordinates"] == [[1, 1]] * 2


def test_without_a_path_the_reply_is_the_usual_one(cairn):
    scene = cairn.scene(room(10, 10, block(4, -1, 6, 11)))
    for name in "geojson", "svg", "ros", "vda5050":
        assert scene.ask({}, *TRIP, f"?format={name}").ok()["status"] == "no_path"
    scene.ask({}, *TRIP, "?format=svgz").problem(422, "invalid", '"svg"')
    scene.ask({}, *TRIP, "?format=ros&orderId=1").problem(422, "invalid", "does not apply")


def test_users_text_stays_text_in_a_drawing(cairn):
    name = '"/><script>alert(1)</script>&'
    reply = cairn.scene(room(10, 10, block(4, 4, 6, 6, id=name + "\x01\uffff"))).ask(
        {"radius": 0.3}, *TRIP, "?format=svg"
    )
    elements = list(ElementTree.fromstring(reply.raw).iter())
    assert {element.tag.split("}")[1] for element in elements} == {"svg", "title", "g", "path"}
    assert name + "\ufffd\ufffd" in [element.text for element in elements]


def test_a_ros_path_has_the_messages_fields_and_a_trajectorys_times(cairn):
    scene = cairn.scene(PILLAR)
    message = scene.ask({"limits": LIMITS}, [1, 1], [1, 9], "?format=ros&frame_id=hall", trajectory={"dt": 0.5}).ok()
    assert set(message) == {"header", "poses"} and len(message["poses"]) == 19
    half = pytest.approx(math.sqrt(0.5))
    assert message["poses"][3] == {
        "header": {"stamp": {"sec": 1, "nanosec": 500_000_000}, "frame_id": "hall"},
        "pose": {"position": {"x": 1, "y": 2, "z": 0}, "orientation": {"x": 0, "y": 0, "z": half, "w": half}},
    }


def driven(order, heading):
    """The waypoints of a vehicle that obeys the order."""
    positions = [node["nodePosition"] for node in order["nodes"]]
    path = [[positions[0]["x"], positions[0]["y"], heading]]
    for edge, here, there in zip([*order["edges"], None], positions, [*positions[1:], None]):
        path.append([here["x"], here["y"], here["theta"]])
        if edge and edge["length"] > 0:
            facing = math.atan2(there["y"] - here["y"], there["x"] - here["x"]) + edge["orientation"]
            assert math.remainder(facing - here["theta"], math.tau) == pytest.approx(0, abs=1e-5)
            assert edge["rotationAllowed"] is False
            path.append([there["x"], there["y"], here["theta"]])
    return path


@pytest.mark.parametrize(
    "robot", [cart(), cart(drive="differential"), {"radius": 0.3, "drive": "differential"}], ids=str
)
@pytest.mark.parametrize("heading", [0, 2, math.pi])
def test_a_vehicle_that_obeys_an_order_stays_free(cairn, robot, heading):
    scene = cairn.scene(PILLAR)
    order = scene.ask(robot, [1, 5, heading], [9, 5, 7], "?format=vda5050&orderId=o%221&headerId=4").ok()
    nodes, edges = order["nodes"], order["edges"]
    assert (order["orderId"], order["headerId"], nodes[0]["nodePosition"]["mapId"]) == ('o"1', 4, scene.name)
    assert sorted(part["sequenceId"] for part in nodes + edges) == list(range(2 * len(nodes) - 1))
    assert [(e["startNodeId"], e["endNodeId"]) for e in edges] == [
        (a["nodeId"], b["nodeId"]) for a, b in zip(nodes, nodes[1:])
    ]
    path = driven(order, heading)
    assert path[-1] == pytest.approx([9, 5, 7 - math.tau])
    assert scene.call("POST", "/check", {"robot": robot, "path": path}).ok()["valid"]


def test_reverse_and_sideways_travel_are_an_edges_orientation(cairn):
    scene = cairn.scene(PILLAR)
    [backwards] = scene.ask(cart(drive="differential"), [8, 1, 0], [2, 1, 0], "?format=vda5050").ok()["edges"]
    [sideways] = scene.ask(cart(drive="translate"), [1, 1], [1, 9], "?format=vda5050").ok()["edges"]
    assert (backwards["orientation"], sideways["orientation"]) == pytest.approx((math.pi, -math.pi / 2))
