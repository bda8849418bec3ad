"""Scenes and files that several tests use."""

import math
import random

LIMITS = {"speed": 1, "acceleration": 1, "turn_speed": 1, "turn_acceleration": 2}
ROS_YAML = "image: map.pgm\nresolution: 0.5\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"


def rectangle(left, low, right, high):
    return [[left, low], [right, low], [right, high], [left, high]]


def block(*sides, **fields):
    return {"polygon": rectangle(*sides), **fields}


def room(width, height, *obstacles, **fields):
    return {"boundary": rectangle(0, 0, width, height), "obstacles": list(obstacles), **fields}


def cart(**fields):
    return {"footprint": rectangle(-0.5, -0.3, 0.5, 0.3), **fields}


# Off the middle, so that a map read upside down gives another length.
PILLAR = room(10, 10, block(4, 3, 6, 6, id="pillar"))
TRIP = [1, 5], [9, 5]
OVER_THE_PILLAR = 2 + 2 * math.sqrt(10)
DOORS = room(20, 12, block(9, -1, 11, 2), block(9, 4, 11, 9))


def pillar_greys(free=254, blocked=0):
    """PILLAR at half a metre a pixel, top row first."""
    return [[blocked if 8 <= x < 12 and 6 <= y < 12 else free for x in range(20)] for y in reversed(range(20))]


def pgm(rows):
    return b"P5\n%d %d\n255\n" % (len(rows[0]), len(rows)) + b"".join(map(bytes, rows))


def form(**parts):
    encoded = {name: part if isinstance(part, bytes) else part.encode() for name, part in parts.items()}
    head = '--mark\r\nContent-Disposition: form-data; name="{}"; filename="x"\r\n\r\n'
    return b"".join(head.format(name).encode() + part + b"\r\n" for name, part in encoded.items()) + b"--mark--\r\n"


def forest(trees):
    """Open ground, where every corner sees many others: its roadmap takes long to build."""
    rng, side = random.Random(1), 12 * math.sqrt(trees)
    spots = [[rng.uniform(5, side - 5), rng.uniform(5, side - 5)] for _ in range(trees)]
    return room(side, side, *({"circle": {"center": spot, "radius": 0.4}} for spot in spots))
