/** All that the page shows. The first group of fields is the view, which the address holds. */

/** @import {Camera, End, Graph, Job, Obstacle, Planner, Result, Roadmap, Robot, Scene, Summary} from "./types.js" */

export const BLANK_VIEW = {
  scene: "",
  robot: /** @type {string | Robot} */ (""),
  start: /** @type {End | null} */ (null),
  goal: /** @type {End | null} */ (null),
  planner: "auto",
  params: /** @type {Record<string, unknown>} */ ({}),
  simplify: true,
  more: /** @type {Record<string, unknown>} */ ({}),
  overlay: false,
  cut: 1,
  camera: /** @type {Camera | null} */ (null),
  page: "map",
};

export const state = {
  ...BLANK_VIEW,

  link: /** @type {"connecting" | "live" | "away" | "locked"} */ ("connecting"),
  theme: "light",
  scenes: /** @type {Summary[] | null} */ (null),
  robots: /** @type {Robot[]} */ ([]),
  planners: /** @type {Planner[]} */ ([]),
  layout: /** @type {Scene | null} */ (null),
  closures: /** @type {Obstacle[]} */ ([]),
  jobs: /** @type {Job[]} */ ([]),
  roadmaps: /** @type {Roadmap[]} */ ([]),
  graph: /** @type {Graph | null} */ (null),

  guessed: false, // whether the page chose the ends, and so may move them to where they are free
  result: /** @type {Result | null} */ (null),
  busy: false,
  pins: /** @type {(Result & {colour: string})[]} */ ([]),
  played: 0, // the share of the motion
  closing: false, // whether a drag on the map draws a closure
  sketch: /** @type {Obstacle | null} */ (null),
  trails: /** @type {{path: import("./types.js").Configuration[], seen: number}[]} */ ([]),
};

/** @typedef {keyof typeof state} Key */

/** @type {{keys: Key[], react: () => void}[]} */
const watchers = [];
/** @type {Set<string>} */
let changed = new Set();

function tell() {
  const keys = changed;
  changed = new Set();
  for (const watcher of watchers) if (watcher.keys.some((key) => keys.has(key))) watcher.react();
}

/**
 * Watchers hear of it once the running task is over, so they see each set of changes whole.
 * @param {Partial<typeof state>} patch
 */
export function update(patch) {
  for (const [key, value] of Object.entries(patch)) {
    if (state[/** @type {Key} */ (key)] === value) continue;
    if (changed.size === 0) queueMicrotask(tell);
    changed.add(key);
  }
  Object.assign(state, patch);
}

/**
 * @param {Key[]} keys
 * @param {() => void} react Also runs at once.
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}
