/** The API reference, from /openapi.json. */
import { call, problemOf } from "./api.js";
import { fill, find, make } from "./dom.js";
import { state, update, watch } from "./state.js";

/** @typedef {Record<string, any>} Part Of an OpenAPI description. */

/** @type {Part | null} */
let description = null;

/**
 * @param {Part} part
 * @returns {Part}
 */
function resolved(part) {
  return part.$ref
    ? part.$ref
        .split("/")
        .slice(1)
        .reduce((/** @type {Part} */ parent, /** @type {string} */ key) => parent[key], description)
    : part;
}

/**
 * @param {Part} schema
 * @returns {string}
 */
function typeOf(schema) {
  if (schema.$ref) return schema.$ref.split("/").pop();
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.oneOf ?? schema.anyOf) return (schema.oneOf ?? schema.anyOf).map(typeOf).join(" or ");
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  return schema.properties
    ? `{${Object.keys(schema.properties).join(", ")}}`
    : [schema.type ?? "any"].flat().join(" or ");
}

/**
 * @param {Part} given
 * @returns {Part[]} Its fields, shaped as parameters are.
 */
function fieldsOf(given) {
  const schema = resolved(given);
  if (schema.allOf) return schema.allOf.flatMap(fieldsOf);
  return Object.entries(schema.properties ?? {}).map(([name, own]) => ({
    name,
    schema: own,
    description: own.description,
    required: schema.required?.includes(name),
  }));
}

/** @param {Part[]} fields */
function table(fields) {
  const rows = fields.map(({ name, schema, required, description: meaning }) => {
    const notes = [
      required && "Required.",
      meaning,
      schema.default !== undefined && `Default ${JSON.stringify(schema.default)}.`,
    ];
    return make(
      "tr",
      {},
      make("td", {}, make("code", {}, name)),
      make("td", { className: "hint" }, typeOf(schema)),
      make("td", {}, notes.filter(Boolean).join(" ")),
    );
  });
  return rows.length > 0 && make("table", {}, ...rows);
}

/**
 * @param {string} title
 * @param {Part} given A request's body, or a reply.
 */
function message(title, given) {
  const { content = {}, description: meaning } = resolved(given);
  const schema = content["application/json"]?.schema;
  return [
    make(
      "h3",
      {},
      title,
      make("span", { className: "hint" }, ` ${[meaning, Object.keys(content).join(", ")].filter(Boolean).join(" ")}`),
    ),
    schema && table(fieldsOf(schema)),
  ];
}

/**
 * @param {string} path
 * @param {string} method
 * @param {Part} operation
 */
function route(path, method, { summary, parameters = [], requestBody, responses }) {
  const tone = method === "get" ? "good" : method === "delete" ? "bad" : "goal";
  return make(
    "details",
    {},
    make("summary", {}, make("b", { className: tone }, method.toUpperCase()), make("code", {}, path), summary),
    parameters.length > 0 && make("h3", {}, "Options"),
    table(parameters.map(resolved)),
    ...(requestBody ? message("Body", requestBody) : []),
    ...Object.entries(responses).flatMap(([status, reply]) =>
      status === "default" ? [] : message(`Reply ${status}`, reply),
    ),
  );
}

/** @param {Part} whole */
function page({ info, paths, components }) {
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).flatMap(([method, operation]) =>
      method === "parameters" ? [] : route(path, method, operation),
    ),
  );
  const types = Object.entries(components.schemas).map(([name, schema]) =>
    make(
      "details",
      {},
      make("summary", {}, make("code", {}, name), schema.description),
      table(fieldsOf(schema)) || make("p", {}, typeOf(schema)),
    ),
  );
  return [
    make("h2", {}, `${info.title} API, version ${info.version}`),
    make("p", {}, info.description, " Every error is a Problem."),
    make("h2", {}, "Routes"),
    ...routes,
    make("h2", {}, "Types"),
    ...types,
  ];
}

async function show() {
  const open = state.page === "api";
  find("reference").hidden = !open;
  find("workspace").hidden = open;
  find("page").textContent = open ? "Back to the map" : "API reference";
  if (!open || description || state.link !== "live") return;
  try {
    description = await call("GET", "openapi.json");
    if (description) fill(find("reference"), page(description));
  } catch (error) {
    fill(find("reference"), [problemOf(error).detail]);
  }
}

export function setUpReference() {
  find("page").onclick = () => update({ page: state.page === "api" ? "map" : "api" });
  watch(["page", "link"], show);
}
