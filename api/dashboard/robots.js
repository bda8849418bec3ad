/** What robots and their configurations are made of. */
import { state } from "./state.js";

/** @import {Configuration, End, Pose, Region, Robot} from "./types.js" */

const UNTURNED = [0, 0, 0, 1];

/**
 * @param {unknown} value
 * @returns {value is Pose}
 */
export const isPose = (value) => Array.isArray(value) && value.length > 1 && value.every(Number.isFinite);

/** @param {unknown} value */
const arePoses = (value) => Array.isArray(value) && value.length > 0 && value.every(isPose);

/**
 * Whether it is sound enough to draw. The daemon judges the rest.
 * @param {any} robot
 * @returns {boolean}
 */
export function isRobot(robot) {
  if (typeof robot !== "object" || robot === null || Array.isArray(robot)) return false;
  const { radius = 0, footprint, convex, mesh, chain, team } = robot;
  /** @param {number[]} corners */
  const isTriangle = (corners) => corners.length === 3 && corners.every((corner) => mesh.vertices[corner]);
  /** @param {Robot} member */
  const isMember = (member) => isRobot(member) && !member.team && !member.chain;
  return (
    Number.isFinite(radius) &&
    radius >= 0 &&
    [footprint, convex].every((points) => !points || arePoses(points)) &&
    (!mesh || (arePoses(mesh.vertices) && arePoses(mesh.triangles) && mesh.triangles.every(isTriangle))) &&
    (!chain ||
      (Array.isArray(chain.links) && isPose([0, ...chain.links]) && (!chain.anchor || isPose(chain.anchor.at)))) &&
    (!team || (Array.isArray(team) && team.length > 0 && team.every(isMember)))
  );
}

/** The robot of the view, spelled out; null until a stored one is known. */
export function currentRobot() {
  return typeof state.robot === "string"
    ? (state.robots.find((robot) => robot.name === state.robot) ?? null)
    : state.robot;
}

/** @param {Robot} robot */
export const membersOf = (robot) => robot.team ?? [robot];

/** @param {Robot} robot */
export const isSpatial = (robot) => Boolean(membersOf(robot)[0].mesh ?? membersOf(robot)[0].convex);

/** @param {Robot} robot */
export const isCar = (robot) => robot.drive === "dubins" || robot.drive === "reeds_shepp";

/** @param {Robot} robot */
export function hasHeading(robot) {
  return (
    isCar(robot) ||
    robot.drive === "differential" ||
    (robot.drive !== "translate" && (Boolean(robot.footprint) || isSpatial(robot)))
  );
}

/**
 * How far the body of a rigid robot extends from its origin.
 * @param {Robot} robot
 */
export function sizeOf(robot) {
  const corners = robot.footprint ?? robot.convex ?? robot.mesh?.vertices ?? [];
  return corners.reduce((most, corner) => Math.max(most, Math.hypot(...corner)), robot.radius ?? 0);
}

/**
 * One pose for each member, or for each joint.
 * @param {Configuration} configuration
 */
export function posesOf(configuration) {
  return /** @type {Pose[]} */ (Array.isArray(configuration[0]) ? configuration : [configuration]);
}

/**
 * @param {End | null} end
 * @returns {end is Region[]}
 */
export function areRegions(end) {
  return (
    Array.isArray(end) &&
    end.length > 0 &&
    /** @type {any[]} */ (end).every((item) => isPose(item?.center) && item.radius >= 0)
  );
}

/**
 * The pose with just the numbers that the member needs.
 * @param {Robot} member
 * @param {Pose} pose
 */
export function fitPose(member, pose) {
  if (!isSpatial(member))
    return hasHeading(member) ? [pose[0], pose[1], pose.length === 3 ? pose[2] : 0] : pose.slice(0, 2);
  return [
    pose[0],
    pose[1],
    pose[2] ?? 0,
    ...(hasHeading(member) ? (pose.length === 7 ? pose.slice(3) : UNTURNED) : []),
  ];
}

/**
 * The poses that an end stands for, with places looked up. Null for regions, or if it does not fit the robot.
 * @param {Robot} robot
 * @param {End | null} end
 * @returns {Pose[] | null}
 */
export function posesAt(robot, end) {
  const items = /** @type {unknown} */ (robot.team || robot.chain ? end : [end]);
  const count = robot.chain ? robot.chain.links.length + (robot.chain.closed ? 0 : 1) : membersOf(robot).length;
  if (!Array.isArray(items) || items.length !== count) return null;
  const poses = items.map((item) => (typeof item === "string" ? state.layout?.places[item] : item));
  return poses.every(isPose) ? poses.map((pose, i) => fitPose(robot.team?.[i] ?? robot, pose)) : null;
}

/**
 * @param {Robot} robot
 * @param {Pose[]} poses
 * @returns {Configuration}
 */
export const configurationOf = (robot, poses) => (robot.team || robot.chain ? poses : poses[0]);

/**
 * The direction in which a pose's own x axis points, seen from above.
 * @param {Robot} member
 * @param {Pose} pose
 */
export function headingOf(member, pose) {
  if (!isSpatial(member)) return pose[2] ?? 0;
  const [x, y] = placed([1, 0, 0], [0, 0, 0, ...pose.slice(3)]);
  return Math.atan2(y, x);
}

/**
 * A point of a body in 3D, when that stands at the pose.
 * @param {Pose} point
 * @param {Pose} pose
 */
export function placed([x, y, z = 0], [px, py, pz, a = 0, b = 0, c = 0, w = 1]) {
  const [u, v, t] = [2 * (b * z - c * y), 2 * (c * x - a * z), 2 * (a * y - b * x)];
  return [px + x + w * u + b * t - c * v, py + y + w * v + c * u - a * t, pz + z + w * t + a * v - b * u];
}

/**
 * The pose after a turn about the upright.
 * @param {Robot} member
 * @param {Pose} pose
 * @param {number} angle
 */
export function turned(member, pose, angle) {
  if (!isSpatial(member)) return [pose[0], pose[1], Math.atan2(Math.sin(pose[2] + angle), Math.cos(pose[2] + angle))];
  const [x, y, z, a, b, c, w] = pose;
  const s = Math.sin(angle / 2);
  const k = Math.cos(angle / 2);
  return [x, y, z, k * a - s * b, k * b + s * a, k * c + s * w, k * w - s * c];
}
