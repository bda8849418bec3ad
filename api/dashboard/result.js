/** The result, and those that are pinned beside it. */
import { confirmWith, control, figure, fill, find, make, notify } from "./dom.js";
import { digits, metres, microseconds } from "./format.js";
import { blockedEnd, curlLine } from "./query.js";
import { isOpen } from "./site.js";
import { state, update, watch } from "./state.js";

/** @import {Result} from "./types.js" */

const PIN_COLOURS = ["#e0791f", "#a35bdc", "#12a594", "#e0489a", "#8a9a1a", "#8b6b4a"];

/** @param {Result} result */
function foundContent({ length = 0, cost = 0, stats, planner, duration, min_clearance, tether }) {
  const notes = [
    `By ${planner}`,
    duration && `${digits(duration)} s to drive`,
    min_clearance !== undefined && `${metres(min_clearance)} of clearance`,
    tether && `${metres(tether.length)} of cable`,
  ];
  return [
    make(
      "dl",
      { className: "figures" },
      figure("Length", metres(length)),
      figure("Cost", cost.toFixed(2)),
      figure("Planned in", microseconds(stats?.time_us ?? 0)),
    ),
    make("p", { className: "hint" }, notes.filter(Boolean).join(" · ")),
  ];
}

/** @param {Result} result */
function content(result) {
  const { error, status } = result;
  const end = blockedEnd(result);
  if (status === "found") return foundContent(result);
  if (!error)
    return [
      make(
        "p",
        {},
        status === "no_path"
          ? "It is proved that the robot cannot get there."
          : `The planner gave up: ${result.reason}.`,
      ),
    ];
  if (!end)
    return [
      make("p", {}, error.detail),
      error.pointer && make("p", { className: "hint" }, `At ${error.pointer.replace("/queries/0", "")}`),
    ];
  const blocker =
    error.obstacle === "boundary"
      ? "the boundary"
      : typeof error.obstacle === "number"
        ? `obstacle ${error.obstacle}`
        : `“${error.obstacle}”`;
  return [
    make("p", {}, `At the ${end}, the robot overlaps ${blocker}.`),
    make(
      "button",
      { id: "nearest", className: "primary", onclick: () => update({ [end]: error.nearest_free }) },
      "Move it to the nearest free pose",
    ),
  ];
}

/** @returns {string[]} The words, and their tone. */
function verdict() {
  const { result } = state;
  if (state.busy && state.layout)
    return [
      state.jobs.some((job) => isOpen(job) && job.scene === state.scene) ? "Building the roadmap…" : "Planning…",
      "hint",
    ];
  if (!result) return ["", ""];
  if (result.error) return [result.error.code.endsWith("_blocked") ? "Blocked" : "Refused", "bad"];
  return result.status === "found"
    ? ["Found", "good"]
    : [result.status === "no_path" ? "No path" : "Not found", "warn"];
}

/** @param {typeof state.pins[0]} pin */
function pinRow(pin) {
  const dot = make("i", { className: "dot" });
  dot.style.color = pin.colour;
  const unpin = make(
    "button",
    {
      className: "quiet",
      ariaLabel: `Unpin ${pin.planner}`,
      onclick: () => update({ pins: state.pins.filter((other) => other !== pin) }),
    },
    "×",
  );
  const cells = [metres(pin.length ?? 0), (pin.cost ?? 0).toFixed(2), microseconds(pin.stats?.time_us ?? 0), unpin];
  return make("tr", {}, make("td", {}, dot, ` ${pin.planner}`), ...cells.map((cell) => make("td", {}, cell)));
}

function showPins() {
  const head = make("tr", {}, ...["Pinned", "Length", "Cost", "Time"].map((title) => make("th", {}, title)));
  fill(find("pins"), [state.pins.length > 0 && make("table", {}, head, ...state.pins.map(pinRow))]);
}

/** When all the colours are taken, the oldest pin goes. */
function pin() {
  const kept = state.pins.slice(1 - PIN_COLOURS.length);
  const colour = PIN_COLOURS.find((own) => !kept.some((other) => other.colour === own));
  if (state.result && colour) update({ pins: [...kept, { ...state.result, colour }] });
}

/** Browsers lend their clipboard only to pages that are secure. */
async function copyCurl() {
  const line = curlLine();
  try {
    await navigator.clipboard.writeText(line);
    notify("Copied as curl.", "good");
  } catch {
    const field = make("textarea", {
      id: "curl-line",
      value: line,
      rows: 7,
      readOnly: true,
      onfocus: () => field.select(),
    });
    confirmWith("Copy this line", "Done", field);
  }
}

export function setUpResult() {
  find("pin").onclick = pin;
  find("curl").onclick = copyCurl;
  watch(["pins"], showPins);
  watch(["result", "busy", "jobs", "layout"], () => {
    const [textContent, className] = verdict();
    if (textContent !== find("verdict").textContent) Object.assign(find("verdict"), { textContent, className });
  });
  watch(["result"], () => {
    fill(find("result"), state.result ? content(state.result) : []);
    control("pin").disabled = !state.result?.path;
    control("curl").disabled = !state.result;
  });
}
