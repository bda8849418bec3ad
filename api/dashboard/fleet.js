/** The fleet's queries as they arrive. Events are a sample, and each carries the daemon's count of all. */
import { figure, fill, find, make } from "./dom.js";
import { TRAIL_MS } from "./drawing.js";
import { digits, microseconds } from "./format.js";
import { colour } from "./pen.js";
import { state, update, watch } from "./state.js";

/** @import {Sighting} from "./types.js" */

const SECONDS = 60;
const TICK_MS = 250;

/** @type {(Sighting & {seen: number, stands: number})[]} */
let sightings = [];

/** @param {Sighting} sighting */
export function noteSighting(sighting) {
  const seen = performance.now();
  const last = sightings[sightings.length - 1];
  sightings.push({ ...sighting, seen, stands: last && sighting.total > last.total ? sighting.total - last.total : 1 });
  if (sighting.scene === state.scene) update({ trails: [...state.trails.slice(-40), { path: sighting.path, seen }] });
}

/**
 * @param {typeof sightings} some
 * @param {number} share
 */
function latencyAt(some, share) {
  return some.map((own) => own.latency_us).sort((a, b) => a - b)[Math.floor(share * some.length)];
}

/** @param {typeof sightings} some */
const countOf = (some) => some.reduce((sum, own) => sum + own.stands, 0);

/**
 * Bars for the rate, and dots for the median latency, each on its own scale.
 * @param {number} now
 */
function drawChart(now) {
  const canvas = /** @type {HTMLCanvasElement} */ (find("chart"));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio) / SECONDS;
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio) - 4;
  const seconds = Array.from({ length: SECONDS }, (_, i) =>
    sightings.filter(({ seen }) => Math.floor(now / 1000) - Math.floor(seen / 1000) === SECONDS - 1 - i),
  );
  const counts = seconds.map(countOf);
  const medians = seconds.map((some) => latencyAt(some, 0.5) ?? 0);
  const [line, accent, warn] = ["line", "accent", "warn"].map(colour);
  for (let i = 0; i < SECONDS; i++) {
    const bar = (counts[i] / Math.max(...counts, 1)) * height;
    context.fillStyle = counts[i] ? accent : line;
    context.fillRect(i * width, height + 2 - bar, width * 0.7, bar + 2);
    context.fillStyle = warn;
    if (counts[i])
      context.fillRect(i * width, height * (1 - medians[i] / Math.max(...medians)), width * 0.7, 3 * devicePixelRatio);
  }
}

/** @param {Sighting} sighting */
function row({ robot, planner, status, latency_us }) {
  return make(
    "li",
    {},
    make("i", { className: `dot ${status === "found" ? "good" : "warn"}`, title: status }),
    make("span", {}, `${robot ?? "unnamed"} · ${planner}`),
    microseconds(latency_us),
  );
}

function show() {
  const now = performance.now();
  sightings = sightings.filter(({ seen }) => now - seen < 1000 * SECONDS);
  const rate = countOf(sightings.filter(({ seen }) => now - seen < 5000)) / 5;
  const [median, slow] = [0.5, 0.95].map((share) =>
    sightings.length ? microseconds(latencyAt(sightings, share)) : "–",
  );
  fill(find("rates"), [figure("A second", digits(rate)), figure("Median", median), figure("95th", slow)]);
  fill(
    find("recent"),
    sightings.length
      ? sightings.slice(-4).reverse().map(row)
      : [make("li", { className: "hint" }, "None in the last minute.")],
  );
  drawChart(now);
  if (state.trails.length) update({ trails: state.trails.filter(({ seen }) => now - seen < TRAIL_MS) });
}

export function setUpFleet() {
  let idle = true;
  watch(["theme", "page"], show);
  setInterval(() => {
    if (sightings.length > 0 || !idle) show();
    idle = sightings.length === 0;
  }, TICK_MS);
}
