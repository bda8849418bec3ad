/** A query for each family of planners, in the scenes that --demo adds. The first for a scene is what it opens with. */

/** @type {Record<string, Partial<typeof import("./state.js").BLANK_VIEW>>} */
export const EXAMPLES = {
  "A forklift that turns": { scene: "warehouse", robot: "forklift", start: "dock-1", goal: "aisle-6" },
  "The shortest path": { scene: "warehouse", robot: "amr", start: "dock-1", goal: "packing" },
  "Keeping its distance": { scene: "warehouse", robot: "amr", start: "dock-1", goal: "packing", planner: "clearance" },
  "A car that cannot reverse": { scene: "warehouse", robot: "tugger", start: "dock-2", goal: "returns" },
  "A robot on a cable": {
    scene: "yard",
    robot: "mower",
    start: "lawn",
    goal: "hedge",
    planner: "tether",
    params: { base: [1, 6], length: 17 },
  },
  "A tight passage": { scene: "tunnel", robot: "rod", start: "outside", goal: "inside", planner: "mms" },
  "Two robots swap places": { scene: "corridor", robot: "pair", start: ["west", "east"], goal: ["east", "west"] },
  "A chain of links": {
    scene: "rubble",
    robot: "snake",
    start: [10.5, 9.5, 8.5, 7.5, 6.5, 5.5, 4.5, 3.5, 2.5, 1.5].map((y) => [1, y]),
    goal: [{ joint: 0, center: [15, 6], radius: 0.75 }],
    planner: "tiling",
  },
  "A body in 3D": { scene: "hangar", robot: "bracket", start: "stores", goal: "mezzanine" },
};
