"use strict";

const MAX_ROWS = 40; // up to here each job has a row, as in the SVG picture
const MAX_SHAPES = 1500; // more jobs in view than this are merged by pixel
const MAX_TABLE_ROWS = 100;
const ROW = 26, LANE = 30, PROFILE = 240, TOP = 34, LETTER = 7.2;

const byId = (id) => document.getElementById(id);
const lists = JSON.parse(byId("data").textContent);
const plot = byId("plot");

let schedule; // the result on show
let view; // the times on show. Like every Number here they count from the due date, which keeps them precise.
let area; // the left and right pixel of the time axis
let chosen = -1; // position of the job whose details are pinned

// ---- Data. Exact values are BigInt, in the solver's integers.

function decimal(value, digits) {
  const text = String(value).padStart(digits + 1, "0");
  const fraction = text.slice(text.length - digits).replace(/0+$/, "");
  return text.slice(0, text.length - digits) + (fraction ? "." + fraction : "");
}
const showTime = (value) => decimal(value, schedule.list.timePlaces);
const showWeight = (value) => decimal(value, schedule.list.weightPlaces);
const showCost = (value) => decimal(value, schedule.list.timePlaces + schedule.list.weightPlaces);

function load(list, result) {
  const integers = (text) => BigInt64Array.from(text ? text.split(",") : [], BigInt);
  const [lengths, alphas, betas, idle] = [list.lengths, list.alphas, list.betas, result.idle].map(integers);
  const due = BigInt(result.dueDate);
  let end = 0n, dearest = 1n;
  const jobs = Array.from(integers(result.order), Number).map((j, position) => {
    const start = end + idle[position];
    end = start + lengths[j];
    const cost = end <= due ? alphas[j] * (due - end) : betas[j] * (end - due);
    if (cost > dearest) dearest = cost;
    return {
      position, name: list.names?.[j] || String(j + 1), start, end, cost, alpha: alphas[j], beta: betas[j],
      side: end <= due ? "early" : start < due ? "straddling" : "tardy",
      left: Number(start - due), right: Number(end - due), height: Number(cost),
    };
  });
  const whole = { from: Number(BigInt(result.from) - due), to: Number(BigInt(result.to) - due) };
  return { list, due, jobs, dearest, whole, inRows: jobs.length <= MAX_ROWS };
}

const FIELDS = {
  "Job": (job) => job.name,
  "Timing": (job) => (job.end === schedule.due ? "on time" : job.side),
  "Position": (job) => job.position + 1,
  "Start": (job) => showTime(job.start),
  "End": (job) => showTime(job.end),
  "Length": (job) => showTime(job.end - job.start),
  "Earliness": (job) => showTime(job.side === "early" ? schedule.due - job.end : 0n),
  "Tardiness": (job) => showTime(job.side === "early" ? 0n : job.end - schedule.due),
  "Early penalty": (job) => showWeight(job.alpha),
  "Late penalty": (job) => showWeight(job.beta),
  "Cost": (job) => showCost(job.cost),
};

// ---- Drawing. Names reach the page only as text nodes.

function add(parent, tag, attributes = {}, text = "") {
  const node = tag === "svg" || parent instanceof SVGElement
    ? document.createElementNS(plot.namespaceURI, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}
const label = (kind, x, y, text) => add(plot, "text", { class: kind, x, y }, text);
const line = (kind, x1, y1, x2, y2) => add(plot, "path", { class: kind, d: `M${x1} ${y1}L${x2} ${y2}` });
const box = (kind, x, y, width, height) => add(plot, "rect", { class: kind, x, y, width, height });
const swatch = (parent, side) =>
  add(add(parent, "svg", { class: "swatch" }), "rect", { class: side, width: 12, height: 12 });

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const pixel = (time) => area.left + (area.right - area.left) * clamp((time - view.from) / (view.to - view.from), 0, 1);
const timeAt = (x) => view.from + (view.to - view.from) * (x - area.left) / (area.right - area.left);
const inView = (job) => job.left === job.right
  ? job.left >= view.from && job.left <= view.to : job.right > view.from && job.left < view.to;
const widest = (texts) => LETTER * Math.max(...texts.map((text) => text.length));
const shorten = (text, letters) => ([...text].length > letters ? [...text].slice(0, letters - 1).join("") + "…" : text);

function ticks(from, to, count) {
  let step = 1n;
  for (let i = 0; Number((to - from) / step) > Math.max(count, 2); i++) step = i % 3 === 1 ? step / 2n * 5n : step * 2n;
  const values = [];
  for (let value = (from + step - 1n) / step * step; value <= to; value += step) values.push(value);
  return values;
}

function drawTimeAxis(top, bottom) {
  const from = schedule.due + BigInt(Math.ceil(view.from)), to = schedule.due + BigInt(Math.floor(view.to));
  for (const tick of ticks(from, to, (area.right - area.left) / (widest([showTime(to) + showTime(1n)]) + 40))) {
    const x = pixel(Number(tick - schedule.due));
    line("grid", x, top, x, bottom + 4);
    label("muted middle", x, bottom + 18, showTime(tick));
  }
  line("axis", area.left, bottom, area.right, bottom);
  label("muted middle", (area.left + area.right) / 2, bottom + 36, "Time");
}

function drawDueDate(bottom) {
  const text = (view.from > 0 ? "← " : "") + "Due date " + showTime(schedule.due) + (view.to < 0 ? " →" : "");
  const half = widest([text]) / 2 - 8;
  if (view.from <= 0 && view.to >= 0) line("due", pixel(0), TOP - 6, pixel(0), bottom);
  label("strong middle", clamp(pixel(0), area.left + half, area.right - half), TOP - 12, text);
}

function drawRows(width) {
  const { jobs, dearest } = schedule;
  const names = jobs.map((job) => shorten(job.name, Math.floor(clamp(width / 4 / LETTER, 4, 30))));
  const costLeft = width - 8 - Math.min(70, width / 12), bottom = TOP + ROW * Math.max(jobs.length, 1);
  area = { left: widest(["Job", ...names]) + 28, right: costLeft - widest(["Cost", ...jobs.map(FIELDS.Cost)]) - 32 };
  for (let row = 0; row < jobs.length; row += 2) box("stripe", 0, TOP + ROW * row, width, ROW);
  label("muted", 8, TOP - 12, "Job");
  label("muted end", costLeft - 8, TOP - 12, "Cost");
  drawTimeAxis(TOP, bottom);
  jobs.forEach((job, row) => {
    const y = TOP + ROW * row, x = pixel(job.left);
    if (job.side !== "straddling") line("wait", pixel(job.side === "early" ? job.right : job.left), y + ROW / 2, pixel(0), y + ROW / 2);
    label("plain", 8, y + 17.5, names[row]);
    if (inView(job)) box("bar " + job.side, x, y + 4, Math.max(pixel(job.right) - x, 2), ROW - 8);
    label("plain end", costLeft - 8, y + 17.5, showCost(job.cost));
    box(job.side, costLeft, y + 9, (width - 8 - costLeft) * job.height / Number(dearest), ROW - 18);
    if (row === chosen) box("chosen", 0.5, y, width - 1, ROW);
  });
  return bottom;
}

function drawProfile(width, visible) {
  const ceiling = TOP + LANE + 48, bottom = ceiling + PROFILE;
  const dearest = visible.reduce((most, job) => (job.cost > most ? job.cost : most), 1n);
  const level = (cost) => bottom - PROFILE * Number(cost) / Number(dearest);
  area = { left: widest(["Machine", showCost(schedule.dearest)]) + 12, right: width - 24 };
  for (const tick of ticks(0n, dearest, 5)) {
    line("grid", area.left, level(tick), area.right, level(tick));
    label("muted end", area.left - 8, level(tick) + 4, showCost(tick));
  }
  drawTimeAxis(ceiling, bottom);
  label("muted", 0, TOP + LANE / 2 + 4, "Machine");
  label("muted", 0, ceiling - 24, visible.length > MAX_SHAPES ? "Highest job cost" : "Cost of each job");
  (visible.length > MAX_SHAPES ? drawMerged : drawEachJob)(visible, level, bottom);
  if (visible.some((job) => job.side === "straddling") && view.from <= 0 && view.to >= 0) {
    add(plot, "path", { class: "straddling", d: `M${pixel(0)} ${TOP + LANE}l7 12h-14z` });
  }
  const job = schedule.jobs[chosen];
  if (job && inView(job)) box("chosen", pixel(job.left) - 1, TOP - 3, pixel(job.right) - pixel(job.left) + 1.5, bottom - TOP + 3);
  return bottom;
}

function drawEachJob(visible, level, bottom) {
  const roomy = visible.length * 4 < area.right - area.left;
  for (const job of visible) {
    const x = pixel(job.left), full = pixel(job.right) - x, width = roomy ? Math.max(full - 1, full / 2) : full;
    const kind = job.side + (roomy ? "" : " thin"), y = level(job.height), cost = showCost(job.cost);
    box("bar " + kind, x, TOP, width, LANE);
    box(kind, x, y, width, bottom - y);
    if (width >= Math.min(widest([job.name]) + 4, 44)) {
      label("middle on-" + job.side, x + width / 2, TOP + LANE / 2 + 4.5, shorten(job.name, Math.floor((width - 3) / LETTER)));
    }
    if (width >= widest([cost])) label("muted middle", x + width / 2, y - 5, cost);
  }
}

function drawMerged(visible, level, bottom) {
  for (const side of ["early", "straddling", "tardy"]) {
    const highest = new Float64Array(Math.ceil(area.right) + 2);
    let first = Infinity, last = 0;
    for (const job of visible) {
      if (job.side !== side) continue;
      const left = Math.floor(pixel(job.left)), right = Math.max(Math.round(pixel(job.right)), left + 1);
      first = Math.min(first, left);
      last = Math.max(last, right);
      for (let x = left; x < right; x++) highest[x] = Math.max(highest[x], job.height);
    }
    if (first >= last) continue;
    box(side, first, TOP, last - first, LANE);
    const steps = Array.from(highest.subarray(first, last), (cost) => `V${level(cost).toFixed(1)}h1`);
    add(plot, "path", { class: side, d: `M${first} ${bottom}${steps.join("")}V${bottom}z` });
  }
}

function drawTable(visible) {
  const at = visible.findIndex((job) => job.position === chosen);
  const first = at < MAX_TABLE_ROWS ? 0 : at - MAX_TABLE_ROWS / 2;
  const listed = visible.slice(first, first + MAX_TABLE_ROWS);
  byId("in-view").textContent = `Jobs in view: ${visible.length} of ${schedule.jobs.length}` +
    (listed.length < visible.length ? `. The table lists ${listed.length}; zoom in for the others.` : "");
  const body = byId("jobs").tBodies[0];
  body.replaceChildren();
  for (const job of listed) {
    const row = add(body, "tr", job.position === chosen ? { class: "current" } : {});
    for (const field of Object.values(FIELDS)) add(row, "td", {}, field(job));
    row.cells[1].prepend(swatch(row.cells[1], job.side).parentNode);
    row.onclick = () => choose(job.position);
  }
}

function showDetails(job = schedule.jobs[chosen]) {
  const details = byId("details");
  details.classList.toggle("filled", Boolean(job));
  details.textContent = job ? "" : "Point at a job for its details, and click to keep them.";
  for (const [name, field] of job ? Object.entries(FIELDS) : []) {
    const pair = add(details, "dl");
    add(pair, "dt", {}, name);
    add(pair, "dd", {}, field(job));
  }
}

function draw() {
  const width = plot.getBoundingClientRect().width, visible = schedule.jobs.filter(inView);
  plot.replaceChildren();
  const bottom = schedule.inRows ? drawRows(width) : drawProfile(width, visible);
  drawDueDate(bottom);
  plot.setAttribute("height", bottom + 46);
  drawTable(visible);
  showDetails();
  byId("zoom-out").disabled = byId("zoom-all").disabled = view.to - view.from >= schedule.whole.to - schedule.whole.from;
}

// ---- Interaction

function look(from, span) {
  const { whole } = schedule;
  // Far from the due date a Number cannot tell neighbouring times apart.
  span = Math.min(Math.max(span, 2, Math.abs(from) * 1e-12), whole.to - whole.from);
  from = clamp(from, whole.from, whole.to - span);
  view = { from, to: from + span };
  draw();
}

function zoom(factor, pivot) {
  const job = schedule.jobs[chosen], span = view.to - view.from;
  pivot ??= job && inView(job) ? (job.left + job.right) / 2 : view.from <= 0 && view.to >= 0 ? 0 : view.from + span / 2;
  factor = Math.max(factor, 2 / span);
  look(pivot - (pivot - view.from) * factor, span * factor);
}

// lookAround shows a job among its neighbours, close enough to read their names.
function lookAround(position) {
  const near = schedule.jobs.slice(Math.max(0, position - (schedule.inRows ? 1 : 10)), position + (schedule.inRows ? 2 : 11));
  if (near.length) look(near[0].left, near.at(-1).right - near[0].left);
}

function choose(position) {
  chosen = position;
  const job = schedule.jobs[position], span = view.to - view.from;
  if (job && !inView(job)) look((job.left + job.right - span) / 2, span);
  else draw();
}

function jobAt(event) {
  const frame = plot.getBoundingClientRect();
  if (schedule.inRows) return schedule.jobs[Math.floor((event.clientY - frame.top - TOP) / ROW)];
  const x = event.clientX - frame.left, time = timeAt(x);
  return x < area.left || x > area.right ? undefined : schedule.jobs.find((job) => job.left <= time && time < job.right);
}

function showResult(index) {
  const list = lists[byId("list").selectedIndex], result = list.results[index];
  byId("result").selectedIndex = index;
  schedule = load(list, result);
  chosen = -1;
  for (const id of ["headline", "subtitle", "verdict"]) byId(id).textContent = result[id];
  byId("verdict").className = result.proved ? "proved" : "open";
  byId("legend").replaceChildren();
  for (const entry of result.legend) {
    const item = add(byId("legend"), "li");
    swatch(item, entry.side);
    item.append(entry.text);
  }
  for (const point of document.querySelectorAll(".point")) {
    point.classList.toggle("current", Number(point.dataset.result) === index);
  }
  look(schedule.whole.from, Infinity);
}

function showList() {
  const list = lists[byId("list").selectedIndex];
  byId("curve").hidden = !list.curve;
  byId("curve").innerHTML = list.curve ?? ""; // markup from the SVG writer, which escapes its text
  byId("result").replaceChildren(...list.results.map((result) => new Option(decimal(result.dueDate, list.timePlaces))));
  byId("result").parentNode.hidden = list.results.length === 1;
  showResult(0);
}

function listen() {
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
    if (drag && !drag.moved) choose(jobAt(event)?.position ?? -1);
    drag = undefined;
  };
  plot.onpointercancel = () => { drag = undefined; };
  plot.onpointerleave = () => showDetails();
  plot.addEventListener("wheel", (event) => {
    if (event.deltaY > 0 && byId("zoom-out").disabled) return; // let the page scroll on
    event.preventDefault();
    const x = clamp(event.clientX - plot.getBoundingClientRect().left, area.left, area.right);
    zoom(2 ** clamp(event.deltaY / (event.deltaMode ? 8 : 250), -1, 1), timeAt(x));
  }, { passive: false });
  plot.onkeydown = (event) => {
    const step = (by) => choose(clamp(chosen + by, 0, schedule.jobs.length - 1));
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
  byId("zoom-all").onclick = () => look(schedule.whole.from, Infinity);
  byId("zoom-due").onclick = () => lookAround(schedule.jobs.findLastIndex((job) => job.left <= 0));
  byId("find").oninput = () => {
    const wanted = byId("find").value.trim().toLowerCase();
    const job = wanted && (schedule.jobs.find((job) => job.name.toLowerCase() === wanted) ??
      schedule.jobs.find((job) => job.name.toLowerCase().includes(wanted)));
    choose(job ? job.position : -1);
    if (job && !schedule.inRows) lookAround(job.position);
    if (wanted && !job) byId("details").textContent = "No job has that name.";
  };
  byId("list").onchange = showList;
  byId("result").onchange = () => showResult(byId("result").selectedIndex);
  byId("curve").onclick = (event) => {
    const point = event.target.closest(".point");
    if (point) showResult(Number(point.dataset.result));
  };
  window.onresize = draw;
}

if (lists.length) {
  byId("still").remove();
  byId("page").hidden = false;
  for (const list of lists) byId("list").add(new Option(list.title));
  byId("list").parentNode.hidden = lists.length === 1;
  byId("choices").hidden = lists.length === 1 && lists[0].results.length === 1;
  const titles = add(byId("jobs").tHead, "tr");
  for (const name of Object.keys(FIELDS)) add(titles, "th", {}, name);
  listen();
  showList();
}
