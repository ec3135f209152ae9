// The sheet as it was read: a role over each column, and cells that can be changed.

const FIRST_ROWS = 100;

const grid = byId("grid");
let rowsWanted = FIRST_ROWS;

function showReading(reading) {
  const { sheet, question: asked } = reading;
  const focused = grid.contains(document.activeElement) && document.activeElement.closest("[data-key]")?.dataset.key;
  const editor = grid.querySelector("td[tabindex] input"), unfinished = editor?.value;
  if (editor) editor.onblur = null;
  byId("grid-frame").before(question);
  offer("sheet", sheet.sheets ?? [], sheet.sheets ?? [], sheet.name);
  const numbers = Array.from({ length: reading.lists }, (_, i) => String(i + 1));
  offer("instance", numbers.map((number) => `${number} of ${reading.lists}`), numbers, settings.get("instance") ?? "1");
  byId("grid-frame").hidden = byId("sheet-help").hidden = !sheet.rows;
  byId("more-rows").hidden = !sheet.more;
  byId("notes").replaceChildren();
  for (const note of reading.notes ?? []) add(byId("notes"), "li", {}, inPageWords(note));
  for (const [name, field] of fields) field.placeholder = reading.unset?.[name] ?? "";
  showChanges();
  drawColumns(sheet, asked);
  ask(asked, drawRows(sheet, asked));

  const current = grid.querySelector(`[data-key="${focused}"]`);
  (current?.matches("td") ? current : grid.querySelector("td[tabindex]"))?.setAttribute("tabindex", 0);
  if (editor && current) edit(current, unfinished);
  else current?.focus({ preventScroll: true });
  if (grid.contains(question)) byId("grid-frame").scrollTop = question.closest("tr").offsetTop - 140;
}

function drawColumns({ columns = [], roles }, asked) {
  grid.tHead.replaceChildren();
  const row = add(grid.tHead, "tr");
  add(row, "th", { scope: "col" }, "Read as");
  columns.forEach((column, index) => {
    const cell = add(row, "th", { scope: "col", class: column.used ? "used" : "" });
    cell.classList.toggle("asked", asked?.column === index + 1 && !asked.cell);
    add(cell, "span", {}, column.name + (column.unit ? ` · ${column.unit}` : ""));
    const select = add(cell, "select", { "aria-label": `Column ${column.name}, ${column.heading}: read as`, "data-key": `role-${index}` });
    for (const { word, label } of roles) select.add(new Option(label, word, false, word === column.role));
    select.onchange = async () => {
      set("columns", (await desk.call("assign", { column: index, role: select.value })).columns);
      solve();
    };
  });
}

// drawRows returns what puts the question under its cell or column, if it has one.
function drawRows({ rows = [], columns = [] }, asked) {
  const body = grid.tBodies[0];
  let askedRow;
  body.replaceChildren();
  for (const { name, kind, remark, cells, asked: about } of rows) {
    const row = add(body, "tr", { class: `${kind}-row` });
    add(row, "th", { scope: "row", class: about && !asked.column ? "asked" : "" }, remark ? `${name} · ${remark}` : name);
    cells.forEach((cell, index) => {
      const { classList } = add(row, "td", { tabindex: -1, "data-key": cell.name }, cell.text);
      classList.toggle("ignored", kind === "job" && !columns[index].used);
      classList.toggle("edited", edits.has(cell.name));
      classList.toggle("asked", asked?.cell === cell.name);
    });
    if (about) askedRow = row;
  }
  return askedRow && ((node) => body.insertRow(askedRow.sectionRowIndex + 1).appendChild(
    Object.assign(document.createElement("td"), { colSpan: columns.length + 1 })).append(node));
}

function moveTo(cell) {
  if (!cell?.matches("td[tabindex]")) return;
  grid.querySelector("td[tabindex='0']")?.setAttribute("tabindex", -1);
  cell.tabIndex = 0;
  cell.focus();
}

function edit(cell, typed) {
  const before = cell.textContent;
  moveTo(cell);
  cell.textContent = "";
  const input = add(cell, "input", { "aria-label": `Cell ${cell.dataset.key}` });
  const finish = (text) => {
    input.onblur = null;
    cell.textContent = text;
    if (text === before) return;
    edits.set(cell.dataset.key, text);
    solve();
  };
  input.value = typed ?? before;
  input.focus();
  if (typed === undefined) input.select();
  input.onblur = () => finish(input.value);
  input.onkeydown = (event) => {
    event.stopPropagation();
    if (event.isComposing || event.key !== "Enter" && event.key !== "Escape") return;
    finish(event.key === "Enter" ? input.value : before);
    cell.focus();
  };
}

grid.onclick = ({ target }) => {
  if (target.matches("td[tabindex]") && !target.firstElementChild) edit(target);
};
grid.onkeydown = (event) => {
  const cell = event.target;
  if (!cell.matches("td[tabindex]") || event.ctrlKey || event.metaKey || event.altKey) return;
  const rows = [...grid.tBodies[0].rows].filter((row) => row.className);
  const above = (by) => rows[rows.indexOf(cell.parentNode) - by]?.cells[cell.cellIndex];
  const action = {
    ArrowLeft: () => moveTo(cell.previousElementSibling), ArrowRight: () => moveTo(cell.nextElementSibling),
    ArrowUp: () => moveTo(above(1)), ArrowDown: () => moveTo(above(-1)),
    Enter: () => edit(cell), F2: () => edit(cell), Delete: () => edit(cell, ""), Backspace: () => edit(cell, ""),
  }[event.key] ?? (event.key.length === 1 && (() => edit(cell, event.key)));
  if (!action) return;
  event.preventDefault();
  action();
};
byId("more-rows").onclick = async () => showReading(await desk.call("describe", { rows: rowsWanted *= 4 }));
