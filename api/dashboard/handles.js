/** The grips on the map. They are buttons, so they work by pointer, touch and keyboard alike. */
import { camera, pointAt, projector, tidy } from "./camera.js";
import { pulled } from "./chains.js";
import { fill, find, make } from "./dom.js";
import { colour } from "./pen.js";
import {
  areRegions,
  configurationOf,
  currentRobot,
  hasHeading,
  headingOf,
  isPose,
  isSpatial,
  membersOf,
  posesAt,
  sizeOf,
  turned,
} from "./robots.js";
import { state, update } from "./state.js";

/** @import {Pose, Robot} from "./types.js" */

/**
 * @typedef {object} Grip
 * @property {string} id
 * @property {string} label
 * @property {string} classes
 * @property {Pose} at
 * @property {(to: Pose) => void} move
 * @property {Pose} [hub] What a heading's grip swings about.
 * @property {boolean} [onRelease] Whether each move would start a build, so that only the last is made.
 */

const STEP_PIXELS = 8;

/** @type {Map<string, Grip>} */
let grips = new Map();

/**
 * @param {"start" | "goal"} end
 * @param {Robot} robot
 * @param {Pose[]} poses
 * @returns {Grip[]}
 */
function rigidGrips(end, robot, poses) {
  return membersOf(robot).flatMap((member, i) => {
    const pose = poses[i];
    const axes = isSpatial(member) ? 3 : 2;
    const label = robot.team ? `${end} of member ${i + 1}` : end;
    /** @param {Pose} moved */
    const put = (moved) =>
      update({
        [end]: configurationOf(
          robot,
          poses.map((own, j) => (i === j ? moved : own)),
        ),
        guessed: false,
      });
    const heading = headingOf(member, pose);
    const arm = sizeOf(member) + 26 / camera().scale;
    /** @type {Grip} */
    const place = {
      id: `${end}-${i}`,
      label,
      classes: end,
      at: pose,
      move: (to) => put([...to.slice(0, axes).map(tidy), ...pose.slice(axes)]),
    };
    /** @type {Grip} */
    const facing = {
      id: `${end}-heading-${i}`,
      label: `heading at the ${label}`,
      classes: `${end} small`,
      hub: pose,
      at: [pose[0] + arm * Math.cos(heading), pose[1] + arm * Math.sin(heading), pose[2]],
      move: (to) =>
        put(
          turned(member, pose, Math.atan2(to[1] - pose[1], to[0] - pose[0]) - heading).map((value, j) =>
            j < axes ? value : Number(value.toFixed(4)),
          ),
        ),
    };
    return hasHeading(member) ? [place, facing] : [place];
  });
}

/**
 * @param {"start" | "goal"} end
 * @param {Robot} robot
 * @returns {Grip[]}
 */
function gripsAt(end, robot) {
  const given = state[end];
  const poses = posesAt(robot, given);
  const { chain } = robot;
  if (areRegions(given))
    return given.map((region, i) => ({
      id: `${end}-${i}`,
      label: `goal of joint ${region.joint}`,
      classes: end,
      at: region.center,
      move: (to) =>
        update({ [end]: given.map((own) => (own === region ? { ...own, center: to.slice(0, 2).map(tidy) } : own)) }),
    }));
  if (!poses || !chain) return poses ? rigidGrips(end, robot, poses) : [];
  return poses.map((at, i) => ({
    id: `${end}-${i}`,
    label: `joint ${i} at the ${end}`,
    classes: i === 0 ? end : `${end} small`,
    at,
    move: (to) =>
      update({
        [end]: pulled(chain, poses, i, to.slice(0, 2)).map((joint) => joint.map((value) => Number(value.toFixed(7)))),
      }),
  }));
}

/** @returns {Grip[]} */
function parameterGrips() {
  return Object.entries(state.params).flatMap(([name, at]) => {
    /** @param {Pose} to */
    const move = (to) => update({ params: { ...state.params, [name]: to.slice(0, 2).map(tidy) } });
    return isPose(at) ? { id: `point-${name}`, label: name, classes: "base", at, move, onRelease: true } : [];
  });
}

/**
 * @param {HTMLElement} button
 * @param {Pose} pixel
 */
const position = (button, [x, y]) => (button.style.translate = `${x}px ${y}px`);

/**
 * Along the floor; with Shift in 3D, up and down.
 * @param {Grip} grip
 * @param {Pose} pixel
 * @param {boolean} lifts
 */
function moveTo(grip, pixel, lifts) {
  if (!state.layout?.bounds) return grip.move(pointAt(pixel));
  const now = camera();
  const rise = (projector(now)(grip.at)[1] - pixel[1]) / now.scale / Math.max(Math.cos(now.pitch), 0.2);
  grip.move(lifts ? [grip.at[0], grip.at[1], grip.at[2] + rise] : pointAt(pixel, grip.at[2]));
}

/**
 * @param {HTMLElement} button
 * @param {Grip} held
 * @param {PointerEvent} first
 */
function drag(button, held, first) {
  const [x, y] = projector(camera())(held.at);
  button.setPointerCapture(first.pointerId);
  /** @param {PointerEvent} event */
  button.onpointermove = button.onpointerup = (event) => {
    const pixel = [x + event.clientX - first.clientX, y + event.clientY - first.clientY];
    const grip = grips.get(held.id);
    if (!grip || (pixel[0] === x && pixel[1] === y)) return;
    if (grip.onRelease && event.type === "pointermove") position(button, pixel);
    else moveTo(grip, pixel, event.shiftKey);
  };
  button.onlostpointercapture = () => (button.onpointermove = button.onpointerup = null);
}

/** @type {Record<string, number[]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {Grip} grip
 * @param {KeyboardEvent} event
 */
function nudge(grip, event) {
  if (!ARROWS[event.key]) return;
  event.preventDefault();
  const [right, down] = ARROWS[event.key];
  const [x, y] = projector(camera())(grip.at);
  const { hub } = grip;
  if (!hub) return moveTo(grip, [x + STEP_PIXELS * right, y + STEP_PIXELS * down], event.shiftKey);
  const angle = Math.atan2(grip.at[1] - hub[1], grip.at[0] - hub[0]) - ((right + down) * Math.PI) / 24;
  grip.move([hub[0] + Math.cos(angle), hub[1] + Math.sin(angle)]);
}

/** @param {Grip} grip */
function buttonFor({ id, label, classes }) {
  const button = make("button", {
    id: `grip-${id}`,
    className: `handle ${classes}`,
    title: `Drag the ${label}`,
    ariaLabel: `The ${label}. Arrow keys move it.`,
  });
  const current = () => /** @type {Grip} */ (grips.get(id));
  button.onpointerdown = (event) => drag(button, current(), event);
  button.onkeydown = (event) => nudge(current(), event);
  return button;
}

/** @param {import("./pen.js").Pen | null} pen Null while there is no scene. */
export function placeHandles(pen) {
  const robot = currentRobot();
  const before = [...grips.values()].map(({ label }) => label).join();
  const all =
    pen && robot && !state.closing ? [...gripsAt("start", robot), ...gripsAt("goal", robot), ...parameterGrips()] : [];
  grips = new Map(all.map((grip) => [grip.id, grip]));
  if (before !== all.map(({ label }) => label).join()) fill(find("handles"), all.map(buttonFor));
  for (const { id, at, hub, onRelease } of all) {
    const button = find(`grip-${id}`);
    if (pen && !(onRelease && button.onpointermove)) position(button, pen.project(at));
    if (hub)
      pen?.line([hub, at]).paint(colour(id.startsWith("start") ? "good" : "accent"), { stroke: 0.9, width: 1.5 });
  }
}
