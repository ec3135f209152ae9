// The ways to open a sheet: choosing, dropping and pasting, the examples, and the template.

import { byId, inputById, notify, onPress } from "./dom.js";
import { change, view } from "./project.js";

/** @import { Flag, OpenArgs } from "./messages.js" */

const chooser = inputById("file");
/** What the files that are being chosen are for. */
let purpose = "jobs";

/**
 * @param {File[]} files
 * @param {Omit<OpenArgs, "files">} how
 */
async function open(files, how) {
  if (!files.length) return;
  const bytes = await new Blob(files).arrayBuffer().then((buffer) => new Uint8Array(buffer), () => {});
  if (!bytes || bytes.length !== files.reduce((sum, { size }) => sum + size, 0)) {
    return notify(`${files.map(({ name }) => name).join(", ")} cannot be opened, so nothing has changed. It may be a folder, or another program may have locked it.`, [], true);
  }
  change("open", { ...how, files: files.map(({ name, size }) => ({ name, size })) }, bytes).then(({ notice }) => {
    if (notice?.encodings) notify(notice.text, notice.encodings.map((value) => ({ label: value, run: () => open(files, { ...how, settings: [{ name: "encoding", value }] }) })), true);
    else if (!notice?.refused && how.as === "jobs") scrollTo(0, 0);
  });
}

/** @param {string} text */
function openCells(text) {
  const as = (/** @type {string} */ use) => () => open([new File([text], "pasted.tsv")], { as: use, pasted: true });
  if (!text.trim()) return;
  if (!view.name) return void as("jobs")();
  notify("You pasted outside the table, so nothing has changed. To paste into it, click a cell first.", [
    { label: "Plan these cells as a new sheet", run: as("jobs") }, { label: "Add them as a table", run: as("table") },
  ]);
}

chooser.onchange = async () => {
  await open([...chooser.files ?? []], { as: purpose });
  [chooser.value, purpose] = ["", "jobs"]; // so that the same file can be chosen again
};
chooser.addEventListener("cancel", () => { purpose = "jobs"; });

for (const button of document.querySelectorAll("button")) {
  const { choose, name, content = "", settings = "{}" } = button.dataset;
  if (choose) {
    onPress(button, () => {
      purpose = choose;
      chooser.click();
    });
  } else if (name) {
    /** @type {Flag[]} */
    const flags = Object.entries(JSON.parse(settings)).map(([setting, value]) => ({ name: setting, value }));
    onPress(button, () => open([new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name)], { as: "jobs", sample: true, settings: flags }));
  }
}
onPress(byId("template"), () => change("open", { as: "template" }));

// A spreadsheet puts a picture of the cells on the clipboard too, so text comes first.
document.addEventListener("paste", (event) => {
  const target = /** @type {Element} */ (event.target), text = event.clipboardData?.getData("text/plain") ?? "", files = [...event.clipboardData?.files ?? []];
  if (event.defaultPrevented || text && target.matches?.("input, #cell")) return;
  event.preventDefault();
  if (text && files.every(({ type }) => type.startsWith("image/"))) openCells(text);
  else open(files, { as: "jobs" });
});
inputById("paste").onchange = () => {
  openCells(inputById("paste").value);
  inputById("paste").value = "";
};

/** @param {DragEvent} event */
const bringsFiles = (event) => event.dataTransfer?.types.includes("Files");
/** @param {DragEvent} event */
const isOverTabs = (event) => view.name !== "" && byId("tab-line").contains(/** @type {Node} */ (event.target));
addEventListener("dragover", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  document.body.dataset.dropping = isOverTabs(event) ? "table" : "jobs";
});
addEventListener("dragleave", () => delete document.body.dataset.dropping);
addEventListener("drop", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  delete document.body.dataset.dropping;
  open([...event.dataTransfer?.files ?? []], { as: isOverTabs(event) ? "table" : "jobs" });
});
