/** Shapes in 3D as triangles, and a picture of them with a depth buffer. It needs no graphics card. */
import { cornersOf } from "./camera.js";

/** @import {Ball, Mesh, Obstacle, Pose} from "./types.js" */

/**
 * @param {Pose} a
 * @param {Pose} b
 * @param {Pose} c
 */
function normalOf(a, b, c) {
  const [ux, uy, uz, vx, vy, vz] = [b[0] - a[0], b[1] - a[1], b[2] - a[2], c[0] - a[0], c[1] - a[1], c[2] - a[2]];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/**
 * Adds one point at a time, in the place of the faces that it sees. The points are shaken a little first, so that
 * no four lie in a plane.
 * @param {Pose[]} vertices
 * @returns {Mesh}
 */
function hullOf(vertices) {
  const size = vertices.reduce(
    (most, point) => Math.max(most, ...point.map((value, axis) => Math.abs(value - vertices[0][axis]))),
    0,
  );
  const points = vertices.map((point, i) =>
    [0, 1, 2].map(
      (axis) => (point[axis] ?? 0) - (vertices[0][axis] ?? 0) + 1e-4 * size * Math.sin((i * 3 + axis + 1) ** 2),
    ),
  );
  let triangles =
    points.length > 2
      ? [
          [0, 1, 2],
          [0, 2, 1],
        ]
      : [];
  for (let i = 3; i < points.length; i++) {
    const seen = new Set(
      triangles.filter(
        ([a, b, c]) =>
          normalOf(points[a], points[b], points[c]).reduce(
            (sum, value, axis) => sum + value * (points[i][axis] - points[a][axis]),
            0,
          ) > 0,
      ),
    );
    const edges = [...seen].flatMap(([a, b, c]) => [
      [a, b],
      [b, c],
      [c, a],
    ]);
    const inner = new Set(edges.map(([a, b]) => `${b} ${a}`));
    triangles = [
      ...triangles.filter((triangle) => !seen.has(triangle)),
      ...edges.filter(([a, b]) => !inner.has(`${a} ${b}`)).map(([a, b]) => [a, b, i]),
    ];
  }
  return { vertices, triangles };
}

/** @param {Ball} ball */
function pointsOn({ center, radius }) {
  return Array.from({ length: 200 }, (_, i) => {
    const z = 1 - (2 * i + 1) / 200;
    const ring = Math.sqrt(1 - z * z);
    const angle = i * Math.PI * (3 - Math.sqrt(5));
    return [ring * Math.cos(angle), ring * Math.sin(angle), z].map((value, axis) => center[axis] + radius * value);
  });
}

/** @type {WeakMap<Obstacle, Mesh>} */
const meshes = new WeakMap();

/** @param {Obstacle} shape Or a robot. A planar one has no triangles. */
export function meshOf(shape) {
  const mesh =
    shape.mesh ??
    meshes.get(shape) ??
    hullOf(shape.box ? cornersOf(shape.box) : shape.sphere ? pointsOn(shape.sphere) : (shape.convex ?? []));
  meshes.set(shape, mesh);
  return mesh;
}

/**
 * @param {ImageData} image
 * @param {Float32Array} depths
 * @param {Pose[]} corners Each is x and y in pixels, the depth, and the height above the cut.
 * @param {number[]} paint Red, green and blue.
 */
function fillTriangle({ width, height, data }, depths, [a, b, c], paint) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const left = Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0);
  const right = Math.min(Math.max(a[0], b[0], c[0]), width - 1);
  const bottom = Math.min(Math.max(a[1], b[1], c[1]), height - 1);
  for (let y = Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0); y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
      const v = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
      if (!(u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9) || a[3] + u * (b[3] - a[3]) + v * (c[3] - a[3]) > 0)
        continue;
      const at = y * width + x;
      const depth = a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]);
      if (depth >= depths[at]) continue;
      depths[at] = depth;
      data[4 * at] = paint[0];
      data[4 * at + 1] = paint[1];
      data[4 * at + 2] = paint[2];
      data[4 * at + 3] = 255;
    }
  }
}

/**
 * @param {ImageData} image
 * @param {{shape: Obstacle, colour: string}[]} things Colours are #rrggbb.
 * @param {(point: Pose) => Pose} project To the image's pixels, and depth.
 * @param {{floor: number, ceiling: number, cut: number}} heights All above the cut is left out.
 */
export function drawSolids(image, things, project, { floor, ceiling, cut }) {
  const depths = new Float32Array(image.width * image.height).fill(Infinity);
  for (const { shape, colour } of things) {
    const { vertices, triangles } = meshOf(shape);
    const seen = vertices.map((point) => [...project(point), point[2] - cut]);
    const base = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    for (const [a, b, c] of triangles) {
      const [x, y, z] = normalOf(vertices[a], vertices[b], vertices[c]);
      const level = (Math.max(vertices[a][2], vertices[b][2], vertices[c][2]) - floor) / (ceiling - floor || 1);
      const light =
        0.75 +
        (0.75 * Math.abs(0.18 * x - 0.48 * y + 0.86 * z)) / Math.hypot(x, y, z) +
        0.2 * (1 - Math.min(Math.max(level, 0), 1));
      fillTriangle(
        image,
        depths,
        [seen[a], seen[b], seen[c]],
        base.map((value) => value * light),
      );
    }
  }
}
