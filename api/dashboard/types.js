/**
 * The shapes of the API's JSON, as far as the dashboard reads them.
 *
 * @typedef {number[]} Pose A point, or a rigid robot's configuration.
 * @typedef {Pose | Pose[]} Configuration
 * @typedef {{joint: number, center: Pose, radius: number}} Region
 * @typedef {string | Configuration | string[] | Region[]} End
 * @typedef {{vertices: Pose[], triangles: number[][]}} Mesh
 * @typedef {{min: Pose, max: Pose}} Box
 * @typedef {{center: Pose, radius: number}} Ball
 * @typedef {{id?: string, name?: string, ttl_s?: number, polygon?: Pose[], holes?: Pose[][], circle?: Ball,
 *   wall?: {points: Pose[], thickness: number}, mesh?: Mesh, box?: Box, sphere?: Ball, convex?: Pose[]}} Obstacle
 * @typedef {{name: string, revision: number, boundary?: Pose[], bounds?: Box, obstacles: Obstacle[],
 *   places: Record<string, Pose>}} Scene
 * @typedef {{name: string, dimension: number, vertices: number, warnings: string[]}} Summary
 * @typedef {{links: number[], closed?: boolean, anchor?: {joint: number, at: Pose}}} Chain
 * @typedef {{name?: string, radius?: number, footprint?: Pose[], mesh?: Mesh, convex?: Pose[], chain?: Chain,
 *   team?: Robot[], drive?: string, clearance?: number, turning_radius?: number, reverse?: boolean,
 *   limits?: Record<string, number>}} Robot
 * @typedef {{type: string, default: unknown, description: string, minimum?: number, exclusiveMinimum?: number,
 *   maximum?: number, enum?: string[], required?: boolean}} Parameter
 * @typedef {{name: string, multi_query: boolean, robots: string[], guarantee: string,
 *   params: Record<string, Parameter>}} Planner
 * @typedef {{status: number, code: string, detail: string, pointer?: string, obstacle?: string | number,
 *   nearest_free?: Pose, job?: string}} Problem
 * @typedef {{status: string, error?: Problem, reason?: string, path?: Configuration[], length?: number,
 *   cost?: number, duration?: number, min_clearance?: number, tether?: {path: Pose[], length: number},
 *   trajectory?: {t: number, pose: Configuration}[], planner?: string, roadmap?: string | null,
 *   stats?: {time_us: number}}} Answer
 * @typedef {{id: string, scene: string, roadmap: string, state: string, progress: number, error: Problem | null}} Job
 * @typedef {{id: string, planner: string, state: string, vertices: number, edges: number, bytes: number,
 *   build_ms: number}} Roadmap
 * @typedef {{vertices: Configuration[], edges: number[][]}} Graph
 * @typedef {{scene: string, robot: string | null, planner: string, status: string, path: Configuration[],
 *   latency_us: number, total: number}} Sighting
 *
 * @typedef {Answer & {robot: Robot}} Result An answer, with the robot that it is for.
 * @typedef {{x: number, y: number, z: number, scale: number, yaw: number, pitch: number}} Camera
 */
export {};
