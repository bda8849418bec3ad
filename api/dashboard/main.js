/** The dashboard. Each part watches the state and changes it; none calls another to redraw. */
import { followAddress } from "./address.js";
import { askForToken, token } from "./api.js";
import { setUpClosures } from "./closures.js";
import { find } from "./dom.js";
import { setUpFleet } from "./fleet.js";
import { setUpJobs } from "./jobs.js";
import { setUpMap } from "./map.js";
import { setUpPlannerForm } from "./planner-form.js";
import { followQuery } from "./query.js";
import { setUpReference } from "./reference.js";
import { setUpResult } from "./result.js";
import { setUpRobotForm } from "./robot-form.js";
import { followSite, reconnect } from "./site.js";
import { state, update, watch } from "./state.js";
import { setUpTrip } from "./trip.js";
import { setUpUpload } from "./upload.js";

const LINKS = {
  connecting: ["Connecting…", "hint"],
  live: ["Live", "good"],
  away: ["Away", "bad"],
  locked: ["Needs a token", "warn"],
};

function setUpTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const choose = () => update({ theme: localStorage.getItem("cairn-theme") ?? (system.matches ? "dark" : "light") });
  system.onchange = choose;
  find("theme").onclick = () => {
    localStorage.setItem("cairn-theme", state.theme === "dark" ? "light" : "dark");
    choose();
  };
  choose();
  watch(["theme"], () => (document.documentElement.dataset.theme = state.theme));
}

function setUpLink() {
  find("token").onclick = async () => (await askForToken()) && reconnect();
  watch(["link"], () => {
    const [textContent, className] = LINKS[state.link];
    Object.assign(find("link"), { textContent, className });
    find("away").hidden = state.link !== "away";
    find("token").hidden = state.link !== "locked" && !token();
  });
}

setUpTheme();
setUpLink();
followAddress();
followSite();
setUpTrip();
setUpRobotForm();
setUpPlannerForm();
followQuery();
setUpResult();
setUpMap();
setUpClosures();
setUpJobs();
setUpReference();
setUpFleet();
setUpUpload();
