/** The view in the address, after its #, so that a link shows another person the same query. */
import { isRobot } from "./robots.js";
import { BLANK_VIEW, state, update, watch } from "./state.js";

const KEYS = /** @type {(keyof typeof BLANK_VIEW)[]} */ (Object.keys(BLANK_VIEW));

/** @param {unknown} value */
export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Anyone can write a link, so what does not fit is left at its default.
 * @param {keyof typeof BLANK_VIEW} key
 * @param {any} value
 */
function fits(key, value) {
  if (key === "robot") return typeof value === "string" || isRobot(value);
  if (key === "start" || key === "goal") return typeof value === "string" || Array.isArray(value);
  if (key === "camera")
    return (
      ["x", "y", "z", "scale", "yaw", "pitch"].every((name) => Number.isFinite(value?.[name])) && value.scale > 1e-9
    );
  return isObject(BLANK_VIEW[key]) ? isObject(value) : typeof value === typeof BLANK_VIEW[key];
}

/** @param {string} text */
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function read() {
  const given = new URLSearchParams(location.hash.slice(1));
  const entries = KEYS.map((key) => {
    const value = given.has(key) ? parse(given.get(key) ?? "") : undefined;
    return [key, fits(key, value) ? value : BLANK_VIEW[key]];
  });
  update({ ...Object.fromEntries(entries), guessed: false });
}

function write() {
  const parts = KEYS.filter((key) => JSON.stringify(state[key]) !== JSON.stringify(BLANK_VIEW[key])).map((key) => {
    const value = state[key];
    const text = typeof value === "string" && parse(value) === value ? value : JSON.stringify(value);
    return `${key}=${encodeURIComponent(text).replace(/%(2C|3A|5B|5D)/g, decodeURIComponent)}`;
  });
  history.replaceState(null, "", `#${parts.join("&")}`);
}

export function followAddress() {
  let timer = 0;
  read();
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    read();
  });
  watch(KEYS, () => {
    clearTimeout(timer);
    timer = setTimeout(write, 150); // browsers limit how often the address may change
  });
}
