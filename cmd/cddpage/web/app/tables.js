// The card of tables: a tab for each, the tools and the headings of the grid, the notes, and any question.

import { add, addButton, addPicker, byId, clamp, fill, inputById, onEnter, onPress } from "./dom.js";
import { choose, markAsked, selection, showSheet } from "./grid.js";
import { change, desk, perform, reading, subscribers, view, waiting } from "./project.js";
import { controls } from "./settings.js";
import { letters, Sheet } from "./sheet.js";

/** @import { Question } from "./messages.js" */

const finder = inputById("grid-find"), filter = inputById("filter"), filterColumn = /** @type {HTMLSelectElement} */ (byId("filter-column"));

/** @type {Map<string, Sheet>} by source */
const sheets = new Map();
/** @type {Sheet | undefined} */
let sheet;
let tab = { id: "", name: "", lineage: 0 };
/** A question about a file that has just been opened is shown where it stands. One that typing brings up is not. */
let following = false;

async function showTable() {
  const tables = view.tables ?? [];
  const table = tab.lineage === view.lineage && (tables.find(({ id }) => id === tab.id) ?? tables.find(({ name }) => name === tab.name)) || (tables.find(({ jobs }) => jobs) ?? tables[0]);
  if (!table) return;
  tab = { id: table.id, name: table.name, lineage: view.lineage };
  drawTabs();
  if (!sheets.has(table.source)) {
    const reply = await desk.call("cells", { table: table.id }).catch(() => {}); // another view is on its way
    if (reply && !sheets.has(table.source) && view.tables?.some(({ source }) => source === table.source)) sheets.set(table.source, new Sheet(table, reply.lines ?? []));
    if (reply) await showTable();
    return;
  }
  const shown = /** @type {Sheet} */ (sheets.get(table.source)), read = reading?.table === table.id ? reading : undefined;
  if (shown !== sheet) [finder.value, filter.value, byId("grid-found").textContent] = ["", shown.filter.text, ""];
  sheet = shown;
  shown.update(table, waiting === 0);
  shown.columns = read?.columns ?? [];
  shown.asides = new Map(read?.asides?.map((aside) => [aside.row, aside]));
  byId("grid").hidden = byId("grid-tools").hidden = byId("cell-line").hidden = !table.rows;
  byId("fixed").textContent = table.fixed;
  for (const id of ["add-row", "remove-rows"]) byId(id).hidden = table.fixed !== "";
  fill(byId("table-actions"), table.actions, (box) => table.actions?.forEach((action) => addButton(box, action.label, () => perform(action), { class: "quiet" })));
  drawGrid(shown);
}

function drawTabs() {
  const bar = byId("tabs"), hadFocus = bar.contains(document.activeElement), tables = view.tables ?? [];
  fill(bar, tables.map(({ id, name, jobs, out }) => [id, name, jobs, out]), () => tables.forEach(({ id, name, jobs, out }, index) => {
    const button = add(bar, "button", { type: "button", role: "tab" }, name);
    if (jobs && tables.length > 1 || out) add(button, "small", {}, out ? "left out" : "jobs");
    button.onclick = () => openTab(id);
    button.onkeydown = ({ key }) => {
      if (key === "ArrowLeft" || key === "ArrowRight") openTab(tables[(index + tables.length + (key === "ArrowLeft" ? -1 : 1)) % tables.length].id);
    };
  }));
  bar.querySelectorAll("button").forEach((button, index) => {
    const chosen = tables[index].id === tab.id;
    Object.assign(button, { ariaSelected: String(chosen), tabIndex: chosen ? 0 : -1, className: reading?.question?.table === tables[index].id ? "asked" : "" });
    if (hadFocus && chosen) button.focus();
  });
}

/** @param {string} id */
function openTab(id) {
  tab = { ...tab, id };
  return showTable();
}

/** @type {WeakMap<Sheet, number[]>} they only grow, so that no cell moves away under the pointer */
const widths = new WeakMap();
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {Sheet} shown */
function drawGrid(shown) {
  const SAMPLE = 200, header = shown.header(), question = reading?.question?.table === shown.table.id ? reading.question : undefined;
  const sample = shown.all.slice(0, SAMPLE).filter((id) => shown.filled(id) > 1), known = widths.get(shown) ?? []; // a title may be cut short
  ruler.font = `13px ${getComputedStyle(document.body).fontFamily}`;
  widths.set(shown, Array.from({ length: shown.width }, (_, column) => {
    const longest = Math.max(...sample.map((id) => ruler.measureText(shown.text(id, column)).width * (id === header ? 1.16 : 1)));
    return Math.max(known[column] ?? 0, Math.round(clamp(longest + 16, 96, 280)));
  }));
  drawHead(shown, header, question);
  markAsked(question?.row ?? 0, (question?.column ?? 0) - 1);
  showSheet(shown, widths.get(shown) ?? []);
}

/**
 * The controls are kept, since one may have the focus, or its list be open.
 * @param {Sheet} shown
 * @param {number} header
 * @param {Question} [question]
 */
function drawHead(shown, header, question) {
  const head = byId("grid-head"), roles = reading?.roles ?? [];
  while (head.children.length <= shown.width) addColumnHead(head.children.length - 1);
  while (head.children.length > shown.width + 1) head.lastElementChild?.remove();
  head.classList.toggle("with-roles", shown.table.jobs);
  filterColumn.length = shown.width + 1;
  for (let column = 0; column < shown.width; column++) {
    const cell = /** @type {HTMLElement} */ (head.children[column + 1]), [button, select] = /** @type {[HTMLElement, HTMLSelectElement]} */ ([...cell.children]);
    const { role = "-", used = false, unit = "" } = shown.columns[column] ?? {}, heading = shown.text(header, column), sorted = shown.sorting?.column === column;
    cell.ariaSort = sorted ? shown.sorting?.falling ? "descending" : "ascending" : null;
    cell.className = `${used ? "used" : ""} ${question?.column === column + 1 ? "asked" : ""}`;
    button.firstElementChild?.replaceChildren(heading);
    button.title = `Sort by ${heading || letters(column)}`;
    Object.assign(filterColumn.options[column + 1], { value: column, text: heading || letters(column), hidden: !heading && column >= shown.width - 2 });
    select.hidden = !shown.table.jobs || !roles.length || !heading && column >= Math.max(shown.columns.length, shown.width - 2);
    select.ariaLabel = `Column ${letters(column)}, ${heading}: read as`;
    if (!select.dataset.browsing) fill(select, roles, () => select.append(...roles.map(({ label, value }) => new Option(label, value))));
    if (roles.length) select.options[0].text = used && role === "-" ? "Link" : roles[0].label;
    if (!waiting && !select.dataset.browsing) select.value = role;
    select.title = `${select.selectedOptions[0]?.text ?? ""}${unit && `, in ${unit}`}`;
  }
  filterColumn.value = String(shown.filter.column);
}

/** @param {number} column */
function addColumnHead(column) {
  const cell = add(byId("grid-head"), "div", { role: "columnheader" }), button = add(cell, "button", { type: "button", "data-sort": letters(column) }, letters(column));
  add(button, "span");
  button.onclick = () => {
    if (!sheet) return;
    const { sorting } = sheet;
    sheet.sorting = sorting?.column !== column ? { column, falling: false } : sorting.falling ? undefined : { column, falling: true };
    arrange(sheet);
  };
  const select = add(cell, "select", { "data-key": `role-${column}` });
  select.onchange = () => {
    // The arrow keys go on from here, even if the reader takes another role.
    if (document.activeElement === select) select.dataset.browsing = "true";
    change("assign", { column, role: select.value });
  };
  select.onblur = () => {
    delete select.dataset.browsing;
    showTable();
  };
}

/**
 * Sorts and filters afresh.
 * @param {Sheet} shown
 */
async function arrange(shown) {
  const { top, body, blank, count } = shown.parts(), { sorting, filter: wanted } = shown;
  const { rows = [] } = sorting ? await desk.call("sort", { table: shown.table.id, rows: body, ...sorting }) : { rows: body };
  if (sorting !== shown.sorting || wanted !== shown.filter) return;
  shown.rows = sorting || wanted.text ? [...top, ...rows, ...blank] : shown.all;
  if (shown !== sheet) return;
  byId("grid-found").textContent = wanted.text ? `${rows.length} of ${count} rows` : "";
  byId("grid").scrollTop = 0;
  drawGrid(shown);
}

filter.oninput = filterColumn.onchange = () => {
  if (!sheet) return;
  sheet.filter = { text: filter.value.trim(), column: Number(filterColumn.value) };
  arrange(sheet);
};

let match = 0;
/** @param {number} step from the last match, or 0 for the first */
function find(step) {
  const matches = sheet?.find(finder.value) ?? [];
  match = step && (match + step + matches.length) % matches.length || 0;
  byId("grid-found").textContent = matches.length ? `${match + 1} of ${matches.length}` : finder.value.trim() && "No match";
  if (matches.length) choose(matches[match], { focus: false, centre: true });
}
finder.oninput = () => find(0);
finder.onkeydown = (event) => {
  if (event.key === "Enter") find(event.shiftKey ? -1 : 1);
  if (event.key !== "Escape") return;
  event.preventDefault();
  byId("cell").focus({ preventScroll: true });
};
byId("grid-next").onclick = () => find(1);

byId("add-row").onclick = async () => {
  const shown = sheet, { ids, top, height } = selection();
  if (!shown) return;
  // With the cursor still above the headings, a new row is meant for the end of the list.
  const last = shown.number(ids[0]) < Math.max(shown.number(shown.header()), 2) ? shown.rows.findLastIndex((id) => shown.filled(id)) : undefined;
  if (last === undefined) await change("insert", { table: shown.table.id, rows: ids });
  choose({ row: last === undefined ? top + height : last + 1, column: 0 });
};
onPress(byId("remove-rows"), async () => {
  const { ids, top, left } = selection();
  if (sheet) await change("remove", { table: sheet.table.id, rows: ids });
  choose({ row: top, column: left });
});

/** @param {Question} [question] */
function showQuestion(question) {
  const box = byId("question"), choices = byId("choices"), same = box.dataset.text === question?.text && !box.hidden;
  if (same) return;
  if (box.contains(document.activeElement)) byId("status").focus({ preventScroll: true });
  box.hidden = !question;
  box.dataset.text = byId("question-text").textContent = question?.text ?? "";
  choices.replaceChildren();
  const control = controls.get(question?.setting ?? "");
  if (control && !control.field.options && !control.inputs[0].value) addStandIn(control.field);
  for (const choice of question?.choices ?? []) addButton(choices, choice.label, () => perform(choice));
}

/**
 * Lets the question itself take the value of a field.
 * @param {import("./messages.js").Field} field
 */
function addStandIn({ name, label, hint, picker }) {
  const box = add(byId("choices"), "div", { class: "entry" });
  add(box, "label", { for: "answer" }, label);
  const input = add(box, "input", { id: "answer", autocomplete: "off" }), help = add(byId("choices"), "small", { role: "alert" }, hint);
  const give = async () => {
    const { notice } = await change("set", { name, values: [input.value] });
    if (notice?.refused) help.textContent = `${notice.text} ${hint}`;
  };
  onEnter(input, give);
  addButton(box, "Use this", give, { class: "primary" });
  if (picker) addPicker(input, picker, label, () => {});
}

/** @param {boolean} focus */
async function goToQuestion(focus) {
  const question = reading?.question;
  if (!question) return;
  if (question.table) await openTab(question.table);
  if (sheet && question.table && question.row) {
    if (!sheet.rows.includes(question.row)) {
      [filter.value, sheet.filter] = ["", { text: "", column: -1 }];
      await arrange(sheet);
    }
    choose({ row: sheet.rows.indexOf(question.row), column: question.column - 1 }, { focus, centre: true });
  }
  if (!focus) return;
  byId("tables").scrollIntoView({ block: "nearest" });
  const first = byId("choices").querySelector("input") ?? (question.row && question.column && question.choices?.length === 1 ? null : byId("choices").querySelector("button"));
  if (first) first.focus();
  else if (!question.row) controls.get(question.setting)?.reveal();
}
onPress(byId("go-to-question"), () => goToQuestion(true));

subscribers.view.push((call) => {
  if (call !== "look") following = ["open", "restore", "reset", "resume", "join", "answer", "use"].includes(call);
  for (const source of sheets.keys()) if (!view.tables?.some((table) => table.source === source)) sheets.delete(source);
  showTable();
});

subscribers.reading.push(async ({ question, notes = [] }) => {
  showQuestion(question);
  byId("notes").replaceChildren();
  for (const note of notes) add(byId("notes"), "li", {}, note);
  await showTable();
  if (following) goToQuestion(false);
});
