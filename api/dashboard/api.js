/** Requests to the daemon, with the token that the user has given. */
import { confirmWith, make, notify } from "./dom.js";
import { update } from "./state.js";

/** @import {Problem} from "./types.js" */

/** The daemon said no, or did not answer. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

export const token = () => sessionStorage.getItem("cairn-token");

/** @param {string} route Without its first slash, so that a proxy may serve the daemon under a path. */
export const urlOf = (route) => new URL(route, document.baseURI).href;

/** Resolves to whether one was given. */
export async function askForToken() {
  const field = make("input", {
    id: "token-text",
    type: "password",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
    autocomplete: "off",
  });
  const why = token()
    ? "A query token may look and plan. An admin token may change things too."
    : "This daemon answers only to those who have a token.";
  const given = await confirmWith(
    "Enter a token",
    "Use it",
    make("p", { className: "hint" }, `${why} It is kept until this tab closes.`),
    make("label", {}, "Token", field),
  );
  if (given) sessionStorage.setItem("cairn-token", field.value.trim());
  return given;
}

/**
 * @param {string} route
 * @param {RequestInit} [options]
 */
export async function open(route, options = {}) {
  const headers = token() ? { Authorization: `Bearer ${token()}` } : undefined;
  const reply = await fetch(urlOf(route), { ...options, headers }).catch(() => null);
  if (reply?.ok) return reply;
  /** @type {Problem | null} */
  const problem = await reply?.json().catch(() => null);
  if (problem?.code === "unauthorized") update({ link: "locked" });
  throw new Refusal(problem?.code ? problem : { status: 0, code: "away", detail: "The daemon does not answer." });
}

/**
 * @param {string} method
 * @param {string} route
 * @param {unknown} [body] A file, a form, or what is to be sent as JSON.
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(method, route, body, signal) {
  const raw = body === undefined || body instanceof Blob || body instanceof FormData;
  const reply = await open(route, { method, body: raw ? body : JSON.stringify(body), signal });
  if (reply.status === 204) return null;
  return reply.json().catch(() => {
    throw new Refusal({ status: 0, code: "away", detail: "The daemon's reply was cut short." });
  });
}

/**
 * @param {unknown} error Anything but a refusal is a fault of the page, and is thrown on.
 * @returns {Problem}
 */
export function problemOf(error) {
  if (error instanceof Refusal) return error.problem;
  throw error;
}

/**
 * Makes a change, and tells the user if it is refused. Resolves to whether it was made.
 * @param {string} method
 * @param {string} route
 * @param {unknown} [body]
 */
export function change(method, route, body) {
  return call(method, route, body).then(
    () => true,
    (error) => Boolean(notify(problemOf(error).detail)),
  );
}

/**
 * @param {string} scene
 * @param {string} [tail]
 */
export const sceneRoute = (scene, tail = "") => `v1/scenes/${encodeURIComponent(scene)}${tail}`;
