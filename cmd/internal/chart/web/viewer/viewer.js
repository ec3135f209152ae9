// The viewer's controls, table and details.

const MAX_TABLE_ROWS = 200, MAX_PRINTED_ROWS = 5000, PRINT_WIDTH = 900;
const LONG_CELL = 26; // a text of more letters may wrap

const byId = (id) => document.getElementById(id);
const plot = byId("plot");
let printing = false;
let wheelZooms = false; // without the Ctrl key

function swatch(parent, kind, outline = "m-6 -6h12v12h-12z") {
  const picture = add(parent, "svg", { class: "swatch", viewBox: "-8 -8 16 16", "aria-hidden": true });
  add(picture, "path", { class: kind, d: "M0 0" + outline });
  return picture;
}

function drawTable(visible) {
  const room = printing ? MAX_PRINTED_ROWS : MAX_TABLE_ROWS, at = visible.findIndex((job) => job.index === chosen);
  const first = at < room ? 0 : at - room / 2, listed = visible.slice(first, first + room), columns = fields();
  byId("in-view").textContent = (visible.length < plan.jobs.length ? `Jobs in view: ${visible.length} of ${plan.jobs.length}` : `Jobs in order: ${visible.length}`) +
    (listed.length < visible.length ? `. The table lists ${listed.length}; zoom in for the others.` : "");
  const { tHead, tBodies: [body] } = byId("jobs");
  tHead.replaceChildren();
  body.replaceChildren();
  const titles = add(tHead, "tr");
  for (const { name, kind } of columns) add(titles, "th", { class: kind, scope: "col" }, name);
  for (const job of listed) {
    const row = add(body, "tr", job.index === chosen ? { class: "current" } : {});
    for (const { text, kind } of columns) {
      const cell = add(row, "td", { class: kind }, text(job));
      if (kind.startsWith("words") && letters(cell.textContent) > LONG_CELL) cell.classList.add("long");
      if (kind.endsWith("timing")) cell.prepend(swatch(cell, job.timing));
    }
    row.onclick = () => choose(job.index);
  }
  const table = byId("jobs");
  table.classList.remove("tight");
  table.classList.toggle("tight", table.offsetWidth > table.parentNode.clientWidth);
}

function showDetails(job = plan.jobs[chosen]) {
  const details = byId("details");
  details.classList.toggle("filled", Boolean(job));
  details.textContent = job ? "" : "Point at a job for its details, and click to keep them.";
  for (const { name, text } of job ? fields() : []) {
    if (text(job) === "") continue;
    const pair = add(details, "dl");
    add(pair, "dt", {}, name);
    add(pair, "dd", {}, text(job));
  }
}

const zoomed = () => view.to - view.from < plan.whole.to - plan.whole.from;

function draw() {
  const visible = zoomed() ? plan.jobs.filter(inView) : plan.jobs;
  drawPlot(plot, printing ? PRINT_WIDTH : plot.clientWidth || PRINT_WIDTH, visible);
  drawTable(visible);
  showDetails();
  byId("zoom-out").disabled = byId("zoom-all").disabled = !zoomed();
}

function look(from, span) {
  const { whole } = plan;
  // Far from the origin a Number cannot tell neighbouring times apart.
  span = Math.min(Math.max(span, 2, Math.abs(from) * 1e-12), whole.to - whole.from);
  from = clamp(from, whole.from, whole.to - span);
  view = { from, to: from + span };
  draw();
}

function zoom(factor, pivot) {
  const job = plan.jobs[chosen], span = view.to - view.from;
  pivot ??= job && inView(job) ? (job.left + job.right) / 2 : plan.due && covers(0) ? 0 : view.from + span / 2;
  factor = Math.max(factor, 2 / span);
  look(pivot - (pivot - view.from) * factor, span * factor);
}

// lookAround shows a job among its neighbours, close enough to read their names.
function lookAround(job) {
  if (!job) return;
  const reach = plan.jobs.length > BLOCK_ROWS ? 10 : 1;
  const near = plan.jobs.slice(Math.max(0, job.index - reach), job.index + reach + 1).filter((other) => other.lane === job.lane);
  look(near[0].left, near.at(-1).right - near[0].left);
}

function choose(index) {
  chosen = index;
  const job = plan.jobs[index], span = view.to - view.from;
  if (job && !inView(job)) look((job.left + job.right - span) / 2, span);
  else draw();
}

function reveal(index) {
  choose(index);
  [...plot.querySelectorAll(".chosen")].at(-1)?.scrollIntoView({ block: "center" });
}

function jobAt({ clientX, clientY }) {
  for (const [picture, find] of finders) {
    const { left, top, bottom } = picture.getBoundingClientRect();
    if (top <= clientY && clientY < bottom) return find(clientX - left, clientY - top);
  }
}

// show draws a plan. With options.keepZoom it stays at the times that are on show.
function show(data, options = {}) {
  const kept = options.keepZoom && plan && zoomed() && { origin: plan.origin, ...view };
  plan = load(data);
  chosen = -1;
  wheelZooms = options.wheelZooms && plan.jobs.length > MAX_ROWS;
  for (const id of ["headline", "subtitle", "explanation", "verdict"]) byId(id).textContent = data[id] ?? "";
  byId("verdict").className = data.proved ? "proved" : "open";
  byId("hint").textContent = `${wheelZooms ? "Scroll" : "Ctrl and scroll"} to zoom, drag to move.`;
  byId("zoom-due").hidden = !plan.due;
  byId("legend").replaceChildren();
  for (const entry of data.legend) {
    const item = add(byId("legend"), "li");
    swatch(item, entry.class, entry.shape);
    item.append(entry.text);
  }
  if (kept) look(kept.from + plan.place(kept.origin), kept.to - kept.from);
  else look(plan.whole.from, Infinity);
}

window.viewer = { show };

let drag;
plot.onpointerdown = (event) => {
  drag = { x: event.clientX, from: view.from, moved: false };
  plot.setPointerCapture(event.pointerId);
};
plot.onpointermove = (event) => {
  if (!drag) return showDetails(jobAt(event));
  const span = view.to - view.from, pixels = event.clientX - drag.x;
  drag.moved ||= Math.abs(pixels) > 3;
  if (drag.moved) look(drag.from - span * pixels / (area.right - area.left), span);
};
plot.onpointerup = (event) => {
  if (drag && !drag.moved) choose(jobAt(event)?.index ?? -1);
  drag = undefined;
};
plot.onpointercancel = () => { drag = undefined; };
plot.onpointerleave = () => showDetails();
plot.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && (!wheelZooms || event.deltaY > 0 && !zoomed())) return; // let the page scroll on
  event.preventDefault();
  const x = clamp(event.clientX - plot.getBoundingClientRect().left, area.left, area.right);
  zoom(2 ** clamp(event.deltaY / (event.deltaMode ? 8 : 250), -1, 1), placeAt(x));
}, { passive: false });
plot.onkeydown = (event) => {
  const step = (by) => reveal(clamp(chosen + by, 0, plan.jobs.length - 1));
  const action = {
    "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2), "Escape": () => choose(-1),
    "ArrowLeft": () => step(-1), "ArrowRight": () => step(1),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
byId("zoom-all").onclick = () => look(plan.whole.from, Infinity);
byId("zoom-due").onclick = () => lookAround(plan.jobs.findLast((job) => job.left <= 0) ?? plan.jobs[0]);
byId("find").oninput = () => {
  const wanted = byId("find").value.trim().toLowerCase();
  const namesOf = (job) => [job.name, ...plan.particulars.map(({ cells }) => cells[job.number])].map((name) => name.toLowerCase());
  const job = wanted && (plan.jobs.find((job) => job.name.toLowerCase() === wanted) ??
    plan.jobs.find((job) => namesOf(job).some((name) => name.includes(wanted))));
  choose(job ? job.index : -1);
  if (job && !inRows()) lookAround(job);
  if (wanted && !job) byId("details").textContent = "No job has that name.";
};
new ResizeObserver(() => {
  if (plan && !printing && plot.clientWidth && plot.clientWidth !== area.width) requestAnimationFrame(draw);
}).observe(plot);

// A print has the whole plan, at a width of its own.
let viewOnScreen;
addEventListener("beforeprint", () => {
  if (!plan || printing) return;
  [printing, viewOnScreen, view, chosen] = [true, view, plan.whole, -1];
  draw();
});
addEventListener("afterprint", () => {
  if (!printing) return;
  [printing, view] = [false, viewOnScreen];
  draw();
});
