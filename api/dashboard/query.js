/** Asks for the view's path whenever it, or the site, changes. One request is under way at a time. */
import { call, problemOf, sceneRoute, token, urlOf } from "./api.js";
import { configurationOf, currentRobot, hasHeading, membersOf, posesAt } from "./robots.js";
import { state, update, watch } from "./state.js";

/** @import {Answer, End, Robot} from "./types.js" */

/** A request that has taken longer is given up for a newer one. */
const PATIENCE_MS = 250;

/** @param {Robot} robot */
function canBeTimed(robot) {
  return membersOf(robot).every((member) => {
    const limits = { ...robot.limits, ...member.limits };
    return (
      limits.speed && limits.acceleration && (!hasHeading(member) || (limits.turn_speed && limits.turn_acceleration))
    );
  });
}

/**
 * A place keeps its name, unless it lacks the heading that the map shows.
 * @param {Robot} robot
 * @param {End} end
 */
function spelled(robot, end) {
  const poses = posesAt(robot, end);
  return poses && typeof end === "string" && poses[0].length > (state.layout?.places[end].length ?? 0)
    ? configurationOf(robot, poses)
    : end;
}

/** The body of POST …/path, or null while the view is not whole. */
function requestBody() {
  const robot = currentRobot();
  const { start, goal, planner, params, simplify, more } = state;
  if (!robot || !start || !goal || state.layout?.name !== state.scene) return null;
  return {
    robot: state.robot,
    start: spelled(robot, start),
    goal: spelled(robot, goal),
    ...(planner !== "auto" && { planner }),
    ...(Object.keys(params).length > 0 && { params }),
    ...(!simplify && { simplify }),
    ...(canBeTimed(robot) && { trajectory: { dt: 0.25 } }),
    ...more,
  };
}

/** The token stays out of it, since such lines get pasted into chats. */
export function curlLine() {
  /** @param {string} text */
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const header = token() ? ' -H "Authorization: Bearer $CAIRN_TOKEN"' : "";
  return `curl ${quoted(urlOf(sceneRoute(state.scene, "/path")))}${header} -d ${quoted(JSON.stringify(requestBody()))}`;
}

/**
 * As a batch of one. That keeps the page's own queries out of the fleet's events, and makes a blocked end an answer.
 * @param {NonNullable<ReturnType<typeof requestBody>>} body
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
function ask({ start, goal, ...shared }, signal) {
  return call("POST", sceneRoute(state.scene, "/paths"), { ...shared, queries: [{ start, goal }] }, signal).then(
    (reply) => reply.results[0],
    (error) => ({ status: "error", error: problemOf(error) }),
  );
}

/** @param {Answer} answer */
export function blockedEnd({ error }) {
  return /** @type {"start" | "goal" | undefined} */ (
    error?.nearest_free && /\/(start|goal)$/.exec(error.pointer ?? "")?.[1]
  );
}

/** @type {AbortController | null} */
let running = null;
let wanted = false;
let overdue = false;

async function plan() {
  wanted = true;
  if (running) return overdue && running.abort();
  for (let body, robot; wanted && (body = requestBody()) && (robot = currentRobot());) {
    const { scene } = state;
    const { signal } = (running = new AbortController());
    wanted = overdue = false;
    const timer = setTimeout(() => {
      update({ busy: (overdue = true) });
      if (wanted) running?.abort();
    }, PATIENCE_MS);
    const answer = await ask(body, signal);
    const end = blockedEnd(answer);
    clearTimeout(timer);
    wanted ||= answer.error?.code === "roadmap_building";
    if (answer.error?.code === "roadmap_building") await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    else if (end && state.guessed && !wanted) update({ [end]: answer.error?.nearest_free });
    else if (!signal.aborted && scene === state.scene) update({ result: { ...answer, robot }, busy: false });
  }
  running = null;
}

export function followQuery() {
  watch(["layout", "closures", "robot", "robots", "start", "goal", "planner", "params", "simplify", "more"], plan);
  watch(["roadmaps"], () => state.result?.error?.code === "roadmap_missing" && plan());
}
