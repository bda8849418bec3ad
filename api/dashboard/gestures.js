/** Panning, zooming, orbiting and drawing closures on the map. */
import { camera, extentOf, orbit, pan, pointAt, tidy, viewport, zoom } from "./camera.js";
import { placeClosure } from "./closures.js";
import { find } from "./dom.js";
import { ARROWS } from "./handles.js";
import { state, update } from "./state.js";

/** @import {Obstacle, Pose} from "./types.js" */

const map = find("map");
/** @type {Map<number, Pose>} */
const pointers = new Map();
let pressed = [0, 0];

/** @param {MouseEvent} event */
function pixelOf(event) {
  const { left, top } = map.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** @param {Pose} pixel */
const onFloor = (pixel) => pointAt(pixel, state.layout ? extentOf(state.layout).min[2] : 0).map(tidy);

/**
 * A rectangle of floor; in 3D, all above it too. A click gives a small square.
 * @param {Pose} from
 * @param {Pose} to
 * @returns {Obstacle}
 */
function areaBetween(from, to) {
  const [a, b] = [onFloor(from), onFloor(to)];
  const least = (Math.hypot(to[0] - from[0], to[1] - from[1]) < 5 ? 14 : 1) / camera().scale;
  const [left, low] = [0, 1].map((axis) => tidy(Math.min(a[axis], b[axis]) - least));
  const [right, high] = [0, 1].map((axis) => tidy(Math.max(a[axis], b[axis]) + least));
  const bounds = state.layout?.bounds;
  if (bounds) return { box: { min: [left, low, bounds.min[2] - least], max: [right, high, bounds.max[2] + least] } };
  return {
    polygon: [
      [left, low],
      [right, low],
      [right, high],
      [left, high],
    ],
  };
}

/**
 * @param {Pose} from
 * @param {Pose} to
 * @param {Pose} other The finger that stayed.
 */
function pinch(from, to, other) {
  const [before, after] = [from, to].map(([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1);
  pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
  zoom(after / before, [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
}

/** @param {PointerEvent} event */
function onMove(event) {
  const to = pixelOf(event);
  const from = pointers.get(event.pointerId);
  const [x, y] = onFloor(to);
  find("coordinates").textContent = `x ${x.toFixed(2)}, y ${y.toFixed(2)}`;
  if (!from) return;
  pointers.set(event.pointerId, to);
  const other = [...pointers.values()].find((pixel) => pixel !== to);
  if (other) pinch(from, to, other);
  else if (state.closing) update({ sketch: areaBetween(pressed, to) });
  else (state.layout?.bounds && !event.shiftKey && event.buttons === 1 ? orbit : pan)(to[0] - from[0], to[1] - from[1]);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const middle = [viewport.width / 2, viewport.height / 2];
  const arrow = ARROWS[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (arrow) (state.layout?.bounds && !event.shiftKey && !state.closing ? orbit : pan)(-30 * arrow[0], -30 * arrow[1]);
  else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 1 / 1.4 : 1.4);
  else if (event.key === "0") update({ camera: null });
  else if (event.key === "Enter" && state.closing) placeClosure(areaBetween(middle, middle));
  else return;
  event.preventDefault();
  if (state.closing) update({ sketch: areaBetween(middle, middle) });
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.0015)), pixelOf(event));
}

export function followGestures() {
  map.onpointerdown = (event) => {
    map.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, (pressed = pixelOf(event)));
  };
  map.onpointermove = onMove;
  map.onpointerup = (event) =>
    state.closing && pointers.size === 1 && placeClosure(areaBetween(pressed, pixelOf(event)));
  map.onlostpointercapture = (event) => pointers.delete(event.pointerId);
  map.onpointerleave = () => (find("coordinates").textContent = "");
  map.oncontextmenu = (event) => event.preventDefault();
  map.onkeydown = onKey;
  find("stage").addEventListener("wheel", onWheel, { passive: false });
  find("zoom-in").onclick = () => zoom(1.5);
  find("zoom-out").onclick = () => zoom(1 / 1.5);
  find("fit").onclick = () => update({ camera: null });
}
