// The plan on show: its chart, the lists beside that, and the curve of other due dates.

import { openPrint, reveal, setActions, show } from "chart/viewer.js";
import { openQuestion } from "./ask.js";
import { add, addButton, byId, fill, notify, onPress } from "./dom.js";
import { change, desk, perform, settled, subscribers, view } from "./project.js";
import { searched } from "./search.js";
import { printChoice } from "./storage.js";

/** @import { Details, Listing, Report } from "./messages.js" */

/** The plan that is drawn, which stays, faded, while its project is being changed. */
export let drawn = { key: "", subject: "", details: /** @type {Details} */ ({ tooLong: false }) };

let curvePoints = 0;

/** Names the list of jobs. */
const subject = () => `${view.lineage} ${view.tables?.find((table) => table.jobs)?.name}`;

/**
 * @param {string} key
 * @param {Report} report
 */
export function showPlan(key, { details, warnings = [], points, priced, state, again }) {
  byId("warnings").textContent = warnings.join(" ");
  /** @type {HTMLButtonElement} */ (byId("certify")).disabled = state === "solving" || again;
  if (!details || state === "solving" && !details.chart && !details.tooLong) return;
  const keepZoom = drawn.subject === subject();
  drawn = { key, subject: subject(), details };
  byId("plan").hidden = false;
  byId("plan").classList.remove("stale");
  byId("too-long").hidden = !details.tooLong;
  byId("drawing").classList.toggle("absent", !details.chart);
  if (details.chart) show(details.chart, { keepZoom, pinnable: true, printChoice: printChoice.get() });
  for (const id of /** @type {const} */ (["conflict", "late", "changes"])) fill(byId(id), [details[id], details.pinned], () => showListing(id, details[id]));
  byId("curve-card").hidden = !points; // at once, so that nothing moves when the points come
  byId("curve").replaceChildren();
  byId("curve").ariaBusy = String((curvePoints = points) > 0);
  if (priced) drawCurve();
}

/**
 * @param {string} id
 * @param {Listing} [listing]
 */
function showListing(id, listing) {
  const card = byId(id);
  card.hidden = !listing;
  if (!listing) return;
  add(card, "h2", {}, listing.title);
  if (listing.remark) add(card, "p", { class: "help" }, listing.remark);
  if (!listing.rows) return;
  const table = add(add(card, "div", { class: "rolling" }), "table"), titles = add(add(table, "thead"), "tr"), body = add(table, "tbody");
  for (const heading of listing.headings ?? []) add(titles, "th", { scope: "col" }, heading);
  if (id !== "changes") add(titles, "td");
  for (const { job, cells: [name, ...others] } of listing.rows) {
    const row = add(body, "tr"), head = add(row, "th", { scope: "row" }, job < 0 ? name : "");
    if (job >= 0) addButton(head, name, () => reveal(job), { class: "quiet", title: "Show it in the chart" });
    for (const text of others) add(row, "td", {}, text);
    if (id === "changes") continue;
    const last = add(row, "td"), order = drawn.details.orders?.[job];
    if (id === "late") addButton(last, "The cost of being on time…", () => openQuestion(order, "explain"), { class: "quiet", "aria-label": `What it costs to have ${name} on time` });
    else if (drawn.details.pinned?.includes(job)) addButton(last, "Unpin", () => unpin(job), { class: "quiet" });
  }
}

/** @param {number} job */
const unpin = (job) => change("pin", { key: drawn.key, job, machine: 0, start: "" });

export async function drawCurve() {
  const plot = await desk.call("plot", { width: byId("curve").clientWidth }).catch(() => {}); // the project has changed meanwhile
  if (!plot) return;
  byId("curve").innerHTML = plot.picture; // markup from the SVG writer, which escapes its text
  byId("curve").firstElementChild?.setAttribute("role", "group");
  byId("curve").ariaBusy = String(plot.points.length <= curvePoints);
  for (const point of /** @type {NodeListOf<SVGElement>} */ (byId("curve").querySelectorAll(".point"))) {
    const action = plot.points[Number(point.dataset.result)], choose = () => {
      if (!action.call) return;
      byId("status").focus({ preventScroll: true });
      perform(action);
    };
    point.classList.toggle("current", !action.call);
    point.setAttribute("tabindex", "0");
    point.setAttribute("role", "button");
    point.onclick = choose;
    point.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose();
    };
  }
}

byId("viewer").after(byId("lists"));
setActions((job) => {
  const { key, details: { orders = [], pinned = [] } } = drawn;
  return [
    { label: "Why late?", run: () => openQuestion(orders[job], "explain") },
    { label: "When can it be done?", run: () => openQuestion(orders[job], "promise") },
    { label: "Mark done", run: () => change("moveOn", { key, done: [job] }) },
    ...pinned.includes(job) ? [{ label: "Unpin", run: () => unpin(job) }] : [],
  ];
});
byId("viewer").addEventListener("pin", (event) => change("pin", { key: drawn.key, .../** @type {CustomEvent} */ (event).detail }));
document.addEventListener("printing", (event) => printChoice.set(/** @type {CustomEvent} */ (event).detail.choice));

onPress(byId("print"), async () => {
  await settled();
  const isCurrent = () => !byId("plan").hidden && !byId("plan").classList.contains("stale");
  if (!isCurrent()) await searched();
  if (isCurrent() && drawn.details.chart) openPrint();
  else notify("There is no plan to print.", [], true);
});

subscribers.view.push(() => {
  if (drawn.subject !== subject()) byId("plan").hidden = true;
});
