/** From metres to pixels and back. The view has no perspective, so one scale bar holds for all of it. */
import { state, update } from "./state.js";

/** @import {Box, Camera, Pose, Scene} from "./types.js" */

/** The map's size on the page. */
export const viewport = { width: 1, height: 1 };

/**
 * @param {Pose[]} points
 * @returns {Box}
 */
export function boxOf(points) {
  const min = [Infinity, Infinity, 0];
  const max = [-Infinity, -Infinity, 0];
  for (const point of points)
    for (const axis of [0, 1])
      [min[axis], max[axis]] = [Math.min(min[axis], point[axis]), Math.max(max[axis], point[axis])];
  return { min, max };
}

/** @type {WeakMap<Scene, Box>} */
const extents = new WeakMap();

/** @param {Scene} scene */
export function extentOf(scene) {
  const extent = extents.get(scene) ?? scene.bounds ?? boxOf(scene.boundary ?? []);
  extents.set(scene, extent);
  return extent;
}

/** @param {Scene} scene */
export function diagonalOf(scene) {
  const { min, max } = extentOf(scene);
  return Math.hypot(...max.map((value, axis) => value - min[axis]));
}

/** @param {Box} box */
export const cornersOf = ({ min, max }) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [0, 1, 2].map((axis) => ((i >> axis) & 1 ? max : min)[axis]));

/**
 * @param {Camera} camera
 * @returns {(point: Pose) => Pose} Gives x and y from the top left, and the depth. In the plane it ignores a third number.
 */
export function projector({ x, y, z, scale, yaw, pitch }) {
  const [cos, sin, level, tilt] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  const [middleX, middleY, deep] = [viewport.width / 2, viewport.height / 2, Boolean(state.layout?.bounds)];
  return (point) => {
    const dx = point[0] - x;
    const dy = point[1] - y;
    const dz = deep ? (point[2] ?? 0) - z : 0;
    const away = dy * cos - dx * sin;
    return [
      middleX + (dx * cos + dy * sin) * scale,
      middleY - (away * tilt + dz * level) * scale,
      away * level - dz * tilt,
    ];
  };
}

/**
 * The point at this height that lies under a pixel.
 * @param {Pose} pixel
 * @param {number} [height]
 */
export function pointAt([left, top], height = camera().z) {
  const { x, y, z, scale, yaw, pitch } = camera();
  const across = (left - viewport.width / 2) / scale;
  const away = ((viewport.height / 2 - top) / scale - (height - z) * Math.cos(pitch)) / Math.sin(pitch);
  return [x + across * Math.cos(yaw) - away * Math.sin(yaw), y + across * Math.sin(yaw) + away * Math.cos(yaw), height];
}

/** @returns {Camera} One that shows the whole scene. */
function fitting() {
  const extent = state.layout ? extentOf(state.layout) : { min: [0, 0, 0], max: [1, 1, 0] };
  const [x, y, z] = extent.min.map((low, axis) => (low + extent.max[axis]) / 2);
  const unit = {
    x,
    y,
    z,
    scale: 1,
    ...(state.layout?.bounds ? { yaw: 0.5, pitch: 0.7 } : { yaw: 0, pitch: Math.PI / 2 }),
  };
  const { min, max } = boxOf(cornersOf(extent).map(projector(unit)));
  return {
    ...unit,
    scale: Math.max(
      1e-9,
      Math.min((viewport.width - 56) / (max[0] - min[0]), (viewport.height - 120) / (max[1] - min[1])),
    ),
  };
}

/** @returns {Camera} */
export function camera() {
  const own = state.camera ?? fitting();
  return state.layout?.bounds
    ? { ...own, pitch: Math.min(Math.max(own.pitch, 0.12), Math.PI / 2) }
    : { ...own, z: 0, yaw: 0, pitch: Math.PI / 2 };
}

/**
 * To the digits that a pixel can tell apart, which keeps fields and links short.
 * @param {number} value
 */
export const tidy = (value) =>
  Number(value.toFixed(Math.min(Math.max(Math.ceil(Math.log10(camera().scale)) + 1, 0), 12)));

/** @param {Partial<Camera>} patch */
function look(patch) {
  const { x, y, z, scale, yaw, pitch } = { ...camera(), ...patch };
  update({
    camera: {
      x: tidy(x),
      y: tidy(y),
      z: tidy(z),
      scale: Number(scale.toPrecision(6)),
      yaw: Number(yaw.toFixed(3)),
      pitch: Number(pitch.toFixed(3)),
    },
  });
}

/**
 * Moves the picture by so many pixels.
 * @param {number} right
 * @param {number} down
 */
export function pan(right, down) {
  const [x, y] = pointAt([viewport.width / 2 - right, viewport.height / 2 - down]);
  look({ x, y });
}

/**
 * @param {number} right
 * @param {number} down
 */
export const orbit = (right, down) => look({ yaw: camera().yaw - right / 150, pitch: camera().pitch + down / 150 });

/**
 * @param {number} factor
 * @param {Pose} [pixel] Stays where it is.
 */
export function zoom(factor, pixel = [viewport.width / 2, viewport.height / 2]) {
  const before = camera();
  const whole = fitting().scale;
  const [x, y] = pointAt(pixel);
  const scale = Math.min(Math.max(before.scale * factor, whole / 4), whole * 2000);
  const kept = before.scale / scale;
  look({ scale, x: x + (before.x - x) * kept, y: y + (before.y - y) * kept });
}
