/** Robots to start from. */
import { cornersOf, diagonalOf } from "./camera.js";
import { roundBelow } from "./format.js";

/** @import {Robot, Scene} from "./types.js" */

/**
 * @param {number} length
 * @param {number} width
 */
const rectangle = (length, width) => [
  [-length / 2, -width / 2],
  [length / 2, -width / 2],
  [length / 2, width / 2],
  [-length / 2, width / 2],
];

/**
 * @param {Scene} scene
 * @returns {Record<string, Robot>} The first is the one that a new scene gets.
 */
export function presetsFor(scene) {
  const half = roundBelow(diagonalOf(scene) / 50);
  const convex = cornersOf({ min: [-2 * half, -half, -half], max: [2 * half, half, half] });
  if (scene.bounds)
    return {
      Brick: { convex },
      "Brick that never turns": { convex, drive: "translate" },
      "Two bricks": { team: [{ convex }, { convex }] },
    };
  return {
    Disc: { radius: 0.25 },
    Point: {},
    Cart: { footprint: rectangle(1, 0.6), drive: "differential" },
    Car: { footprint: rectangle(1, 0.6), drive: "reeds_shepp", turning_radius: 1 },
    "Two discs": { team: [{ radius: 0.25 }, { radius: 0.25 }] },
    Chain: { chain: { links: [0.5, 0.5, 0.5, 0.5] } },
  };
}
