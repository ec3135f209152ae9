// Starts the page, and runs what belongs to the project as a whole: its name, undo and redo, and the menu.

import { addButton, byId, fill, messageOf, setStatus } from "./dom.js";
import { save } from "./downloads.js";
import { isTyping } from "./grid.js";
import "./nextday.js";
import "./opening.js";
import { keepSpare } from "./program.js";
import { change, desk, perform, subscribers, view, waiting } from "./project.js";
import { buildSettings, controls } from "./settings.js";
import { isAtRisk, resume } from "./storage.js";
import "./tables.js";

const menu = /** @type {HTMLDetailsElement} */ (byId("menu"));

subscribers.view.push(() => {
  const working = view.name !== "";
  document.title = working ? `${view.name} · cddsolve` : "cddsolve";
  document.body.classList.toggle("working", working);
  byId("file-name").textContent = view.name;
  const home = byId(working ? "menu-items" : "ways-to-try");
  if (byId("examples").parentNode !== home) home.append(byId("examples"));
  for (const [id, step] of [["undo", view.undo], ["redo", view.redo]]) {
    byId(id).ariaDisabled = String(!step); // and not disabled, which would drop the focus
    byId(id).title = step && `${byId(id).textContent}: ${step}`;
  }
  fill(byId("aside"), view.aside, (box) => view.aside?.forEach((action) => addButton(box, `Back to ${action.label}`, () => perform(action))));
});

/** @param {number} steps */
const travel = (steps) => (waiting || (steps < 0 ? view.undo : view.redo)) && change("travel", { steps });
byId("undo").onclick = () => travel(-1);
byId("redo").onclick = () => travel(1);

/** Text that is being typed has an undo of its own. */
function isWriting() {
  const focused = document.activeElement;
  if (focused?.id === "cell") return isTyping();
  return focused instanceof HTMLInputElement && (controls.get(focused.name)?.dirty ?? focused.type !== "file");
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && menu.open) {
    menu.open = false;
    menu.querySelector("summary")?.focus();
  }
  if (!view.name || !event.ctrlKey && !event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  if (key === "s") save("xlsx");
  else if ((key === "z" || key === "y") && !isWriting()) travel(key === "z" && !event.shiftKey ? -1 : 1);
  else return;
  event.preventDefault();
});
addEventListener("click", ({ target }) => {
  if (!menu.firstElementChild?.contains(/** @type {Node} */ (target))) menu.open = false;
});
addEventListener("beforeunload", (event) => {
  if (isTyping() || isAtRisk()) event.preventDefault();
});

try {
  buildSettings((await desk.call("fields", {})).fields);
  performance.mark("ready");
  await resume();
  if (!view.name && !waiting) setStatus("ready", "Ready for a sheet");
  keepSpare();
} catch (error) {
  setStatus("failed", "This browser cannot run the page", `Use a recent Chrome, Edge or Firefox. (${messageOf(error)})`);
}
