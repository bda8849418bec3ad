"""The dashboard's main flows in a browser. Any error on its console fails the test."""

import json
import re
import subprocess

import pytest
from browser import Browser
from daemon import OPENAPI, Scene
from scenes import DOORS, PILLAR, ROS_YAML, TRIP, block, forest, pgm, pillar_greys, room
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import Select

pytestmark = pytest.mark.browser
DISC = {"radius": 0.3}
ADMIN = "a1" * 16


@pytest.fixture(scope="module")
def chromium():
    browser = Browser()
    yield browser
    browser.driver.quit()


@pytest.fixture
def page(launch, chromium):
    """Asks for `launch`, so that the page is left before its daemon stops."""
    chromium.expected = "$^"
    yield chromium
    errors = [error["message"] for error in chromium.errors()]
    chromium.driver.get("about:blank")
    chromium.errors()
    assert [error for error in errors if not re.search(chromium.expected, error)] == []


def link(daemon, **view):
    return daemon.url + "/#" + "&".join(f"{key}={json.dumps(value)}" for key, value in view.items())


def show(page, daemon, layout, start, goal, robot=DISC, **view):
    scene = daemon.scene(layout)
    page.open(link(daemon, scene=scene.name, robot=robot, start=start, goal=goal, **view))
    return scene


def length(page):
    shown = re.search(r"Length([\d.]+) m", page.text("#result"))
    return float(shown[1]) if shown else 0


def shows_length(page, metres):
    page.until(lambda: abs(length(page) - metres) < 0.006)


def position(page, end):
    return json.loads(f"[{page.value('#' + end)}]")


def test_drop_a_map_drag_a_robot_and_close_an_aisle(page, launch):
    daemon = launch()
    page.open(daemon.url)
    page.sees("#empty", "Drop a map here")
    page.drop(doors_json=json.dumps(DOORS).encode())
    page.find("#confirm").click()
    page.sees("#verdict", "Found")
    page.enter("#start", "2, 3, 0")
    page.enter("#goal", "6, 3, 0")
    shows_length(page, 4)

    start, goal = page.middle("#grip-start-0"), page.middle("#grip-goal-0")
    metre = (goal - start).real / 4
    page.drag(goal, start + 16 * metre, release=False)
    page.until(lambda: abs(length(page) - 16) < 0.1)  # while it is still held
    page.release()
    straight = length(page)

    page.find("#close-area").click()
    page.drag(start + (7.5 + 1.5j) * metre, start + (8.5 - 1.5j) * metre)
    page.until(lambda: length(page) > straight + 4)
    [closure] = Scene(daemon, "doors").call("GET", "/closures").ok()["closures"]
    page.find(f"#lift-{closure['name']}").click()
    shows_length(page, straight)


def test_a_ros_map_comes_as_two_files_and_a_bad_one_says_why(page, launch):
    daemon = launch()
    page.expected = "status of 4(00|22)"
    page.open(daemon.url)
    page.sees("#link", "Live")
    page.drop(site_yaml=ROS_YAML.encode())
    page.sees("#notices", "add its image")
    page.drop(map_pgm=pgm(pillar_greys()))
    page.find("#confirm").click()
    page.sees("#verdict", "Found")
    assert Scene(daemon, "site").call("GET").ok()["obstacles"]

    page.drop(broken_wkt=b"POLYGON ((0 0, 1")
    page.find("#confirm").click()
    page.until(lambda: page.text("#map-problem"))
    assert [scene["name"] for scene in daemon.call("GET", "/v1/scenes").ok()["scenes"]] == ["site"]


def test_a_blocked_end_names_the_obstacle_as_text_and_offers_a_way_out(page, cairn):
    markup = "<img src=x onerror=alert(1)>"
    show(page, cairn, room(10, 10, block(4, 3, 6, 6, id=markup)), [1, 5], [5.8, 5])
    page.sees("#result", f"overlaps “{markup}”")
    assert page.run("return document.querySelectorAll('main img').length") == 0
    page.find("#nearest").click()
    page.sees("#verdict", "Found")
    assert position(page, "goal")[:2] == pytest.approx([6.3, 5], abs=0.03)


def test_the_address_and_the_curl_line_reproduce_the_query(page, cairn):
    show(page, cairn, PILLAR, *TRIP)
    page.choose("#planner", "prm")
    page.enter("#param-samples", "150")
    page.enter("#goal", "8, 2")
    page.until(lambda: "goal=[8,2]" in page.driver.current_url and "By prm" in page.text("#result"))
    page.open(page.driver.current_url)
    page.sees("#result", "By prm")
    assert page.value("#param-samples") == "150"

    page.run("navigator.clipboard.writeText = async (text) => { window.copied = text; }")
    page.find("#curl").click()
    line = page.until(lambda: page.run("return window.copied"))
    answer = json.loads(subprocess.run(line, shell=True, capture_output=True, check=True).stdout)
    assert answer["planner"] == "prm" and answer["path"][-1][:2] == [8, 2]
    shows_length(page, answer["length"])


def test_a_link_with_nonsense_in_it_opens_with_defaults(page, cairn):
    cairn.scene(PILLAR)
    page.open(cairn.url + '/#scene=nowhere&robot={"footprint":7}&camera={"scale":0}&start=5&params=[1]')
    page.sees("#notices", "no scene “nowhere”")
    page.sees("#verdict", "Found")


def test_a_robot_that_is_stored_elsewhere_shows_up(page, cairn):
    show(page, cairn, PILLAR, *TRIP)
    page.sees("#verdict", "Found")
    cairn.call("PUT", "/v1/robots/newcomer", DISC).ok()
    page.sees("#robot", "newcomer")


def test_a_hidden_tab_gives_up_its_stream_and_catches_up_later(page, launch):
    daemon, first = launch(), page.driver.current_window_handle
    scene = show(page, daemon, DOORS, [2, 3], [18, 3])
    shows_length(page, 16)
    page.driver.switch_to.new_window("tab")
    scene.call("PUT", "/closures/door", block(9, 2, 11, 4)).ok()
    page.driver.close()
    page.driver.switch_to.window(first)
    page.until(lambda: length(page) > 20)
    page.until(lambda: b'route="/v1/events",status="200"} 2' in daemon.call("GET", "/metrics").raw)


def test_a_query_token_gets_its_path_once_an_admin_has_built_the_roadmap(page, launch, tmp_path):
    (tmp_path / "tokens").write_text(f"admin {ADMIN}\nquery {'q' * 32}\n")
    scene, admin = Scene(launch("--tokens", tmp_path / "tokens"), "pillar"), {"Authorization": f"Bearer {ADMIN}"}
    scene.call("PUT", "", PILLAR, admin).ok()
    page.expected = "status of 40[19]"
    page.open(link(scene.daemon, scene="pillar", robot=DISC, start=TRIP[0], goal=TRIP[1]))
    page.find("#token-text").send_keys("q" * 32, Keys.ENTER)
    page.sees("#result", "starts no build")
    scene.call("POST", "/roadmaps", {"robot": DISC}, admin).ok()
    page.sees("#verdict", "Found")


def test_results_are_pinned_the_roadmap_is_overlaid_and_the_motion_plays(page, cairn):
    show(page, cairn, PILLAR, *TRIP)
    for planner in ("visibility", "voronoi"):
        page.choose("#planner", planner)
        page.sees("#result", f"By {planner}")
        page.find("#pin").click()
        page.sees("#pins", planner)
    assert "visibility" in page.text("#pins") and "voronoi" in page.text("#roadmaps")
    for button in ("#overlay", "#play"):
        before = page.picture()
        page.find(button).click()
        page.until(lambda: page.picture() != before)
    page.until(lambda: float(page.value("#progress")) > 0)


def test_the_keyboard_moves_and_turns_the_robot_and_closes_an_area(page, cairn):
    scene = show(page, cairn, PILLAR, [1, 5, 0], [9, 5, 0], robot={"footprint": block(-0.4, -0.2, 0.4, 0.2)["polygon"]})
    page.find("#grip-start-0").send_keys(Keys.UP, Keys.UP)
    page.until(lambda: position(page, "start")[1] > 5.1)
    page.find("#grip-start-heading-0").send_keys(Keys.LEFT)
    page.until(lambda: position(page, "start")[2] > 0.1)
    page.find("#close-area").send_keys(Keys.ENTER)
    page.find("#map").send_keys(Keys.ENTER)
    page.sees("#closures", "Lift")
    assert len(scene.call("GET", "/closures").ok()["closures"]) == 1


def test_the_fleets_queries_and_jobs_are_seen_and_a_job_is_cancelled(page, launch):
    daemon = launch()
    scene = show(page, daemon, PILLAR, *TRIP)
    page.sees("#verdict", "Found")
    scene.path(DISC, [1, 1], [9, 1])
    page.sees("#recent", "visibility")

    job = daemon.scene(forest(3000)).call("POST", "/roadmaps", {"robot": DISC}).ok(202)["job"]
    page.find(f"#progress-{job}")
    page.click(f"#cancel-{job}")
    page.sees("#jobs", "cancelled")


def test_it_asks_for_a_token_until_it_has_a_good_one(page, launch, tmp_path):
    (tmp_path / "tokens").write_text(f"admin {ADMIN}\n")
    daemon = launch("--tokens", tmp_path / "tokens")
    daemon.call("PUT", "/v1/scenes/pillar", PILLAR, {"Authorization": f"Bearer {ADMIN}"}).ok()
    page.expected = "status of 401"
    page.open(daemon.url)
    page.find("#token-text").send_keys("wrong" * 8, Keys.ENTER)
    page.sees("#notices", "does not know that token")
    page.until(lambda: page.value("#token-text") == "")
    page.find("#token-text").send_keys(ADMIN, Keys.ENTER)
    page.sees("#verdict", "Found")
    assert ADMIN not in page.driver.current_url


def test_it_says_when_the_daemon_is_away_and_recovers(page, launch):
    daemon = launch()
    scene = show(page, daemon, DOORS, [2, 3], [18, 3])
    shows_length(page, 16)
    page.expected = "net::ERR_"
    daemon.stop()
    page.find("#away")
    daemon.command[2] = f"--listen=127.0.0.1:{daemon.port}"
    daemon.start()
    scene.call("PUT", "/closures/door", block(9, 2, 11, 4)).ok()
    page.sees("#link", "Live")
    page.until(lambda: length(page) > 20)


def test_every_example_of_the_demo_finds_a_path(page, launch):
    page.open(launch("--demo").url)
    page.sees("#examples", "3D")
    titles = [option.text for option in Select(page.find("#examples")).options][1:]
    assert len(titles) == 9
    for title in reversed(titles):
        before = page.text("#result")
        page.choose("#examples", title)
        page.until(lambda: page.text("#result") not in ("", before) and "…" not in page.text("#verdict"))
        assert page.text("#verdict") == "Found", (title, page.text("#result"))


def test_the_reference_has_every_route_and_fits_a_tablet_in_the_dark(page, cairn):
    cairn.scene(PILLAR)
    page.open(cairn.url, 768, 1024)
    light = page.run("return getComputedStyle(document.body).backgroundColor")
    page.find("#theme").click()
    page.until(lambda: page.run("return getComputedStyle(document.body).backgroundColor") != light)
    assert page.run("return document.documentElement.scrollWidth") <= 768
    page.find("#page").click()
    for route in OPENAPI["paths"]:
        page.sees("#reference", route)
    assert page.run("return document.documentElement.scrollWidth") <= 768
