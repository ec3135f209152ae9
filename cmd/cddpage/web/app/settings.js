// The settings, each in a field that the desk describes. A value counts once Enter is pressed or the field is left.

import { add, addButton, addPicker, byId, fill, onEnter } from "./dom.js";
import { change, perform, reading, subscribers, view } from "./project.js";

/** @import { Field } from "./messages.js" */

/** @type {Map<string, Control>} */
export const controls = new Map();

class Control {
  /** @type {(HTMLInputElement | HTMLSelectElement)[]} one for each value */
  inputs = [];
  /** @type {string[]} what the project has, or has been sent */
  #values = [];
  /** The inputs hold something that the project does not. */
  dirty = false;

  /**
   * @param {HTMLElement} parent
   * @param {Field} field
   */
  constructor(parent, field) {
    this.field = field;
    this.box = add(parent, "div", { class: "field" });
    add(this.box, "label", { for: field.name }, field.label);
    if (field.repeated) addButton(this.box, "Add", () => this.#addInput().focus(), { class: "quiet", "aria-label": `${field.label}: add another` });
    this.list = add(this.box, "div", { class: "values" });
    this.fault = add(this.box, "p", { class: "fault", id: `${field.name}-fault`, role: "alert" });
    add(this.box, "small", { id: `${field.name}-hint` }, field.hint);
    this.#addInput().id = field.name;
  }

  #addInput() {
    const { name, label, options, picker } = this.field, line = add(this.list, "div", { class: "entry" });
    const attributes = { name, "aria-label": label, "aria-describedby": `${name}-fault ${name}-hint` };
    const input = options ? add(line, "select", attributes) : add(line, "input", { ...attributes, autocomplete: "off", spellcheck: false });
    if (input instanceof HTMLSelectElement) input.append(...(options ?? []).map((option) => new Option(option.label, option.value)));
    else if (picker) addPicker(input, picker, label, () => this.#commit());
    input.addEventListener("input", () => { this.dirty = true; });
    input.addEventListener("change", () => this.#commit());
    input.addEventListener("keydown", (event) => /** @type {KeyboardEvent} */ (event).key === "Escape" && this.show(true));
    if (!options) onEnter(input, () => this.#commit());
    this.inputs.push(input);
    return input;
  }

  async #commit() {
    const typed = () => this.inputs.map((input) => input.value.trim()).filter(Boolean), values = typed(), same = (/** @type {string[]} */ other) => other.join("\n") === values.join("\n");
    if (same(this.#values)) {
      if (same(this.#held())) this.show(true);
      return;
    }
    [this.#values, this.dirty] = [values, true];
    const { notice } = await change("set", { name: this.field.name, values });
    if (!same(typed())) return;
    if (notice?.refused) this.#blame(`${notice.text} Nothing was changed.`);
    else this.show(true);
  }

  #held() {
    return (view.settings ?? []).filter(({ name }) => name === this.field.name).map(({ value }) => value);
  }

  /** @param {string} text */
  #blame(text) {
    this.fault.textContent = text;
    for (const input of this.inputs) input.setAttribute("aria-invalid", String(text !== "" && !this.#held().includes(input.value.trim())));
    if (text) this.box.scrollIntoView({ block: "nearest" });
  }

  /** Shows the project's values, but not over what is being typed unless forced to. */
  show(force = false) {
    if (this.dirty && !force) return;
    const held = this.#held(), values = this.field.repeated ? held : held.slice(-1);
    [this.#values, this.dirty] = [values, false];
    while (this.inputs.length < values.length) this.#addInput();
    // An empty one that has the focus is about to be typed into.
    for (let last; this.inputs.length > Math.max(values.length, 1) && (last = this.inputs.at(-1)) !== document.activeElement; this.inputs.pop()) last?.parentElement?.remove();
    this.inputs.forEach((input, i) => {
      const value = values[i] ?? "";
      if (input instanceof HTMLSelectElement && ![...input.options].some((option) => option.value === value)) input.add(new Option(value));
      if (input.value !== value) input.value = value;
    });
    this.#blame("");
    this.box.classList.toggle("given", values.length > 0);
  }

  reveal() {
    const group = this.box.closest("details");
    if (group) group.open = true;
    this.inputs[0].focus();
  }
}

/** @param {Field[]} fields */
export function buildSettings(fields) {
  /** @type {Record<string, HTMLElement>} */
  const groups = { "": byId("fields") };
  for (const field of fields) {
    if (!groups[field.group]) add(groups[field.group] = add(byId("fields"), "details"), "summary", {}, field.group);
    controls.set(field.name, new Control(groups[field.group], field));
  }
}

subscribers.view.push((call) => {
  for (const control of controls.values()) control.show(["open", "restore", "travel", "resume", "join", "reset", "use"].includes(call));
  fill(byId("others"), view.others, (list) => view.others?.forEach((action) => {
    addButton(add(list, "li", {}, action.label), "Remove", () => perform(action), { class: "quiet", "aria-label": `Remove: ${action.label}` });
  }));
});

subscribers.reading.push(({ unset = {}, question }) => {
  for (const [name, { inputs: [first], box }] of controls) {
    if (first instanceof HTMLInputElement) first.placeholder = unset[name] ?? "";
    box.classList.toggle("asked", question?.setting === name);
  }
  const lists = controls.get("instance"), count = reading?.lists ?? 0;
  if (!lists) return;
  lists.box.hidden = count < 2 && !lists.inputs[0].value;
  lists.inputs[0].setAttribute("placeholder", `1 of ${count}`);
  if (byId("fields").firstChild !== lists.box) byId("fields").prepend(lists.box);
});
