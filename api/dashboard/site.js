/** Keeps the state in step with the daemon: reads it all on connecting, and again whatever an event names. */
import { askForToken, call, open, problemOf, sceneRoute, token } from "./api.js";
import { notify } from "./dom.js";
import { noteSighting } from "./fleet.js";
import { state, update, watch } from "./state.js";

/** @import {Job} from "./types.js" */

const RETRY_MS = 1000;
const SILENCE_MS = 40000; // the daemon sends a comment every 15 s
const PROGRESS_MS = 300;

/**
 * A reading that runs one at a time, and once more if it was asked for meanwhile.
 * @param {() => Promise<void>} read
 */
function reader(read) {
  let wanted = false;
  let running = false;
  return async () => {
    wanted = true;
    for (; wanted && !running; running = false) {
      [wanted, running] = [false, true];
      await read().catch(problemOf); // the stream of events shows what is wrong with the link
    }
  };
}

/**
 * @param {string} tail
 * @param {(reply: any) => Partial<typeof state>} patch
 */
function sceneReader(tail, patch) {
  return reader(async () => {
    const { scene } = state;
    if (!state.scenes?.some((known) => known.name === scene)) return;
    const reply = await call("GET", sceneRoute(scene, tail));
    if (scene === state.scene) update(patch(reply));
  });
}

/** @param {Job} job */
export const isOpen = (job) => job.state === "queued" || job.state === "building";

export const readRobots = reader(async () => update(await call("GET", "v1/robots")));
export const readScenes = reader(async () => update(await call("GET", "v1/scenes")));
export const readRoadmaps = sceneReader("/roadmaps", (reply) => reply);
const readLayout = sceneReader("", (layout) =>
  JSON.stringify(layout) === JSON.stringify(state.layout) ? {} : { layout },
);
const readClosures = sceneReader("/closures", (reply) => reply);
const readLists = reader(async () => {
  const replies = await Promise.all(["planners", "robots", "scenes"].map((name) => call("GET", `v1/${name}`)));
  update(Object.assign({}, ...replies));
});

let polling = 0;
const readJobs = reader(async () => {
  update(await call("GET", "v1/jobs"));
  clearTimeout(polling);
  if (state.jobs.some(isOpen)) polling = setTimeout(readJobs, PROGRESS_MS);
});

/**
 * @param {string} kind
 * @param {any} data
 */
function hear(kind, data) {
  if (kind === "path") noteSighting(data);
  if (kind === "scene") readScenes();
  if (kind === "job") readJobs();
  if (kind === "robot") readRobots();
  if (kind === "robot") readRoadmaps();
  if (kind === "job" && data.scene === state.scene) readRoadmaps();
  if (kind === "closure" && data.scene === state.scene) readClosures();
}

/**
 * Through fetch, because an EventSource cannot send a token.
 * @param {AbortController} aborter
 */
async function listen(aborter) {
  let silence = setTimeout(() => aborter.abort(), SILENCE_MS);
  const reply = await open("v1/events", { signal: aborter.signal });
  const stream = /** @type {ReadableStream} */ (reply.body).pipeThrough(new TextDecoderStream()).getReader();
  update({ link: "live" });
  readLists();
  readJobs();
  for (let rest = "", part; (part = await stream.read().catch(() => null)) && !part.done;) {
    clearTimeout(silence);
    silence = setTimeout(() => aborter.abort(), SILENCE_MS);
    const blocks = (rest + part.value).split("\n\n");
    rest = blocks.pop() ?? "";
    for (const event of blocks.map((block) => /^event: (\w+)\ndata: (.*)$/s.exec(block)))
      if (event) hear(event[1], JSON.parse(event[2]));
  }
}

let connection = new AbortController();
let wake = () => {};

/** With the token as it is now. */
export function reconnect() {
  connection.abort();
  wake();
}

/** A browser opens only six connections to a host, so the streams of a few hidden tabs would starve the next. */
async function stayConnected() {
  document.onvisibilitychange = () => document.hidden && connection.abort();
  for (;;) {
    while (document.hidden)
      await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    connection = new AbortController();
    const problem = await listen(connection).catch(problemOf);
    const locked = problem?.code === "unauthorized";
    if (locked && token()) notify("The daemon does not know that token.");
    if (problem && !locked && !document.hidden) update({ link: "away" });
    if (locked && (await askForToken())) continue;
    await new Promise((resolve) => {
      wake = () => resolve(null);
      if (!locked) setTimeout(wake, problem ? RETRY_MS : RETRY_MS / 10);
    });
  }
}

export function followSite() {
  watch(["scene", "scenes"], () => {
    if (state.layout?.name !== state.scene || !state.scenes?.some((known) => known.name === state.scene))
      update({ layout: null, closures: [], roadmaps: [], result: null, pins: [], trails: [] });
    readLayout();
    readClosures();
    readRoadmaps();
  });
  stayConnected();
}
