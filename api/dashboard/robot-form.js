/** Picking, editing and saving a robot. An edit changes this view alone, until it is saved. */
import { change } from "./api.js";
import { boxOf } from "./camera.js";
import { confirmWith, control, fill, find, make, notify, onEntry, option } from "./dom.js";
import { compact } from "./format.js";
import { presetsFor } from "./presets.js";
import { currentRobot, isCar, isRobot, isSpatial } from "./robots.js";
import { readRobots } from "./site.js";
import { state, update, watch } from "./state.js";
import { chooseRobot } from "./trip.js";

/** @import {Robot} from "./types.js" */

const DRIVES = ["omni", "translate", "differential", "dubins", "reeds_shepp"];

/** @param {Robot} patch */
const edit = (patch) => chooseRobot(JSON.parse(JSON.stringify({ ...currentRobot(), name: undefined, ...patch })));

/**
 * @param {string} label
 * @param {number} value
 * @param {(value: number) => Robot} patch
 */
function metresField(label, value, patch) {
  const field = make("input", {
    id: `robot-${label}`,
    type: "number",
    min: "0",
    step: "any",
    required: true,
    valueAsNumber: Number(value.toPrecision(6)),
  });
  field.onchange = () => field.reportValidity() && edit(patch(field.valueAsNumber));
  return make("label", {}, `${label[0].toUpperCase()}${label.slice(1).replace("-", " ")}, m`, field);
}

/** @param {Robot} robot */
function sizeFields({ footprint, radius = 0 }) {
  if (!footprint) return [metresField("radius", radius, (value) => ({ radius: value }))];
  const { min, max } = boxOf(footprint);
  return ["length", "width"].map((label, axis) => {
    const size = max[axis] - min[axis];
    /** @param {number} wanted */
    const stretched = (wanted) =>
      footprint.map((corner) =>
        corner.map((value, i) => (i === axis && wanted ? Number(((value * wanted) / size).toPrecision(6)) : value)),
      );
    return metresField(label, size, (wanted) => ({ footprint: stretched(wanted) }));
  });
}

/** @param {Robot} robot */
function driveField(robot) {
  const field = make(
    "select",
    { id: "robot-drive" },
    ...DRIVES.slice(0, isSpatial(robot) ? 2 : undefined).map((drive) => option(drive)),
  );
  field.value = robot.drive ?? "omni";
  field.onchange = () =>
    edit({
      drive: field.value,
      reverse: undefined,
      turning_radius: isCar({ drive: field.value }) ? (robot.turning_radius ?? 1) : undefined,
    });
  return make("label", {}, "Drive", field);
}

/** @param {Robot} robot */
function fieldsOf(robot) {
  const rigid = !robot.team && !robot.chain;
  const planar = !isSpatial(robot);
  return [
    ...(rigid && planar ? sizeFields(robot) : []),
    rigid && driveField(robot),
    planar && !robot.team && metresField("clearance", robot.clearance ?? 0, (clearance) => ({ clearance })),
    isCar(robot) && metresField("turning-radius", robot.turning_radius ?? 1, (turning_radius) => ({ turning_radius })),
  ];
}

function show() {
  const robot = currentRobot();
  const presets = state.layout ? presetsFor(state.layout) : {};
  const stored = state.robots.filter((own) => isSpatial(own) === Boolean(state.layout?.bounds));
  fill(find("robot"), [
    stored.length > 0 && make("optgroup", { label: "Stored" }, ...stored.map(({ name = "" }) => option(name))),
    make("optgroup", { label: "New" }, ...Object.keys(presets).map((title) => option(`+${title}`, title))),
    make("option", { value: "+", hidden: true }, "Edited, not saved"),
  ]);
  const preset = Object.keys(presets).find((title) => compact(presets[title]) === compact(state.robot));
  control("robot").value = typeof state.robot === "string" ? state.robot : `+${preset ?? ""}`;
  fill(find("robot-fields"), robot ? fieldsOf(robot) : []);
  control("robot-json").value = robot ? compact({ ...robot, name: undefined }) : "";
}

/** @param {string} text */
function readRobot(text) {
  const robot = JSON.parse(text);
  if (typeof robot?.footprint === "string") robot.footprint = JSON.parse(robot.footprint);
  if (!isRobot(robot)) throw new Error('This is no robot. A disc is {"radius": 0.3}.');
  chooseRobot(robot);
}

async function save() {
  const name = control("robot-name").value.trim();
  const warning = make("p", {}, "The fleet's queries for it use the new one from then on.");
  if (!name) return control("robot-name").focus();
  if (
    state.robots.some((own) => own.name === name) &&
    !(await confirmWith(`Replace the robot ${name}?`, "Replace", warning))
  )
    return;
  const robot = { ...currentRobot(), name };
  if (!(await change("PUT", `v1/robots/${encodeURIComponent(name)}`, robot))) return;
  update({ robots: [...state.robots.filter((own) => own.name !== name), robot], robot: name });
  notify(`Saved as ${name}.`, "good");
  readRobots();
}

export function setUpRobotForm() {
  find("robot").onchange = () => {
    const { value } = control("robot");
    chooseRobot(value.startsWith("+") && state.layout ? presetsFor(state.layout)[value.slice(1)] : value);
  };
  onEntry(control("robot-json"), readRobot);
  find("robot-save").onclick = save;
  watch(["robot", "robots", "layout"], show);
}
