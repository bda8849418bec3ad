/** Laying out a chain, and pulling it about, so that its links keep their lengths. */

/** @import {Chain, Pose} from "./types.js" */

/**
 * @param {Pose} from
 * @param {Pose} toward
 * @param {number} length
 */
function along(from, toward, length) {
  const angle = Math.atan2(toward[1] - from[1], toward[0] - from[0]);
  return [from[0] + length * Math.cos(angle), from[1] + length * Math.sin(angle)];
}

/**
 * Puts one joint in place and lets the others follow, as a rope would.
 * @param {Chain} chain
 * @param {Pose[]} joints Changed in place.
 * @param {number} held
 * @param {Pose} at
 */
function follow({ links, closed }, joints, held, at) {
  const count = joints.length;
  joints[held] = at;
  for (let i = held; i < (closed ? held + count - 1 : count - 1); i++)
    joints[(i + 1) % count] = along(joints[i % count], joints[(i + 1) % count], links[i % count]);
  for (let i = held + count; i > (closed ? held + 1 : count); i--)
    joints[(i - 1) % count] = along(joints[i % count], joints[(i - 1) % count], links[(i - 1) % count]);
}

/**
 * A loop needs many rounds to close, and the anchor has the last word.
 * @param {Chain} chain
 * @param {Pose[]} given
 * @param {number} held
 * @param {Pose} at
 */
export function pulled(chain, given, held, at) {
  const joints = [...given];
  const anchor = chain.anchor && joints[chain.anchor.joint] ? chain.anchor : null;
  for (let round = 0; round < (chain.closed || anchor ? 200 : 1); round++) {
    if (round < 20 || !anchor) follow(chain, joints, held, at);
    if (anchor) follow(chain, joints, anchor.joint, anchor.at);
  }
  return joints;
}

/**
 * Straight if it is open, and round if it is closed.
 * @param {Chain} chain
 * @param {Pose} head
 */
export function laidOut(chain, head) {
  const whole = chain.links.reduce((sum, link) => sum + link, 0);
  const joints = [head.slice(0, 2)];
  let angle = -Math.PI / 2;
  for (const link of chain.closed ? chain.links.slice(0, -1) : chain.links) {
    const [x, y] = joints[joints.length - 1];
    joints.push([x + link * Math.cos(angle), y + link * Math.sin(angle)]);
    angle += chain.closed ? (2 * Math.PI * link) / whole : 0;
  }
  return pulled(chain, joints, 0, joints[0]);
}
