/** Choosing the scene and the ends, and finding something sensible to show when the view lacks them. */
import { diagonalOf, extentOf, tidy } from "./camera.js";
import { laidOut } from "./chains.js";
import { control, fill, find, notify, onEntry, option } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { compact } from "./format.js";
import { presetsFor } from "./presets.js";
import {
  areRegions,
  configurationOf,
  currentRobot,
  fitPose,
  isPose,
  isSpatial,
  membersOf,
  posesAt,
  sizeOf,
} from "./robots.js";
import { BLANK_VIEW, state, update, watch } from "./state.js";

/** @import {End, Pose, Robot, Scene} from "./types.js" */

const ENDS = /** @type {const} */ (["start", "goal"]);

function availableExamples() {
  return Object.entries(EXAMPLES).filter(
    ([, { scene, robot }]) =>
      state.scenes?.some(({ name }) => name === scene) && state.robots.some(({ name }) => name === robot),
  );
}

/** @param {string} scene */
export function openScene(scene) {
  update({
    ...BLANK_VIEW,
    scene,
    ...availableExamples().find(([, example]) => example.scene === scene)?.[1],
    guessed: false,
  });
}

/**
 * Where an end is now, whatever robot it was for; else a place, or a point some way from the middle.
 * @param {Scene} scene
 * @param {"start" | "goal"} name
 * @returns {Pose}
 */
function anchorOf(scene, name) {
  const end = state[name];
  const places = Object.values(scene.places);
  const { min, max } = extentOf(scene);
  const first = areRegions(end) ? end[0].center : Array.isArray(end) && !isPose(end) ? end[0] : end;
  const known = typeof first === "string" ? scene.places[first] : first;
  if (isPose(known)) return known;
  if (places.length > 1) return places[name === "start" ? 0 : places.length - 1];
  return min
    .slice(0, scene.bounds ? 3 : 2)
    .map((low, axis) => tidy(low + (max[axis] - low) * (axis === 2 ? 0.5 : name === "start" ? 0.25 : 0.75)));
}

/**
 * @param {Scene} scene
 * @param {Robot} robot
 * @param {"start" | "goal"} name
 * @returns {End}
 */
function endFor(scene, robot, name) {
  const [x, y, ...rest] = anchorOf(scene, name);
  const gap = 2.5 * Math.max(...membersOf(robot).map(sizeOf), diagonalOf(scene) / 200);
  if (robot.chain)
    return name === "goal"
      ? [{ joint: 0, center: [x, y], radius: robot.chain.links[0] }]
      : laidOut(robot.chain, [x, y]);
  return configurationOf(
    robot,
    membersOf(robot).map((member, i) => fitPose(member, [x, i ? tidy(y + i * gap) : y, ...rest])),
  );
}

/** @param {Robot | string} chosen Ends that do not suit it are made afresh, where they are. */
export function chooseRobot(chosen) {
  update({ robot: chosen });
  const robot = currentRobot();
  const scene = state.layout;
  for (const name of ENDS) {
    if (!robot || !scene) return;
    const end = state[name];
    const poses = posesAt(robot, end);
    const keeps = typeof end === "string" ? poses : robot.chain && (poses || areRegions(end));
    if (!keeps) update({ [name]: poses ? configurationOf(robot, poses) : endFor(scene, robot, name) });
  }
}

function completeView() {
  const { scenes, layout } = state;
  if (scenes?.length && !scenes.some(({ name }) => name === state.scene)) {
    const other = availableExamples()[0]?.[1].scene ?? scenes[0].name;
    if (state.scene) notify(`There is no scene “${state.scene.slice(0, 64)}”. This is “${other}”.`, "warn");
    return openScene(other);
  }
  if (layout?.name !== state.scene) return;
  const robot = currentRobot();
  const suits = robot && isSpatial(robot) === Boolean(layout.bounds);
  if (suits && state.start && state.goal) return;
  update({ guessed: !state.start });
  chooseRobot(suits ? state.robot : Object.values(presetsFor(layout))[0]);
}

/**
 * A place, numbers between commas, or JSON.
 * @param {string} text
 * @returns {End}
 */
function readEnd(text) {
  if (Object.hasOwn(state.layout?.places ?? {}, text)) return text;
  if (/^[-\d.[]/.test(text)) return JSON.parse(text.startsWith("[") ? text : `[${text}]`);
  throw new Error("Give the name of a place, or numbers such as 2, 3.5, 0.");
}

/** @param {End | null} end */
const endText = (end) => (typeof end === "string" ? end : isPose(end) ? end.join(", ") : end ? compact(end) : "");

function showScenes() {
  const examples = availableExamples();
  fill(find("scene"), state.scenes?.length ? state.scenes.map(({ name }) => option(name)) : [option("", "No scenes")]);
  control("scene").value = state.scenes?.length ? state.scene : "";
  fill(find("examples"), [option("", "Examples…"), ...examples.map(([title]) => option(title))]);
  find("examples").hidden = examples.length === 0;
  document.title = state.scene ? `${state.scene} · Cairn` : "Cairn";
}

export function setUpTrip() {
  find("scene").onchange = () => openScene(control("scene").value);
  find("examples").onchange = () => {
    update({ ...BLANK_VIEW, ...EXAMPLES[control("examples").value], guessed: false });
    control("examples").value = "";
  };
  find("swap").onclick = () => update({ start: state.goal, goal: state.start });
  for (const name of ENDS) {
    onEntry(control(name), (text) => update({ [name]: readEnd(text), guessed: false }));
    watch([name], () => Object.assign(control(name), { value: endText(state[name]) }).setCustomValidity(""));
  }
  watch(["goal"], () => (control("swap").disabled = areRegions(state.goal)));
  watch(["scene", "scenes", "robots"], showScenes);
  watch(["layout"], () =>
    fill(
      find("places"),
      Object.keys(state.layout?.places ?? {})
        .slice(0, 2000)
        .map((name) => option(name)),
    ),
  );
  watch(["scene", "scenes", "layout", "robot", "robots", "start", "goal"], completeView);
}
