"""A store of each released format opens whole. tests/stores/make.py made them."""

import json
import lzma
import sqlite3
from contextlib import closing

import pytest
from daemon import ROOT, Scene

STORES = sorted((ROOT / "tests/stores").glob("format-*.json"))


def assert_holds(now, then):
    """Later versions may add fields."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == then


@pytest.mark.parametrize("notes", STORES, ids=lambda path: path.stem)
def test_a_released_store_opens_whole(launch, tmp_path, notes):
    said, store = json.loads(notes.read_text()), tmp_path / "data/cairn.db"
    store.parent.mkdir()
    store.write_bytes(lzma.decompress(notes.with_suffix(".db.xz").read_bytes()))
    cairn = launch("--keep-unused", "36500")
    assert cairn.call("DELETE", f"/v1/jobs/{said['open_job']}").ok()["state"] == "cancelled"
    for route, reply in said["replies"].items():
        assert_holds(cairn.call("GET", route).ok(), reply)
    for name, planners in said["roadmaps"].items():
        assert sorted(each["planner"] for each in Scene(cairn, name).roadmaps()) == planners
    for name, query in said["queries"]:
        Scene(cairn, name).path(**query)


def test_the_present_format_has_its_store(cairn):
    with closing(sqlite3.connect(cairn.data / "cairn.db")) as store:
        [format] = store.execute("PRAGMA user_version").fetchone()
    assert f"format-{format}" in [path.stem for path in STORES]
