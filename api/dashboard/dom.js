/** Building the page. Strings only ever become text, so nothing that a user has named can be markup. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, children);
  return element;
}

/**
 * Replaces the children. The focus stays on one that comes back with the same id.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  const focused = parent.contains(document.activeElement) && document.activeElement?.id;
  parent.replaceChildren(...children.flatMap((child) => child || []));
  if (focused) document.getElementById(focused)?.focus();
}

/** @param {string} id */
export function find(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id Of anything that has a value, or can be disabled. */
export function control(id) {
  return /** @type {HTMLInputElement} */ (find(id));
}

/**
 * @param {string} value
 * @param {string} [label]
 */
export function option(value, label = value) {
  return make("option", { value }, label);
}

/**
 * @param {string} label
 * @param {string} value
 */
export function figure(label, value) {
  return make("div", {}, make("dt", {}, label), make("dd", {}, value));
}

/**
 * Has a field's text read when it changes. If `take` throws, the field shows why.
 * @param {HTMLInputElement} field
 * @param {(text: string) => void} take
 */
export function onEntry(field, take) {
  field.oninput = () => field.setCustomValidity("");
  field.onchange = () => {
    try {
      take(field.value.trim());
    } catch (error) {
      field.setCustomValidity(/** @type {Error} */ (error).message);
      field.reportValidity();
    }
  };
  return field;
}

/**
 * @param {string} text
 * @param {"good" | "warn" | "bad"} [tone]
 */
export function notify(text, tone = "bad") {
  const notice = make("p", { className: tone, onclick: () => notice.remove() }, text);
  find("notices").append(notice);
  setTimeout(() => notice.remove(), tone === "good" ? 3000 : 12000);
}

let turn = Promise.resolve(false);

/**
 * Shows a dialog, after any that is open, and resolves to whether it was confirmed.
 * @param {string} title
 * @param {string} action
 * @param {Child[]} content
 * @returns {Promise<boolean>}
 */
export function confirmWith(title, action, ...content) {
  const dialog = /** @type {HTMLDialogElement} */ (find("dialog"));
  const cancel = make("button", { type: "button", onclick: () => dialog.close("") }, "Cancel");
  const buttons = make(
    "div",
    { className: "row" },
    cancel,
    make("button", { id: "confirm", className: "primary", value: "yes" }, action),
  );
  const show = () => {
    fill(dialog, [make("form", { method: "dialog" }, make("h2", { id: "dialog-title" }, title), ...content, buttons)]);
    dialog.returnValue = "";
    dialog.showModal();
    return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
  };
  return (turn = turn.then(show));
}
