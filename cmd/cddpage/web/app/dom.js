// Small helpers. Text from a file reaches the page only through textContent.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));
/** @param {string} id */
export const dialogById = (id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {ParentNode} parent
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean>} [attributes]
 */
export function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  parent.append(node);
  return node;
}

/**
 * @param {ParentNode} parent
 * @param {string} label
 * @param {() => unknown} run
 * @param {Record<string, string>} [attributes]
 */
export function addButton(parent, label, run, attributes = {}) {
  const button = add(parent, "button", { type: "button", ...attributes }, label);
  onPress(button, run);
  return button;
}

/**
 * The second click of a double click is ignored, since by then the button may stand for something else.
 * @param {HTMLElement} button
 * @param {() => unknown} run
 */
export function onPress(button, run) {
  button.onclick = (event) => event.detail < 2 && run();
}

/**
 * @param {HTMLElement} input
 * @param {() => unknown} run
 */
export function onEnter(input, run) {
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    run();
  });
}

/**
 * Puts a calendar after an input.
 * @param {HTMLInputElement} input
 * @param {string} type
 * @param {string} label
 * @param {() => unknown} picked
 */
export function addPicker(input, type, label, picked) {
  const box = /** @type {HTMLElement} */ (input.parentNode), picker = add(box, "input", { type, class: "picker", tabindex: -1, "aria-hidden": true });
  input.after(addButton(box, "", () => picker.showPicker(), { class: "pick", "aria-label": `${label}: pick from a calendar` }));
  picker.onchange = () => {
    input.value = picker.value.replace("T", " ");
    picked();
  };
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const link = add(document.body, "a", { download: name, href: URL.createObjectURL(new Blob([content], { type: "application/octet-stream" })) });
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/** @typedef {{label: string, run: () => unknown}} Button */

/**
 * Fills a box with a message and its buttons, or hides it if there is no text. Any of the buttons closes it.
 * @param {HTMLElement} box
 * @param {string} text
 * @param {Button[]} [buttons]
 */
export function say(box, text, buttons = []) {
  const hadFocus = box.contains(document.activeElement);
  box.replaceChildren();
  box.hidden = !text;
  if (hadFocus) byId("status").focus({ preventScroll: true });
  if (!text) return;
  add(box, "p", {}, text);
  for (const { label, run } of buttons) {
    addButton(box, label, () => {
      say(box, "");
      run();
    });
  }
}

/**
 * Tells of something that has happened, until the next change.
 * @param {string} text
 * @param {Button[]} [buttons]
 */
export function notify(text, buttons = [], refused = false) {
  byId("notice").classList.toggle("refused", refused);
  say(byId("notice"), text, [...buttons, { label: "Close", run() {} }]);
}

/**
 * Says where the work stands. The style sheet and the tests go by the state.
 * @param {string} state
 * @param {string} head
 */
export function setStatus(state, head, more = "", badge = "") {
  document.body.dataset.state = state;
  for (const [id, text] of [["status-head", head], ["status-more", more], ["status-badge", badge]]) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }
  byId("status-badge").hidden = !badge;
}

/** @type {WeakMap<HTMLElement, string>} */
const contents = new WeakMap();

/**
 * Builds an element's children anew, but only if what they show has changed. Pressing the mouse button ends an edit, and so
 * brings a new view. The button under the pointer must outlast that, or the click is lost.
 * @param {HTMLElement} parent
 * @param {unknown} content
 * @param {(parent: HTMLElement) => unknown} build
 */
export function fill(parent, content, build) {
  const text = JSON.stringify(content ?? null);
  if (contents.get(parent) === text) return;
  contents.set(parent, text);
  parent.replaceChildren();
  build(parent);
}
