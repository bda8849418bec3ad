/** Placing closures, and the list that lifts them. */
import { change, sceneRoute } from "./api.js";
import { control, fill, find, make } from "./dom.js";
import { state, update, watch } from "./state.js";

/** @import {Obstacle} from "./types.js" */

/** @param {Obstacle} shape */
export async function placeClosure(shape) {
  const seconds = Number(control("ttl").value);
  const name = `area-${Math.random().toString(36).slice(2, 6)}`; // two operators must not replace each other's
  update({ closing: false, sketch: null });
  await change("PUT", sceneRoute(state.scene, `/closures/${name}`), { ...shape, ttl_s: seconds || undefined });
}

/** @param {Obstacle} closure */
function row({ name = "", ttl_s }) {
  const until = ttl_s ? `until ${new Date(Date.now() + 1000 * ttl_s).toLocaleTimeString()}` : "until lifted";
  const lift = () => change("DELETE", sceneRoute(state.scene, `/closures/${encodeURIComponent(name)}`));
  return make(
    "li",
    {},
    make("i", { className: "dot bad" }),
    make("span", {}, name, make("small", {}, until)),
    make("button", { id: `lift-${name}`, ariaLabel: `Lift ${name}`, onclick: lift }, "Lift"),
  );
}

export function setUpClosures() {
  find("close-area").onclick = () => {
    update({ closing: !state.closing, sketch: null });
    if (state.closing) find("map").focus();
  };
  addEventListener("keydown", (event) => event.key === "Escape" && update({ closing: false, sketch: null }));
  watch(["closing"], () => {
    find("close-area").ariaPressed = String(state.closing);
    find("map").classList.toggle("drawing", state.closing);
  });
  watch(["closures"], () =>
    fill(
      find("closures"),
      state.closures.length
        ? state.closures.map(row)
        : [make("li", { className: "hint" }, "None. Close an area on the map, and paths go round it at once.")],
    ),
  );
}
