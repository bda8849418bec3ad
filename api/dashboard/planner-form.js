/** The form for a planner's parameters, made from /v1/planners. */
import { isObject } from "./address.js";
import { diagonalOf, tidy } from "./camera.js";
import { control, fill, find, make, onEntry, option } from "./dom.js";
import { compact } from "./format.js";
import { currentRobot, isPose, posesAt } from "./robots.js";
import { state, update, watch } from "./state.js";

/** @import {Parameter} from "./types.js" */

/**
 * @param {string} name
 * @param {unknown} value Undefined leaves it to the planner.
 */
const set = (name, value) => update({ params: JSON.parse(JSON.stringify({ ...state.params, [name]: value })) });

/**
 * @param {string} name
 * @param {Parameter} parameter
 */
function fieldFor(name, parameter) {
  const id = `param-${name}`;
  const given = state.params[name];
  const { type, required } = parameter;
  if (type === "boolean")
    return make("input", {
      id,
      type: "checkbox",
      checked: Boolean(given ?? parameter.default),
      onchange: () => set(name, control(id).checked),
    });
  if (parameter.enum)
    return Object.assign(
      make(
        "select",
        { id, onchange: () => set(name, control(id).value) },
        ...parameter.enum.map((word) => option(word)),
      ),
      { value: given ?? parameter.default },
    );
  if (type === "point")
    return onEntry(make("input", { id, required, value: isPose(given) ? given.join(", ") : "" }), (text) =>
      set(name, JSON.parse(`[${text}]`)),
    );
  const field = make("input", {
    id,
    required,
    type: "number",
    step: type === "integer" ? "1" : "any",
    value: String(given ?? ""),
    placeholder: String(parameter.default ?? "automatic"),
  });
  Object.assign(field, { min: parameter.minimum ?? parameter.exclusiveMinimum, max: parameter.maximum });
  field.onchange = () => field.reportValidity() && set(name, field.value === "" ? undefined : field.valueAsNumber);
  return field;
}

/**
 * Those that have no default start from the robot's place and the scene's size.
 * @param {string} planner
 */
function choose(planner) {
  const robot = currentRobot();
  const start = (robot && posesAt(robot, state.start)?.[0]) ?? [0, 0];
  const required = Object.entries(state.planners.find(({ name }) => name === planner)?.params ?? {}).filter(
    ([, own]) => own.required,
  );
  const size = state.layout ? tidy(diagonalOf(state.layout) / 2) : 1;
  update({
    planner,
    params: Object.fromEntries(required.map(([name, { type }]) => [name, type === "point" ? start.slice(0, 2) : size])),
  });
}

function show() {
  const chosen = state.planners.find(({ name }) => name === state.planner);
  const groups = [true, false].map((multi) =>
    make(
      "optgroup",
      { label: multi ? "With a roadmap" : "Afresh for each query" },
      ...state.planners.filter((own) => own.multi_query === multi).map(({ name }) => option(name)),
    ),
  );
  fill(find("planner"), [option("auto"), ...groups]);
  control("planner").value = state.planner;
  find("guarantee").textContent = chosen
    ? `${chosen.guarantee} Robots: ${chosen.robots.join(", ")}.`
    : "The best one for this robot.";
  fill(
    find("params"),
    Object.entries(chosen?.params ?? {}).map(([name, own]) =>
      make("label", { title: own.description }, name, fieldFor(name, own)),
    ),
  );
}

/** @param {string} text */
function readMore(text) {
  const more = JSON.parse(text || "{}");
  if (!isObject(more)) throw new Error('Give an object, such as {"snap": 0.5}.');
  update({ more });
}

export function setUpPlannerForm() {
  find("planner").onchange = () => choose(control("planner").value);
  find("simplify").onchange = () => update({ simplify: control("simplify").checked });
  onEntry(control("more"), readMore);
  watch(["planners", "planner", "params"], show);
  watch(["simplify"], () => (control("simplify").checked = state.simplify));
  watch(["more"], () => (control("more").value = Object.keys(state.more).length ? compact(state.more) : ""));
}
