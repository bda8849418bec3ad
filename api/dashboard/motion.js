/** The robot's place at any share of a result's motion, by the rules of its drive. */
import { isCar, isSpatial, posesOf, sizeOf } from "./robots.js";

/** @import {Pose, Result, Robot} from "./types.js" */

/**
 * @param {Pose} from
 * @param {Pose} to
 * @param {number} share
 */
const mixed = (from, to, share) => from.map((value, i) => value + share * (to[i] - value));

/**
 * The short way; in 3D, with a sign that says whether the second quaternion must be negated.
 * @param {Robot} member
 * @param {Pose} from
 * @param {Pose} to
 */
function turnBetween(member, from, to) {
  if (!isSpatial(member)) return from.length > 2 ? Math.atan2(Math.sin(to[2] - from[2]), Math.cos(to[2] - from[2])) : 0;
  const cosine = from.slice(3).reduce((sum, value, i) => sum + value * to[3 + i], from.length > 3 ? 0 : 1);
  return Math.sign(cosine || 1) * 2 * Math.acos(Math.min(Math.abs(cosine), 1));
}

/**
 * @param {Robot} member
 * @param {Pose} from
 * @param {Pose} to
 * @param {number} share
 */
function blend(member, from, to, share) {
  const turn = turnBetween(member, from, to);
  const half = turn / 2;
  const linear = mixed(from, to, share);
  if (Math.abs(turn) < 1e-6)
    return [...linear.slice(0, isSpatial(member) ? 3 : 2), ...from.slice(isSpatial(member) ? 3 : 2)];
  const [early, late] = [1 - share, share].map((part) => Math.sin(part * half) / Math.sin(half));
  if (isSpatial(member))
    return linear.map((value, i) => (i < 3 ? value : early * from[i] + Math.sign(turn) * late * to[i]));
  if (!isCar(member)) return [linear[0], linear[1], from[2] + share * turn];
  const chord = late * Math.hypot(to[0] - from[0], to[1] - from[1]);
  const way = Math.atan2(to[1] - from[1], to[0] - from[0]) + (share - 1) * half;
  return [from[0] + chord * Math.cos(way), from[1] + chord * Math.sin(way), from[2] + share * turn];
}

/**
 * @param {Robot} robot
 * @param {Pose[][]} waypoints
 * @param {number[]} marks Rising from 0, one for each waypoint.
 * @returns {(share: number) => Pose[]}
 */
function between(robot, waypoints, marks) {
  return (share) => {
    const mark = share * marks[marks.length - 1];
    const next = marks.findIndex((own) => own > mark);
    if (next < 1) return waypoints[waypoints.length - 1];
    const part = (mark - marks[next - 1]) / (marks[next] - marks[next - 1]);
    return waypoints[next - 1].map((from, i) => blend(robot.team?.[i] ?? robot, from, waypoints[next][i], part));
  };
}

/**
 * @typedef {object} Motion
 * @property {number} travel In metres, of the member or joint that moves most, turning included.
 * @property {(share: number) => Pose[]} at By share of the travel.
 * @property {(share: number) => Pose[]} timed By share of the trajectory, if there is one.
 * @property {Pose[][]} fine The waypoints, with enough between them to draw arcs as lines.
 */

/** @type {WeakMap<Result, Motion>} */
const known = new WeakMap();

/** @param {Result} result One that has a path. */
function measure({ robot, path = [], trajectory }) {
  const waypoints = path.map(posesOf);
  const marks = [0];
  const fine = waypoints.slice(0, 1);
  const members = waypoints[0].map((_, i) => robot.team?.[i] ?? robot);
  const sizes = members.map(sizeOf);
  const axes = isSpatial(robot) ? 3 : 2;
  for (const [index, to] of waypoints.slice(1).entries()) {
    const from = waypoints[index];
    const turns = members.map((member, i) => Math.abs(turnBetween(member, from[i], to[i])));
    const moves = from.map(
      (pose, i) => Math.hypot(...pose.slice(0, axes).map((value, axis) => to[i][axis] - value)) + sizes[i] * turns[i],
    );
    marks.push(marks[index] + Math.max(...moves));
    const steps = members.some(isCar) ? Math.ceil(Math.max(...turns) / 0.1) || 1 : 1;
    for (let step = 1; step <= steps; step++)
      fine.push(from.map((pose, i) => blend(members[i], pose, to[i], step / steps)));
  }
  const at = between(robot, waypoints, marks);
  const timed = trajectory
    ? between(
        robot,
        trajectory.map(({ pose }) => posesOf(pose)),
        trajectory.map(({ t }) => t),
      )
    : at;
  return { travel: marks[marks.length - 1], at, timed, fine };
}

/**
 * @param {Result | null} result
 * @returns {Motion | null} Null unless it has a path.
 */
export function motionOf(result) {
  if (!result?.path) return null;
  if (!known.has(result)) known.set(result, measure(result));
  return known.get(result) ?? null;
}
