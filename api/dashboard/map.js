/** The map: when it is drawn, and the controls that lie over it. */
import { call, problemOf, sceneRoute } from "./api.js";
import { drawBackdrop } from "./backdrop.js";
import { camera, viewport } from "./camera.js";
import { control, find, notify } from "./dom.js";
import { drawForeground } from "./drawing.js";
import { digits, roundBelow } from "./format.js";
import { followGestures } from "./gestures.js";
import { placeHandles } from "./handles.js";
import { Pen } from "./pen.js";
import { state, update, watch } from "./state.js";

const MOST_FETCHED_EDGES = 1e6;

const canvas = /** @type {HTMLCanvasElement} */ (find("map"));
let frame = 0;

function draw() {
  frame = 0;
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const now = camera();
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, viewport.width, viewport.height);
  const pen = new Pen(context, now);
  const bar = roundBelow(130 / now.scale);
  if (state.layout) drawBackdrop(context, state.layout, requestFrame);
  if (state.layout) drawForeground(pen, state.layout);
  placeHandles(state.layout && pen);
  find("scale").textContent = bar < 1 ? `${digits(bar * 100)} cm` : `${digits(bar)} m`;
  find("scale").style.width = `${bar * now.scale}px`;
}

function requestFrame() {
  frame ||= requestAnimationFrame(draw);
}

function resize() {
  if (canvas.clientWidth === 0) return;
  Object.assign(viewport, { width: canvas.clientWidth, height: canvas.clientHeight });
  canvas.width = Math.round(viewport.width * devicePixelRatio);
  canvas.height = Math.round(viewport.height * devicePixelRatio);
  draw();
}

let shown = "";

/** It keeps the roadmap that it has while an end is blocked, and the result names none. */
async function loadGraph() {
  const { result } = state;
  const id = result?.error ? shown : result?.roadmap;
  const roadmap = state.overlay ? state.roadmaps.find((own) => own.id === id && own.state === "ready") : undefined;
  if ((roadmap?.id ?? "") === shown) return;
  shown = roadmap?.id ?? "";
  update({ graph: null });
  if (!roadmap) return;
  if (roadmap.edges > MOST_FETCHED_EDGES)
    return notify(`This roadmap has ${digits(roadmap.edges)} edges, too many to draw.`, "warn");
  const graph = await call("GET", sceneRoute(state.scene, `/roadmaps/${roadmap.id}/graph`)).catch((error) =>
    notify(problemOf(error).detail),
  );
  if (graph && shown === roadmap.id) update({ graph });
}

let playing = 0;

/** @param {boolean} plays */
function play(plays) {
  cancelAnimationFrame(playing);
  playing = 0;
  find("play").textContent = plays ? "Pause" : "Play";
  const length = 1000 * Math.min(Math.max(state.result?.duration ?? 6, 2), 12);
  const began = performance.now() - (state.played % 1) * length;
  const step = () => {
    update({ played: Math.min((performance.now() - began) / length, 1) });
    if (state.played < 1) playing = requestAnimationFrame(step);
    else play(false);
  };
  if (plays) step();
}

function showControls() {
  const deep = Boolean(state.layout?.bounds);
  find("overlay").ariaPressed = String(state.overlay);
  find("cut-away").hidden = !deep;
  control("cut").value = String(state.cut);
  find("empty").hidden = state.scenes?.length !== 0;
  find("advice").hidden = !state.closing && !(deep && !state.camera);
  find("advice").textContent = state.closing
    ? "Drag over the area to close, or press Enter to close the middle. Esc cancels."
    : "Drag to orbit, and with Shift to pan. Shift lifts a grip.";
}

export function setUpMap() {
  new ResizeObserver(resize).observe(canvas);
  followGestures();
  find("overlay").onclick = () => update({ overlay: !state.overlay });
  find("cut").oninput = () => update({ cut: Number(control("cut").value) });
  find("play").onclick = () => play(!playing);
  find("progress").oninput = () => {
    play(false);
    update({ played: Number(control("progress").value) });
  };
  watch(["result"], () => {
    play(false);
    update({ played: 0 });
    find("player").hidden = !state.result?.path;
  });
  watch(["played"], () => (control("progress").value = String(state.played)));
  watch(["overlay", "result", "roadmaps"], loadGraph);
  watch(["overlay", "cut", "layout", "scenes", "closing", "camera"], showControls);
  watch(
    [
      "layout",
      "camera",
      "cut",
      "theme",
      "graph",
      "closures",
      "closing",
      "sketch",
      "robot",
      "robots",
      "start",
      "goal",
      "params",
      "result",
      "pins",
      "played",
      "trails",
    ],
    requestFrame,
  );
}
