// What leaves the page: the workbook and the other files, the certificate, and the equal command.

import { byId, download, messageOf, notify, onPress } from "./dom.js";
import { Death, Errand } from "./program.js";
import { desk, glance, reading, settled, subscribers } from "./project.js";
import { searched } from "./search.js";

/** @param {string} kind */
export async function save(kind) {
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  focused.blur(); // so that what is being typed counts
  focused.focus({ preventScroll: true });
  document.body.classList.add("saving");
  let told = false;
  const slow = setTimeout(() => {
    told = true;
    notify("The download is being written. For a long list that can take a minute.");
  }, 4000);
  try {
    await settled();
    await searched();
    const { name, advice, bytes } = await desk.call("save", { kind });
    download(name, bytes);
    if (advice || told) notify(advice);
    await glance();
  } catch (error) {
    notify(`Nothing was saved. ${messageOf(error)}`, [], true);
  }
  clearTimeout(slow);
  document.body.classList.remove("saving");
}

for (const button of document.querySelectorAll("button")) {
  const kind = button.dataset.save;
  if (kind) onPress(button, () => save(kind));
}

/** @type {Errand | undefined} */
let certifier;
const certifyHelp = byId("certificate-help").textContent;

// The certificate takes a second solve, which keeps its proof. A second press stops that.
onPress(byId("certify"), async () => {
  if (certifier) return certifier.stop();
  const key = reading?.key ?? "";
  byId("certify").textContent = "Stop writing";
  byId("certificate-help").textContent = "Writing the certificate…";
  byId("certificate-help").textContent = await (certifier = new Errand()).run(async (program) => {
    const order = await desk.call("order", { key, certify: true });
    const { standing, bytes } = await program.call("solve", { certify: true }, order.bytes);
    const { name, advice } = await desk.call("certified", { key, standing });
    download(name, bytes);
    return advice;
  }).catch((error) => (error instanceof Death && error.end === "stopped" ? certifyHelp : `There is no certificate: ${messageOf(error)}.`));
  certifier = undefined;
  byId("certify").textContent = "Certificate";
});

onPress(byId("copy"), async () => {
  getSelection()?.selectAllChildren(byId("command"));
  const copied = await navigator.clipboard?.writeText(byId("command").textContent).then(() => true, () => false);
  byId("copy").textContent = copied ? "Copied" : "Press Ctrl+C";
  setTimeout(() => { byId("copy").textContent = "Copy"; }, 2000);
});

subscribers.reading.push(({ command }) => {
  certifier?.stop();
  byId("certificate-help").textContent = certifyHelp;
  byId("command").textContent = command.line;
  byId("command-help").hidden = !command.saved;
});
