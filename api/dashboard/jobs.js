/** The lists of jobs and roadmaps. */
import { change, sceneRoute } from "./api.js";
import { confirmWith, fill, find, make } from "./dom.js";
import { bytes, digits, microseconds } from "./format.js";
import { isOpen, readRoadmaps } from "./site.js";
import { state, watch } from "./state.js";

/** @import {Job, Roadmap} from "./types.js" */

const ENDED_SHOWN = 3;
const OPEN_SHOWN = 20;

/** @param {Job} job */
function jobRow(job) {
  const planner = state.roadmaps.find(({ id }) => id === job.roadmap)?.planner;
  const tone = job.state === "ready" ? "good" : job.state === "failed" ? "bad" : "hint";
  return make(
    "li",
    {},
    make(
      "span",
      {},
      `${job.id} · ${job.scene}`,
      planner && ` · ${planner}`,
      job.error && make("small", {}, job.error.detail),
    ),
    make("b", { className: tone }, job.state),
    isOpen(job) &&
      make(
        "button",
        {
          id: `cancel-${job.id}`,
          ariaLabel: `Cancel job ${job.id}`,
          onclick: () => change("DELETE", `v1/jobs/${job.id}`),
        },
        "Cancel",
      ),
    isOpen(job) &&
      make("progress", { id: `progress-${job.id}`, value: job.progress, ariaLabel: `Progress of job ${job.id}` }),
  );
}

let listed = "";

/** While only progress changes the rows stay, or a press on a button would be lost with it. */
function showJobs() {
  const jobs = [
    ...state.jobs.filter(isOpen).slice(0, OPEN_SHOWN),
    ...state.jobs
      .filter((job) => !isOpen(job))
      .slice(-ENDED_SHOWN)
      .reverse(),
  ];
  const rows = jobs.length ? jobs.map(jobRow) : [make("li", { className: "hint" }, "Nothing has been built yet.")];
  const text = rows.map((row) => row.textContent).join();
  if (text !== listed) fill(find("jobs"), rows);
  listed = text;
  for (const job of jobs.filter(isOpen)) find(`progress-${job.id}`).setAttribute("value", String(job.progress));
}

/** @param {Roadmap} roadmap */
async function remove({ id, planner }) {
  const warning = make(
    "p",
    {},
    "Robots that use it wait for it to be built again, or are refused if their token starts no build.",
  );
  if (await confirmWith(`Delete this ${planner} roadmap?`, "Delete", warning))
    await change("DELETE", sceneRoute(state.scene, `/roadmaps/${id}`));
  readRoadmaps();
}

/** @param {Roadmap} roadmap */
function roadmapRow(roadmap) {
  const ready = roadmap.state === "ready";
  const facts = `${digits(roadmap.vertices)} vertices, ${digits(roadmap.edges)} edges, ${microseconds(1000 * roadmap.build_ms)}`;
  return make(
    "li",
    { title: roadmap.id },
    make(
      "span",
      {},
      make(roadmap.id === state.result?.roadmap ? "b" : "span", {}, roadmap.planner),
      ` · ${ready ? bytes(roadmap.bytes) : roadmap.state}`,
      ready && make("small", {}, facts),
    ),
    make(
      "button",
      {
        id: `delete-${roadmap.id}`,
        className: "quiet",
        ariaLabel: `Delete the ${roadmap.planner} roadmap`,
        onclick: () => remove(roadmap),
      },
      "×",
    ),
  );
}

export function setUpJobs() {
  watch(["jobs", "roadmaps"], showJobs);
  watch(["roadmaps", "result"], () =>
    fill(
      find("roadmaps"),
      state.roadmaps.length
        ? state.roadmaps.map(roadmapRow)
        : [make("li", { className: "hint" }, "None for this scene. The first query builds one.")],
    ),
  );
}
