/** All that changes from frame to frame on the map: closures, paths, and the robot. */
import { boxOf } from "./camera.js";
import { motionOf } from "./motion.js";
import { colour } from "./pen.js";
import { areRegions, currentRobot, isSpatial, membersOf, placed, posesAt, posesOf, sizeOf } from "./robots.js";
import { meshOf } from "./solids.js";
import { state } from "./state.js";

/** @import {Pen} from "./pen.js" */
/** @import {Obstacle, Pose, Result, Robot, Scene} from "./types.js" */

export const TRAIL_MS = 4000;
const MOST_TRIANGLES = 1500;

/**
 * The shadow of a solid on the screen. Its triangles all run one way round, so that they fill where they overlap.
 * @param {Pen} pen
 * @param {Obstacle} shape
 * @param {Pose} pose
 */
function outlineSolid(pen, shape, pose) {
  const { vertices, triangles } = meshOf(shape);
  for (let i = 0; i < triangles.length; i += Math.ceil(triangles.length / MOST_TRIANGLES)) {
    const corners = triangles[i].map((corner) => placed(vertices[corner], pose));
    const [a, b, c] = corners.map(pen.project);
    pen.line((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]) ? corners : corners.reverse(), true);
  }
}

/**
 * @param {Pen} pen
 * @param {Robot} member
 * @param {Pose} pose
 */
function outline(pen, member, pose) {
  const [x, y, heading = 0] = pose;
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  if (isSpatial(member)) outlineSolid(pen, member, pose);
  else if (member.footprint)
    pen.line(
      member.footprint.map(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos]),
      true,
    );
  else pen.circle(pose, Math.max((member.radius ?? 0) * pen.scale, 1));
  return pen;
}

/**
 * @param {number} index
 * @param {string} first
 */
const memberColour = (index, first) =>
  index === 0 ? first : colour(["warn", "graph", "bad", "muted"][(index - 1) % 4]);

/**
 * @param {Pen} pen
 * @param {Robot} robot
 * @param {Pose[]} poses
 * @param {string} paint
 * @param {number} opacity
 */
function drawRobot(pen, robot, poses, paint, opacity) {
  if (robot.chain) {
    pen.line(poses, robot.chain.closed).paint(paint, { stroke: opacity, width: 3 });
    for (const joint of poses) pen.circle(joint, 2.5);
    return pen.paint(paint, { fill: opacity });
  }
  for (const [i, member] of membersOf(robot).entries())
    outline(pen, member, poses[i]).paint(memberColour(i, paint), {
      fill: 0.35 * opacity,
      stroke: opacity,
      width: isSpatial(member) ? 0.7 : 1.5,
    });
}

/**
 * The floor that a planar robot covers on its way; for others, the robot at some places along it.
 * @param {Pen} pen
 * @param {Robot} robot
 * @param {import("./motion.js").Motion} motion
 * @param {string} paint
 */
function drawSweep(pen, robot, { travel, at, fine }, paint) {
  /** @param {number} count */
  const samples = (count) => Array.from({ length: Math.ceil(count) + 1 }, (_, i) => at(i / Math.ceil(count) || 0));
  const planar = !robot.chain && !isSpatial(robot);
  const size = Math.max(...membersOf(robot).map(sizeOf));
  for (const [i, member] of planar ? membersOf(robot).entries() : []) {
    if (member.footprint)
      for (const poses of samples(Math.min((travel * pen.scale) / 2, 500))) outline(pen, member, poses[i]);
    else pen.line(fine.map((poses) => poses[i]));
    pen.paint(
      memberColour(i, paint),
      member.footprint
        ? { fill: 0.13 }
        : { stroke: member.radius ? 0.13 : 0, width: 2 * (member.radius ?? 0) * pen.scale },
    );
  }
  if (!planar || membersOf(robot).some((member) => member.footprint))
    for (const poses of samples(robot.chain ? 8 : Math.min(travel / size / 3, 24)).slice(1))
      drawRobot(pen, robot, poses, paint, 0.22);
}

/**
 * @param {Pen} pen
 * @param {Result} result
 * @param {string} paint
 */
function drawWay(pen, result, paint) {
  for (const i of membersOf(result.robot).keys())
    pen
      .line(motionOf(result)?.fine.map((poses) => poses[i]) ?? [])
      .paint(memberColour(i, paint), { stroke: 1, width: result.robot.chain ? 1 : 2.5 });
}

/**
 * @param {Pen} pen
 * @param {Obstacle} obstacle
 * @param {number} opacity
 */
function highlight(pen, obstacle, opacity) {
  if (!state.layout?.bounds) return pen.obstacle(obstacle, colour("bad"), opacity);
  outlineSolid(pen, obstacle, [0, 0, 0]);
  pen.paint(colour("bad"), { fill: opacity });
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 */
function drawBlocker(pen, scene) {
  const name = state.result?.error?.obstacle;
  const paint = colour("bad");
  const blocker =
    typeof name === "number"
      ? scene.obstacles[name]
      : name &&
        (state.closures.find((closure) => closure.name === name) ?? scene.obstacles.find(({ id }) => id === name));
  if (blocker) highlight(pen, blocker, 0.6);
  else if (name === "boundary") pen.line(scene.boundary ?? [], true).paint(paint, { stroke: 1, width: 2.5 });
  const free = state.result?.error?.nearest_free;
  if (free && state.result)
    outline(pen, state.result.robot, free)
      .circle(free, 2)
      .paint(colour("good"), { stroke: 1, width: 1.5, dash: [4, 4] });
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 */
function drawSite(pen, scene) {
  const [muted, floor, bad] = ["muted", "floor", "bad"].map(colour);
  const places = Object.entries(scene.places).slice(0, 2000);
  /** @type {number[][]} */
  const taken = [];
  for (const closure of [...(scene.bounds ? [] : state.closures), ...(state.sketch ? [state.sketch] : [])]) {
    highlight(pen, closure, 0.35);
    const { min, max } = boxOf(
      closure.polygon ?? closure.wall?.points ?? (closure.circle ? [closure.circle.center] : []),
    );
    if (closure.name) pen.label(closure.name, [(min[0] + max[0]) / 2, max[1]], bad, floor, taken);
  }
  for (const [, at] of places) pen.circle(at, 2.5);
  pen.paint(muted, { fill: 1 });
  for (const [name, at] of places) pen.label(name, at, muted, floor, taken);
  for (const { path, seen } of state.trails)
    pen
      .line(path.map((waypoint) => posesOf(waypoint)[0]))
      .paint(muted, { stroke: Math.max(0.5 * (1 - (performance.now() - seen) / TRAIL_MS), 0) });
}

/**
 * @param {Pen} pen
 * @param {Robot} robot
 */
function drawEnds(pen, robot) {
  const [start, goal] = [posesAt(robot, state.start), posesAt(robot, state.goal)];
  const code = state.result?.error?.code;
  if (start) drawRobot(pen, robot, start, colour(code === "start_blocked" ? "bad" : "good"), 1);
  if (goal) drawRobot(pen, robot, goal, colour(code === "goal_blocked" ? "bad" : "accent"), 1);
  for (const { center, radius } of areRegions(state.goal) ? state.goal : [])
    pen.circle(center, radius * pen.scale).paint(colour("accent"), { fill: 0.12, stroke: 1, width: 1.5, dash: [5, 4] });
  for (const pose of isSpatial(robot) ? [...(start ?? []), ...(goal ?? [])] : []) {
    const below = [pose[0], pose[1], state.layout?.bounds?.min[2] ?? 0];
    pen
      .line([pose, below])
      .circle(below, 2)
      .paint(colour("text"), { stroke: 0.6, dash: [2, 3] });
  }
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 */
export function drawForeground(pen, scene) {
  const { result } = state;
  const motion = motionOf(result);
  const robot = currentRobot();
  const accent = colour("accent");
  drawSite(pen, scene);
  drawBlocker(pen, scene);
  if (result && motion) drawSweep(pen, result.robot, motion, accent);
  for (const pin of state.pins) drawWay(pen, pin, pin.colour);
  if (result && motion) drawWay(pen, result, accent);
  if (result?.tether) pen.line(result.tether.path).paint(colour("warn"), { stroke: 1, width: 2, dash: [7, 5] });
  if (robot) drawEnds(pen, robot);
  if (result && motion && state.played > 0) drawRobot(pen, result.robot, motion.timed(state.played), colour("text"), 1);
}
