// The settings, which are the command line's flags by name, and the question that one of them would answer.

const TYPING_PAUSE = 1200; // ms

const settings = new Map(); // a flag's name to its text
const edits = new Map(); // a cell's name to its text
const fields = new Map([...document.querySelectorAll(".field [name]")].map((field) => [field.name, field]));
const question = byId("question");
const RIVALS = { "due-date": "due-factor", "due-factor": "due-date" };
let typing;

// set changes a setting without solving.
function set(name, value) {
  if (name === "cell") return edits.set(...value.split(/=(.*)/s, 2));
  if (value.trim()) settings.set(name, value);
  else settings.delete(name);
  if (fields.has(name) && fields.get(name).value !== value) fields.get(name).value = value;
  if (value.trim() && settings.has(RIVALS[name])) set(RIVALS[name], "");
  if (name === "sheet") forgetTable();
}

// forgetTable drops what was said about the cells of one table.
function forgetTable() {
  edits.clear();
  set("columns", "");
  set("instance", "");
}

function currentSettings() {
  return [...settings, ...[...edits].map(([cell, text]) => ["cell", `${cell}=${text}`])].map(([name, value]) => ({ name, value }));
}

function commit(field) {
  clearTimeout(typing);
  if (field.value.trim() === (settings.get(field.name) ?? "").trim()) return;
  set(field.name, field.value);
  solve();
}

// addPicker puts a calendar after an input, which is a field or stands in for one.
function addPicker(field, input, picked) {
  const button = add(input.parentNode, "button", { type: "button", class: "pick", "aria-label": `${field.labels[0].textContent}: pick from a calendar` });
  button.innerHTML = '<svg viewBox="0 0 16 16" aria-hidden="true"><path d="M2 3h12v11H2zM2 6.5h12M5 1v3M11 1v3"/></svg>';
  input.after(button);
  const picker = add(input.parentNode, "input", { type: field.dataset.picker, class: "picker" });
  button.onclick = () => picker.showPicker();
  picker.onchange = () => {
    const several = picker.type === "date" && picker.value && input.value.trim();
    input.value = (several ? `${input.value}; ` : "") + picker.value.replace("T", " ");
    picked?.(input);
  };
}

for (const field of fields.values()) {
  const hint = field.parentNode.querySelector("small");
  if (hint) field.setAttribute("aria-describedby", hint.id = `${field.name}-hint`);
  field.autocomplete = "off";
  field.spellcheck = false;
  field.onchange = () => commit(field);
  field.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(commit, TYPING_PAUSE, field);
  };
  if (field.dataset.picker) addPicker(field, field, commit);
}

function offer(name, labels, values, chosen) {
  byId(`${name}-field`).hidden = labels.length < 2;
  fields.get(name).replaceChildren(...labels.map((label, i) => new Option(label, values[i], false, values[i] === chosen)));
}

// showChanges lists, each with its undo, the settings that have no field.
function showChanges() {
  const list = byId("changes");
  const item = (text, undo) => addButton(add(list, "li", {}, text), "Undo", () => {
    undo();
    byId("grid").querySelector("td[tabindex='0']")?.focus();
    solve();
  }, { "aria-label": `Undo: ${text}` });
  list.replaceChildren();
  for (const [name, value] of settings) {
    if (!fields.has(name)) item(name === "columns" ? "You chose the columns" : `--${name} ${value}`, () => set(name, ""));
  }
  for (const [cell, text] of edits) item(text ? `${cell} is now “${text}”` : `${cell} is now empty`, () => edits.delete(cell));
}

// inPageWords names a flag by the label of its field. What stands in quotes is the user's own.
function inPageWords(text) {
  return text.replace(/"(?:[^"\\]|\\.)*"|--([a-z-]+)/g, (flag, name) => (fields.has(name) ? `“${fields.get(name).labels[0].textContent}”` : flag));
}

function answer(given) {
  for (const { name, value } of given) set(name, value);
  byId("status").focus();
  solve();
}

// addStandIn lets the question itself take the value of a field.
function addStandIn(field) {
  const box = add(byId("choices"), "div", { class: "field" });
  add(box, "label", { for: "answer" }, field.labels[0].textContent);
  const input = add(box, "input", { id: "answer", autocomplete: "off" }), give = () => answer([{ name: field.name, value: input.value }]);
  input.onkeydown = (event) => {
    if (event.key === "Enter") give();
  };
  addButton(box, "Use this", give, { class: "primary" });
  box.append(field.parentNode.querySelector("small").cloneNode(true));
  box.lastChild.removeAttribute("id");
  if (field.dataset.picker) addPicker(field, input);
}

// ask puts a question beside what it is about: its cell or column, or else its setting.
function ask(asked, placeInGrid) {
  for (const field of fields.values()) field.removeAttribute("aria-invalid");
  question.hidden = !asked;
  if (!asked) return;
  byId("question-text").textContent = inPageWords(asked.text);
  byId("choices").replaceChildren();
  for (const choice of asked.choices ?? []) addButton(byId("choices"), choice.label, () => answer(choice.settings));
  const field = fields.get(asked.setting);
  if (placeInGrid && !asked.choices && field?.matches("input") && !field.value) {
    addStandIn(field);
    placeInGrid(question);
  } else if (field && !field.parentNode.hidden && !(placeInGrid && asked.choices)) {
    field.setAttribute("aria-invalid", true);
    field.parentNode.append(question);
    for (let folder = field; (folder = folder.parentNode.closest("details"));) folder.open = true;
  } else {
    placeInGrid?.(question);
  }
}

byId("status").tabIndex = -1;
byId("go-to-question").onclick = () => {
  question.scrollIntoView({ block: "center" });
  (question.querySelector("input, button") ?? document.querySelector("[aria-invalid], td.asked, th.asked select") ?? question).focus();
};
byId("settings").open = matchMedia("(min-width: 901px)").matches;
