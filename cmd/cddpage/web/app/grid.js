// The grid. Only the rows in sight are in the document. The focus stays in one text area that lies over the chosen cell, so
// typing, input methods and the clipboard are the browser's own, and nothing is lost when the rows are drawn again.

import { add, byId, clamp } from "./dom.js";
import { change } from "./project.js";
import { letters } from "./sheet.js";

/** @import { Sheet } from "./sheet.js" */

const ROW_HEIGHT = 26, MARGIN_ROWS = 6, GUTTER = 52; // as in page.css

const frame = byId("grid"), head = byId("grid-head"), body = byId("grid-body"), drawn = byId("grid-rows");
const editor = /** @type {HTMLTextAreaElement} */ (byId("cell"));

/** @type {Sheet | undefined} */
let sheet;
/** The selection reaches from the chosen cell to the far one. Rows count those on show, from 0. */
let chosen = { row: 0, column: 0 }, far = chosen;
/** @type {{id: number, column: number, before: string, caret: boolean} | undefined} with caret, the arrow keys stay in the text */
let editing;
/** @type {number | undefined} the column in which a run of Tabs began, and to which Enter returns */
let tabbedFrom;
/** After Escape, Tab leaves the grid. */
let leaving = false;
/** @type {number[]} where each column begins, and then where the last ends */
let edges = [];
let asked = { id: 0, column: -1 };

/**
 * Shows a table, or the same one again after a change.
 * @param {Sheet} next
 * @param {number[]} widths
 */
export function showSheet(next, widths) {
  edges = [GUTTER];
  for (const width of widths) edges.push(edges[edges.length - 1] + width);
  frame.style.setProperty("--columns", [GUTTER, ...widths].map((width) => `${width}px`).join(" "));
  frame.setAttribute("aria-rowcount", String(next.rows.length + 1));
  body.style.height = `${next.rows.length * ROW_HEIGHT}px`;
  if (next !== sheet) {
    finish();
    if (sheet) sheet.place = { ...chosen, top: frame.scrollTop, left: frame.scrollLeft };
    sheet = next;
    far = chosen = next.place;
    frame.scrollTo(next.place.left, next.place.top);
  }
  editor.readOnly = next.table.fixed !== "";
  const stays = editing ? next.rows.indexOf(editing.id) : -1;
  if (stays >= 0) far = chosen = { ...chosen, row: stays };
  [chosen, far] = [within(chosen), within(far)];
  draw();
}

/**
 * Marks the cell, or with column -1 the row, that a question is about.
 * @param {number} id
 * @param {number} column
 */
export function markAsked(id, column) {
  asked = { id, column };
}

/** @param {{row: number, column: number}} place */
const within = ({ row, column }) => ({ row: clamp(row, 0, (sheet?.rows.length ?? 0) - 1), column: clamp(column, 0, (sheet?.width ?? 0) - 1) });

export function selection() {
  const top = Math.min(chosen.row, far.row), left = Math.min(chosen.column, far.column);
  const height = Math.abs(chosen.row - far.row) + 1, width = Math.abs(chosen.column - far.column) + 1;
  return { top, left, height, width, ids: sheet?.rows.slice(top, top + height) ?? [], columns: Array.from({ length: width }, (_, i) => left + i) };
}

export const isTyping = () => editing !== undefined;

function draw() {
  if (!sheet) return;
  const first = Math.max(Math.floor(frame.scrollTop / ROW_HEIGHT) - MARGIN_ROWS, 0), rows = document.createDocumentFragment();
  const end = Math.min(first + Math.ceil(frame.clientHeight / ROW_HEIGHT) + 2 * MARGIN_ROWS, sheet.rows.length);
  const { top, left, height, width } = selection(), header = sheet.header();
  for (let row = first; row < end; row++) {
    const id = sheet.rows[row], aside = sheet.asides.get(id), picked = top <= row && row < top + height, number = sheet.number(id);
    const line = add(rows, "div", { role: "row", "aria-rowindex": row + 2, class: id === header ? "heading" : aside?.kind ?? "" });
    const gutter = add(line, "div", { role: "rowheader", title: aside?.remark ?? "" }, String(number));
    gutter.classList.toggle("picked", picked);
    gutter.classList.toggle("asked", asked.id === id);
    for (let column = 0; column < sheet.width; column++) {
      const cell = add(line, "div", { role: "gridcell", "data-key": letters(column) + number }, sheet.text(id, column).replaceAll("\n", " ↵ "));
      if (picked && left <= column && column < left + width) cell.ariaSelected = "true";
      cell.classList.toggle("ignored", sheet.columns[column]?.used === false);
      cell.classList.toggle("edited", sheet.isEdited(id, column));
      cell.classList.toggle("asked", asked.id === id && asked.column === column);
    }
  }
  drawn.style.top = `${first * ROW_HEIGHT}px`;
  drawn.replaceChildren(rows);
  placeEditor(sheet, header);
}

/**
 * @param {Sheet} shown
 * @param {number} header
 */
function placeEditor(shown, header) {
  const { row, column } = chosen, id = shown.rows[row], name = letters(column) + shown.number(id), text = shown.text(id, column);
  Object.assign(editor.style, { top: `${row * ROW_HEIGHT}px`, left: `${edges[column]}px`, width: `${edges[column + 1] - edges[column]}px` });
  editor.dataset.cell = byId("cell-name").textContent = name;
  editor.ariaLabel = `${name}, ${shown.text(header, column)}`;
  editor.classList.toggle("editing", isTyping());
  byId("cell-text").textContent = [text, shown.asides.get(id)?.remark].filter(Boolean).join(" · ");
  if (editing) {
    editor.style.width = `${Math.max(edges[column + 1] - edges[column], Math.min(editor.value.length * 7.5 + 24, 420))}px`;
    editor.style.height = `${editor.value.split("\n").length * (ROW_HEIGHT - 6) + 6}px`;
    return;
  }
  editor.style.height = "";
  editor.value = text;
  if (document.activeElement === editor) editor.select(); // so that typing replaces it
}

/**
 * @param {{row: number, column: number}} place
 * @param {{extend?: boolean, focus?: boolean, centre?: boolean}} [how]
 */
export function choose(place, { extend = false, focus = true, centre = false } = {}) {
  finish();
  far = within(place);
  if (!extend) chosen = far;
  if (focus) editor.focus({ preventScroll: true });
  bringIntoSight(centre);
}

/** @param {boolean} centre if it has to move at all */
function bringIntoSight(centre) {
  const y = far.row * ROW_HEIGHT, room = frame.clientHeight - head.offsetHeight - ROW_HEIGHT;
  const top = clamp(frame.scrollTop, y - room, y), left = clamp(frame.scrollLeft, edges[far.column + 1] - frame.clientWidth, edges[far.column] - GUTTER);
  frame.scrollTo(left, centre && top !== frame.scrollTop ? y - room / 2 : top);
  draw();
}

/** @param {boolean} caret */
function begin(caret) {
  if (!sheet || editor.readOnly) return;
  const id = sheet.rows[chosen.row], before = sheet.text(id, chosen.column);
  editing = { id, column: chosen.column, before, caret };
  if (caret) editor.setSelectionRange(editor.value.length, editor.value.length);
  far = chosen;
  draw();
}

function finish(keep = true) {
  const ended = editing;
  editing = undefined;
  if (ended && keep && editor.value !== ended.before) write([{ row: ended.id, column: ended.column, text: editor.value }]);
}

/** @param {{row: number, column: number, text: string}[]} cells */
function write(cells) {
  if (!sheet || editor.readOnly) return;
  sheet.expect(cells);
  change("edit", { table: sheet.table.id, cells });
}

function clear() {
  const { ids, columns } = selection(), cells = ids.flatMap((row) => columns.map((column) => ({ row, column, text: "" })));
  write(cells.filter(({ row, column }) => sheet?.text(row, column)));
  draw();
}

/**
 * Returns where Ctrl and an arrow key lead: to the end of a run of filled cells, or to the next one.
 * @param {Sheet} shown
 * @param {number} down
 * @param {number} right
 */
function leap(shown, down, right) {
  const step = (/** @type {typeof far} */ { row, column }) => within({ row: row + down, column: column + right });
  const filled = (/** @type {typeof far} */ { row, column }) => shown.text(shown.rows[row], column) !== "";
  let at = step(far);
  const inRun = filled(far) && filled(at);
  for (let next = step(at); (next.row !== at.row || next.column !== at.column) && (inRun ? filled(next) : !filled(at)); next = step(at)) at = next;
  return at;
}

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/**
 * Returns what a key does, or nothing if it is the browser's or the page's.
 * @param {Sheet} shown
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | undefined}
 */
function actionOf(shown, { key, shiftKey: extend, ctrlKey, metaKey, altKey }) {
  const ctrl = ctrlKey || metaKey, back = extend ? -1 : 1, from = extend ? far : chosen, page = Math.floor((frame.clientHeight - head.offsetHeight) / ROW_HEIGHT);
  const go = (/** @type {Partial<typeof far>} */ to) => () => {
    tabbedFrom = undefined;
    choose({ ...from, ...to }, { extend });
  };
  const lastRow = () => shown.rows.findLastIndex((id) => shown.filled(id)), lastColumn = shown.width - 3;
  if (key === "Enter" && altKey) return editing && (() => { editor.setRangeText("\n", editor.selectionStart, editor.selectionEnd, "end"); draw(); });
  if (altKey) return undefined;
  if (key === "Enter") {
    return () => {
      choose({ row: chosen.row + back, column: tabbedFrom ?? chosen.column });
      tabbedFrom = undefined;
    };
  }
  if (key === "Tab") {
    const column = chosen.column + back;
    if (leaving || ctrl || !editing && (column < 0 || column >= shown.width)) return undefined;
    return () => {
      tabbedFrom ??= chosen.column;
      choose({ row: chosen.row, column });
    };
  }
  if (key === "Escape") return () => { finish(false); draw(); };
  if (key === "F2") return () => (editing ? editing.caret = !editing.caret : begin(true));
  if (key in ARROWS && !editing?.caret) {
    const [down, right] = ARROWS[key];
    return go(ctrl ? leap(shown, down, right) : { row: from.row + down, column: from.column + right });
  }
  if (editing) return undefined;
  switch (ctrl ? `Ctrl+${key.toLowerCase()}` : key) {
    case "PageUp": return go({ row: from.row - page });
    case "PageDown": return go({ row: from.row + page });
    case "Home": return go({ column: 0 });
    case "End": return go({ column: lastColumn });
    case "Ctrl+home": return go({ row: 0, column: 0 });
    case "Ctrl+end": return go({ row: lastRow(), column: lastColumn });
    case "Ctrl+a": return () => { [chosen, far] = [{ row: 0, column: 0 }, within({ row: lastRow(), column: lastColumn })]; draw(); };
    case "Ctrl+f": return () => /** @type {HTMLInputElement} */ (byId("grid-find")).select();
    case "Ctrl+-": return () => byId("remove-rows").click();
    case "Ctrl++": return () => byId("add-row").click();
    case "Delete": case "Backspace": return clear;
  }
  return undefined;
}

editor.onkeydown = (event) => {
  if (!sheet || event.isComposing) return;
  const action = actionOf(sheet, event);
  if (event.key !== "Shift") leaving = event.key === "Escape";
  if (!action) return;
  event.preventDefault();
  action();
};
editor.addEventListener("compositionstart", () => editing ?? begin(false));
editor.oninput = () => (editing ? draw() : begin(false));
editor.onfocus = () => { leaving = false; draw(); };
editor.onblur = () => { finish(); draw(); };

/** @param {ClipboardEvent} event */
function copy(event) {
  if (editing) return;
  const { ids, columns } = selection();
  const quoted = (/** @type {string} */ text) => (text.includes("\n") || text.includes("\t") || text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text);
  event.preventDefault();
  event.clipboardData?.setData("text/plain", ids.map((id) => `${columns.map((column) => quoted(sheet?.text(id, column) ?? "")).join("\t")}\r\n`).join(""));
  if (event.type === "cut") clear();
}
editor.oncopy = editor.oncut = copy;
editor.onpaste = (event) => {
  const text = event.clipboardData?.getData("text/plain"), { top, left, height, width } = selection();
  if (!sheet || !text || editing && !text.trimEnd().includes("\t") && !text.endsWith("\n")) return;
  event.preventDefault();
  finish(false);
  change("paste", { table: sheet.table.id, text, rows: sheet.rows.slice(top), column: left, height, width });
};

/** @param {MouseEvent} event */
function placeOf({ clientX, clientY }) {
  const { left, top } = body.getBoundingClientRect();
  return { row: Math.floor((clientY - top) / ROW_HEIGHT), column: edges.findLastIndex((edge) => edge <= clientX - left) };
}

body.onmousedown = (event) => {
  if (!sheet || event.button !== 0 || event.target === editor) return;
  event.preventDefault();
  tabbedFrom = undefined;
  const wholeRows = /** @type {Element} */ (event.target).role === "rowheader", last = sheet.width - 1;
  const reach = (/** @type {MouseEvent} */ to, /** @type {boolean} */ extend) => {
    choose(wholeRows ? { row: placeOf(to).row, column: 0 } : placeOf(to), { extend });
    if (!wholeRows) return;
    [chosen, far] = [{ ...chosen, column: 0 }, { ...far, column: last }];
    draw();
  };
  reach(event, event.shiftKey);
  if (event.detail === 2 && !wholeRows) return begin(true);
  const drag = new AbortController();
  addEventListener("mousemove", (to) => Math.hypot(to.clientX - event.clientX, to.clientY - event.clientY) > 4 && reach(to, true), { signal: drag.signal });
  addEventListener("mouseup", () => drag.abort(), { signal: drag.signal });
};
frame.onscroll = draw;
// A question takes its room from the grid, and must not cover the row that is being typed.
new ResizeObserver(() => (document.activeElement === editor ? bringIntoSight(false) : draw())).observe(frame);
