/** Maps that are dropped on the page, or picked. */
import { call, problemOf, sceneRoute } from "./api.js";
import { confirmWith, control, find, make, notify } from "./dom.js";
import { state, update } from "./state.js";
import { openScene } from "./trip.js";

/** @param {File} file */
const isImage = (file) => /\.(pgm|ppm|pnm|png|bmp)$/i.test(file.name);

/** @param {File} file */
const isRosDescription = async (file) =>
  /\.ya?ml$/i.test(file.name) && /^\W*resolution\W*:/m.test((await file.slice(0, 4096).text()).replaceAll("\0", ""));

/** @type {File[]} Half of a ROS map, which waits for the other. */
let waiting = [];

/**
 * @param {File[]} files
 * @returns {Promise<{body: Blob | FormData, name: string} | null>}
 */
async function gather(files) {
  const described = await Promise.all([...files, ...waiting].map(isRosDescription));
  const other = files.find((file, i) => !isImage(file) && !described[i]);
  const yaml = [...files, ...waiting].find((_, i) => described[i]);
  const image = [...files, ...waiting].find(isImage);
  waiting = other || (yaml && image) ? [] : files;
  if (yaml && image) {
    const body = new FormData();
    body.append("yaml", yaml);
    body.append("image", image);
    return { body, name: yaml.name };
  }
  if (other) return { body: other, name: other.name };
  notify(`A ROS map is two files. Now add its ${yaml ? "image" : "yaml"}.`, "warn");
  return null;
}

/** @param {string} file */
const sceneNameFor = (file) =>
  file
    .split(".")[0]
    .replace(/[^\w-]+/g, "-")
    .replace(/^[_-]+/, "")
    .slice(0, 64) || "map";

/**
 * Asks for a name and options until the daemon takes the map, or the user gives up.
 * @param {File[]} files
 */
async function upload(files) {
  const map = files.length > 0 && (await gather(files));
  if (!map) return;
  const name = make("input", {
    id: "map-name",
    required: true,
    pattern: "[A-Za-z0-9][A-Za-z0-9._\\-]{0,63}",
    value: sceneNameFor(map.name),
  });
  const options = make("input", {
    id: "map-options",
    placeholder: "unknown=free, simplify=0.05, level=L1, scale=0.001, units=m",
  });
  const clash = make("p", { className: "warn" });
  const cause = make("p", { id: "map-problem", className: "bad" });
  name.oninput = () =>
    (clash.textContent = state.scenes?.some((own) => own.name === name.value)
      ? "This replaces the scene of that name, for the whole fleet."
      : "");
  name.dispatchEvent(new Event("input"));
  while (
    await confirmWith(
      `Add ${map.name}`,
      "Add",
      make("label", {}, "Name of the scene", name),
      make("label", {}, "Options, if it needs any", options),
      clash,
      cause,
    )
  ) {
    const query = new URLSearchParams(options.value.split(/\s*[,&]\s*/).join("&")).toString();
    const pending = make("p", { className: "warn" }, `Reading ${map.name}…`);
    find("notices").append(pending);
    try {
      const summary = await call("PUT", sceneRoute(name.value, query && `?${query}`), map.body);
      update({ scenes: [...(state.scenes ?? []).filter((own) => own.name !== summary.name), summary] });
      for (const warning of summary.warnings.slice(0, 3)) notify(warning, "warn");
      return openScene(summary.name);
    } catch (error) {
      cause.textContent = problemOf(error).detail;
    } finally {
      pending.remove();
    }
  }
}

export function setUpUpload() {
  find("upload").onclick = () => find("files").click();
  find("files").onchange = () => {
    upload([...(control("files").files ?? [])]);
    control("files").value = "";
  };
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    find("stage").classList.add("dropping");
  };
  document.ondragleave = () => find("stage").classList.remove("dropping");
  document.ondrop = (event) => {
    find("stage").classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    upload([...event.dataTransfer.files]);
  };
}
