/**
 * The scene and its roadmap, kept as a picture. A large one is drawn again only once the view has come to rest; until
 * then the old picture is moved and stretched, which costs the same whatever is in it.
 */
import { boxOf, camera, cornersOf, extentOf, pointAt, projector, viewport } from "./camera.js";
import { roundBelow } from "./format.js";
import { colour, Pen } from "./pen.js";
import { posesOf } from "./robots.js";
import { drawSolids } from "./solids.js";
import { state } from "./state.js";

/** @import {Box, Camera, Obstacle, Scene} from "./types.js" */

const LIGHT_CORNERS = 3000;
const MOST_EDGES = 60000;
const REST_MS = 140;

const picture = document.createElement("canvas");
let drawn = { content: /** @type {unknown[]} */ ([]), view: "", camera: camera(), size: [1, 1] };
let rest = 0;

/** @type {WeakMap<Obstacle, Box>} */
const boxes = new WeakMap();

/**
 * @param {Obstacle} obstacle
 * @param {Box} window
 */
function isWithin(obstacle, window) {
  if (!obstacle.polygon) return true;
  const box = boxes.get(obstacle) ?? boxOf(obstacle.polygon);
  boxes.set(obstacle, box);
  return [0, 1].every((axis) => box.min[axis] <= window.max[axis] && box.max[axis] >= window.min[axis]);
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {number} margin In pixels.
 */
function drawPlane(pen, scene, margin) {
  const window = boxOf([pointAt([-margin, -margin]), pointAt([viewport.width + margin, viewport.height + margin])]);
  const { min, max } = extentOf(scene);
  const step = roundBelow(90 / pen.scale);
  const solid = colour("solid");
  pen.line(scene.boundary ?? [], true).paint(colour("floor"), { fill: 1 });
  pen.context.globalCompositeOperation = "source-atop";
  for (let x = Math.ceil(Math.max(window.min[0], min[0]) / step); x * step < Math.min(window.max[0], max[0]); x++)
    pen.line([
      [x * step, window.min[1]],
      [x * step, window.max[1]],
    ]);
  for (let y = Math.ceil(Math.max(window.min[1], min[1]) / step); y * step < Math.min(window.max[1], max[1]); y++)
    pen.line([
      [window.min[0], y * step],
      [window.max[0], y * step],
    ]);
  pen.paint(colour("grid"), { stroke: 1 });
  for (const obstacle of scene.obstacles) if (isWithin(obstacle, window)) pen.obstacle(obstacle, solid);
  pen.context.globalCompositeOperation = "source-over";
  pen
    .line(scene.boundary ?? [], true)
    .paint(solid, { stroke: 1, width: (scene.boundary?.length ?? 0) > LIGHT_CORNERS ? 1 : 2 });
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {number} sharpness Pixels of the picture for each of the page.
 */
function drawSpace(pen, scene, sharpness) {
  const { min, max } = extentOf(scene);
  const corners = cornersOf({ min, max });
  const [solid, bad] = [colour("solid"), colour("bad")];
  const image = pen.context.createImageData(picture.width, picture.height);
  const things = [
    ...scene.obstacles.map((shape) => ({ shape, colour: solid })),
    ...state.closures.map((shape) => ({ shape, colour: bad })),
  ];
  const cut = state.cut < 1 ? min[2] + state.cut * (max[2] - min[2]) : 1e9;
  drawSolids(image, things, (point) => pen.project(point).map((value) => value * sharpness), {
    floor: min[2],
    ceiling: max[2],
    cut,
  });
  pen.context.putImageData(image, 0, 0);
  pen.context.globalCompositeOperation = "destination-over";
  for (let i = 0; i < 8; i++) for (const bit of [1, 2, 4]) if (i & bit) pen.line([corners[i], corners[i - bit]]);
  pen.paint(colour("muted"), { stroke: 0.5 });
  pen
    .line(
      [0, 1, 3, 2].map((i) => corners[i]),
      true,
    )
    .paint(colour("floor"), { fill: 1 });
  pen.context.globalCompositeOperation = "source-over";
}

/** @param {Pen} pen */
function drawGraph(pen) {
  if (!state.graph) return;
  const points = state.graph.vertices.map((vertex) => posesOf(vertex)[0]);
  const { edges } = state.graph;
  const paint = colour("graph");
  const stride = Math.ceil(edges.length / MOST_EDGES);
  const stroke = Math.min(Math.max(25 / Math.sqrt(edges.length), 0.1), 0.6);
  pen.context.lineCap = "butt";
  for (let i = 0; i < edges.length; i += stride) pen.line([points[edges[i][0]], points[edges[i][1]]]);
  pen.paint(paint, { stroke, width: 1 / devicePixelRatio });
  pen.context.fillStyle = paint;
  for (const [x, y] of points.slice(0, MOST_EDGES).map(pen.project)) pen.context.fillRect(x - 1, y - 1, 2, 2);
}

/**
 * @param {Scene} scene
 * @param {number} margin
 * @param {number} sharpness
 */
function redraw(scene, margin, sharpness) {
  picture.width = Math.ceil((viewport.width + 2 * margin) * sharpness);
  picture.height = Math.ceil((viewport.height + 2 * margin) * sharpness);
  const context = /** @type {CanvasRenderingContext2D} */ (picture.getContext("2d"));
  context.setTransform(sharpness, 0, 0, sharpness, margin * sharpness, margin * sharpness);
  const pen = new Pen(context, camera());
  if (scene.bounds) drawSpace(pen, scene, sharpness);
  else drawPlane(pen, scene, margin);
  drawGraph(pen);
  drawn = { ...drawn, camera: camera(), size: [picture.width / sharpness, picture.height / sharpness] };
}

/**
 * Draws the picture, after bringing it up to date as far as there is time for.
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {() => void} again Asks for another frame.
 */
export function drawBackdrop(context, scene, again) {
  const content = [scene, state.graph, state.theme, scene.bounds && state.closures];
  const now = camera();
  const view = JSON.stringify([now, viewport, state.cut]);
  const stale = content.some((item, i) => item !== drawn.content[i]);
  const corners =
    (state.scenes?.find(({ name }) => name === scene.name)?.vertices ?? 0) + (state.graph?.edges.length ?? 0);
  const heavy = Boolean(scene.bounds) || corners > LIGHT_CORNERS;
  const margin = heavy && !scene.bounds ? Math.round(viewport.width / 3) : 0;
  const sharply = () => redraw(scene, margin, scene.bounds ? 2 : devicePixelRatio);
  if (stale || view !== drawn.view) {
    clearTimeout(rest);
    if (stale || !heavy) sharply();
    else
      rest = setTimeout(() => {
        if (scene === state.layout) sharply();
        again();
      }, REST_MS);
    if (!stale && scene.bounds) redraw(scene, 0, 0.6);
    drawn = { ...drawn, content, view };
  }
  blit(context, now);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} now
 */
function blit(context, now) {
  const [x, y] = projector(now)([drawn.camera.x, drawn.camera.y, drawn.camera.z]);
  const stretch = now.scale / drawn.camera.scale;
  const [width, height] = drawn.size.map((side) => side * stretch);
  context.drawImage(picture, x - width / 2, y - height / 2, width, height);
}
