// The ways to open a sheet.

// openSheet keeps the settings for a newer copy of the same file, and for no other.
function openSheet(next, presets) {
  clearTimeout(typing);
  if (presets || next.pasted || next.name !== file?.name) for (const name of [...settings.keys(), ...fields.keys()]) set(name, "");
  forgetTable();
  for (const [name, value] of Object.entries(presets ?? {})) set(name, value);
  file = next;
  rowsWanted = FIRST_ROWS;
  document.title = `${file.name} · cddsolve`;
  document.body.classList.add("working");
  byId("file-name").textContent = file.pasted ? "pasted cells" : file.name;
  byId("paste").value = "";
  byId("paste").placeholder = "Or paste cells here";
  byId("save-pasted").hidden = !file.pasted;
  byId("plan").hidden = true;
  byId("work").hidden = false;
  scrollTo(0, 0);
  showReading({ sheet: {}, lists: 0 });
  solve();
}

async function openFile(chosen) {
  if (!chosen) return;
  try {
    openSheet({ name: chosen.name, bytes: new Uint8Array(await chosen.arrayBuffer()) });
  } catch {
    run?.stop();
    run = undefined;
    setStatus("failed", `${chosen.name} cannot be opened`, "It may be a folder, or another program may have locked it.");
  }
}

function openCells(text) {
  if (text.trim()) openSheet({ name: "pasted.tsv", bytes: new TextEncoder().encode(text), pasted: true });
}

byId("file").onchange = async ({ target }) => {
  await openFile(target.files[0]);
  target.value = ""; // so that the same file can be chosen again
};

// A spreadsheet puts a picture of the cells on the clipboard too, so text comes first.
document.addEventListener("paste", (event) => {
  if (event.target.matches?.("input:not([type=file])")) return;
  event.preventDefault();
  const text = event.clipboardData.getData("text/plain"), [pastedFile] = event.clipboardData.files;
  if (pastedFile && (!text || !pastedFile.type.startsWith("image/"))) openFile(pastedFile);
  else if (event.target.matches?.("td[tabindex]") && !/[\t\n]/.test(text.trim())) edit(event.target, text.trim());
  else openCells(text);
});
byId("paste").oninput = ({ target, data }) => {
  if (data?.length > 20 || data == null && /\n./.test(target.value)) openCells(target.value); // dropped, not typed
};
byId("paste").onchange = ({ target }) => openCells(target.value);

const bringsFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  openFile(event.dataTransfer.files[0]);
});

for (const button of byId("examples").querySelectorAll("button")) {
  const { name, content, settings: presets } = button.dataset;
  button.onclick = () => openSheet({ name, bytes: Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0)) }, JSON.parse(presets));
}

desk.ready.then(() => {
  performance.mark("ready");
  if (!file) setStatus("ready", "Ready for a sheet");
  keepSpare();
}, (error) => setStatus("failed", "This browser cannot run the page", `Use a recent Chrome, Edge or Firefox. (${error.message})`));
