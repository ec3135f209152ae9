// The viewer's face and its controls. It dispatches these events on #viewer, which bubble:
//
//   choose    {job}                  the user chose a job, by its number in the list, or -1 for none
//   pin       {job, machine, start}  the user moved a job; the start is the solver's time, in digits
//   printing  {choice}               the user chose what to print; show takes that back as printChoice

import { add, announce, byId, clamp, control, fillLegend } from "chart/dom.js";
import { fields as fieldsOf } from "chart/fields.js";
import { Finder } from "chart/find.js";
import { Move } from "chart/move.js";
import { BLOCK_ROWS, inRows, overlaps } from "chart/part.js";
import { Plan } from "chart/plan.js";
import { drawPlot } from "chart/plot.js";
import { Printer } from "chart/print.js";
import { drawLoad, JobTable } from "chart/table.js";

/**
 * @import { Field } from "chart/fields.js"
 * @import { Part } from "chart/part.js"
 * @import { Job, View } from "chart/plan.js"
 * @typedef {import("chart/plan.js").PlanData} PlanData
 * @typedef {{label: string, run: () => void}} Action
 *
 * @typedef {object} Options
 * @property {boolean} [keepZoom] stay at the times, and with the job, that are on show
 * @property {boolean} [pinnable] let the user move jobs
 * @property {boolean} [wheelZooms] without the Ctrl key, in a long plan
 * @property {string} [printChoice]
 */

const plot = byId("plot"), table = new JobTable(choose), finder = new Finder(bringIntoSight), printer = new Printer(() => view);

/** @type {Plan} */
let plan;
/** @type {Field[]} */
let fields;
/** @type {Options} */
let options = {};
/** @type {View} */
let view;
/** @type {Part[]} */
let parts = [];
/** @type {Job | undefined} */
let chosen;
/** @type {Move | undefined} */
let move;
/** @type {Element[]} what the move has drawn */
let ghosts = [];
/** @type {{x: number, y: number, from: number, moved: boolean, job?: Job} | undefined} from is where the job, or else the view, began */
let drag;
/** @type {(job: number) => Action[]} */
let actionsFor = () => [];

/**
 * Draws a plan.
 * @param {PlanData} data
 * @param {Options} [wishes]
 */
export function show(data, wishes = {}) {
  const before = wishes.keepZoom ? plan : undefined, kept = before && zoomed() && view, wasChosen = chosen;
  plan = new Plan(data);
  fields = fieldsOf(plan);
  options = { ...wishes, wheelZooms: wishes.wheelZooms && !inRows(plan) };
  chosen = before && sameJob(chosen);
  carryMove(before);

  for (const id of /** @type {const} */ (["headline", "subtitle", "explanation", "verdict"])) byId(id).textContent = data[id] ?? "";
  byId("verdict").className = data.proved ? "proved" : "open";
  byId("hint").textContent = `${options.wheelZooms ? "Scroll" : "Ctrl and scroll"} to zoom. ` +
    (options.pinnable ? "Drag a job to pin it." : "Drag to move.");
  byId("zoom-due").hidden = !plan.due;
  fillLegend(byId("legend"), data.legend);
  drawLoad(plan);
  table.show(plan, fields, Boolean(before));
  table.mark(chosen);
  finder.show(plan, fields, chosen);
  printer.show(plan, fields, options.printChoice);
  drawActions();
  if (kept) look(kept.from + plan.place(before.origin), kept.to - kept.from);
  else look(plan.whole.from, Infinity);
  if (chosen?.number !== wasChosen?.number) announce("choose", { job: chosen?.number ?? -1 });
}

/**
 * Chooses a job, and scrolls to it.
 * @param {number} number in the job list
 */
export function reveal(number) {
  if (plan) bringIntoSight(plan.numbered[number]);
}

/**
 * Says which buttons stand beside the details of the chosen job.
 * @param {(job: number) => Action[]} actions
 */
export function setActions(actions) {
  actionsFor = actions;
  if (plan) drawActions();
}

/** Asks what to print, and prints it. */
export function openPrint() {
  printer.ask();
}

/**
 * Returns the job of the plan on show that stands for one of an earlier plan, whose list may have had other rows.
 * @param {Job | undefined} job
 */
function sameJob(job) {
  return job && (plan.numbered[job.number]?.name === job.name ? plan.numbered[job.number] : plan.jobs.find(({ name }) => name === job.name));
}

/**
 * Keeps a job in the user's hand while a running solve sends better plans.
 * @param {Plan | undefined} before
 */
function carryMove(before) {
  const old = move, job = before && options.pinnable ? sameJob(old?.job ?? drag?.job) : undefined;
  if (drag?.job) drag = job && { ...drag, job };
  move = old && job && new Move(plan, job);
  if (old && move) [move.left, move.lane] = [old.left + plan.place(old.plan.origin), plan.lanes[old.lane.number] ?? move.lane];
}

// ---- The view

function zoomed() {
  return view.to - view.from < plan.whole.to - plan.whole.from;
}

function draw() {
  parts = drawPlot(plot, plan, view, chosen);
  drawMove();
  control("zoom-out").disabled = control("zoom-all").disabled = !zoomed();
}

/**
 * @param {number} from
 * @param {number} span
 */
function look(from, span) {
  const { whole } = plan;
  // Far from the origin a Number cannot tell neighbouring times apart.
  span = Math.min(Math.max(span, 2, Math.abs(from) * 1e-12), whole.to - whole.from);
  from = clamp(from, whole.from, whole.to - span);
  view = { from, to: from + span };
  draw();
}

/**
 * @param {number} factor
 * @param {number} [pivot] the place that stays
 */
function zoom(factor, pivot) {
  const span = view.to - view.from, around = move ?? chosen;
  pivot ??= around && overlaps(view, around) ? (around.left + around.right) / 2 : plan.due && view.from <= 0 && view.to >= 0 ? 0 : view.from + span / 2;
  factor = Math.max(factor, 2 / span);
  look(pivot - (pivot - view.from) * factor, span * factor);
}

/**
 * Shows a job among its neighbours, close enough to read their names.
 * @param {Job | undefined} job
 */
function lookAround(job) {
  if (!job) return;
  const reach = plan.jobs.length > BLOCK_ROWS ? 10 : 1, near = job.lane.jobs.slice(Math.max(0, job.position - reach), job.position + reach + 1);
  look(near[0].left, near[near.length - 1].right - near[0].left);
}

/** @param {{left: number, right: number} | undefined} stretch */
function keepInView(stretch) {
  const span = view.to - view.from;
  if (stretch && !overlaps(view, stretch)) look((stretch.left + stretch.right - span) / 2, span);
  else draw();
}

// ---- The chosen job

/** @param {Job | undefined} job */
function choose(job) {
  const changed = job !== chosen;
  [chosen, move] = [job, undefined];
  keepInView(job);
  table.mark(job);
  drawActions();
  if (changed) announce("choose", { job: job?.number ?? -1 });
}

function scrollToChosen() {
  [...plot.querySelectorAll(".chosen")].at(-1)?.scrollIntoView({ block: "center" });
}

/** @param {Job | undefined} job */
function bringIntoSight(job) {
  choose(job);
  if (!inRows(plan)) lookAround(job);
  scrollToChosen();
}

/**
 * Shows those of the chosen job, whose buttons must stay within reach, or else of the one under the pointer.
 * @param {Job} [pointedAt]
 */
function drawDetails(pointedAt) {
  const list = byId("details-list"), job = chosen ?? pointedAt;
  plot.title = chosen && pointedAt !== chosen ? pointedAt?.name ?? "" : "";
  byId("details").classList.toggle("kept", Boolean(chosen));
  byId("details").classList.toggle("filled", Boolean(job));
  byId("details-actions").hidden = Boolean(move);
  list.textContent = move ? `Start ${move.job.name} at ${move.text}. ` +
    (drag ? "Let go to pin it there" : "The arrows move it, Page Up and Page Down go further, and Enter pins it") + ". Escape cancels."
    : job ? "" : "Point at a job for its details, and click to keep them.";
  for (const { name, text } of job && !move ? fields : []) {
    const content = job && text(job);
    if (!content) continue;
    const pair = add(list, "dl");
    add(pair, "dt", {}, name);
    add(pair, "dd", {}, content);
  }
}

function drawActions() {
  const bar = byId("details-actions"), focused = bar.contains(document.activeElement) && document.activeElement?.textContent;
  const actions = chosen ? [...canMove(chosen) ? [{ label: "Move or pin", run: beginMove }] : [], ...actionsFor(chosen.number)] : [];
  // A button that stays is kept, so that a new plan neither takes the focus from it nor swallows a click.
  if (actions.map(({ label }) => label).join() !== Array.from(bar.children, (button) => button.textContent).join()) {
    bar.replaceChildren();
    for (const { label } of actions) add(bar, "button", { type: "button" }, label);
    if (focused) plot.focus({ preventScroll: true });
  }
  bar.querySelectorAll("button").forEach((button, i) => { button.onclick = () => actions[i].run(); });
}

// ---- Moving a job

/** @param {Job} job */
function canMove(job) {
  return Boolean(options.pinnable) && job.end > job.start;
}

function beginMove() {
  if (!chosen || !canMove(chosen)) return;
  move = new Move(plan, chosen);
  plot.focus({ preventScroll: true });
  keepInView(move);
}

function drawMove() {
  for (const ghost of ghosts) ghost.remove();
  ghosts = parts.flatMap((part) => move?.draw(part) ?? []);
  drawDetails();
}

/** @param {boolean} pins */
function endMove(pins) {
  const ended = move;
  move = drag = undefined;
  drawMove();
  if (pins && ended) announce("pin", ended.pin);
}

// ---- Mouse and keyboard

/**
 * Returns the part under the pointer, and the point in it.
 * @param {MouseEvent} event
 */
function pointed({ clientX, clientY }) {
  for (const part of parts) {
    const { left, top, bottom } = part.svg.getBoundingClientRect();
    if (top <= clientY && clientY < bottom) return { part, x: clientX - left, y: clientY - top };
  }
}

/** @param {MouseEvent} event */
function jobAt(event) {
  const at = pointed(event);
  return at?.part.jobAt(at.x, at.y);
}

/**
 * Returns the job whose bar the pointer can take hold of. A finger, which also scrolls, and a bar too thin to aim at need
 * the job to be chosen first.
 * @param {PointerEvent} event
 */
function gripped(event) {
  const at = pointed(event), job = jobAt(event);
  if (!at || !job || !canMove(job) || !at.part.barOf(job, job.lane)) return undefined;
  const left = at.part.x(job.left), right = at.part.x(job.right), needsChoice = event.pointerType === "touch" || right - left < 2 && !inRows(plan);
  return at.x >= left - 3 && at.x <= right + 3 && at.part.shows(job) && (job === chosen || !needsChoice) ? job : undefined;
}

plot.onpointerdown = (event) => {
  if (event.button !== 0) return;
  const job = gripped(event);
  drag = { x: event.clientX, y: event.clientY, from: job?.left ?? view.from, moved: false, job };
  plot.setPointerCapture(event.pointerId);
};
plot.onpointermove = (event) => {
  if (!drag) {
    plot.classList.toggle("grips", Boolean(gripped(event)));
    return drawDetails(jobAt(event));
  }
  const { scene } = parts[0], span = view.to - view.from, shift = span * (event.clientX - drag.x) / (scene.right - scene.left);
  drag.moved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 4;
  if (!drag.moved) return;
  if (!drag.job) return look(drag.from - shift, span);
  if (move?.job !== drag.job) choose(drag.job);
  const at = pointed(event);
  move ??= new Move(plan, drag.job);
  move.aim(scene, Math.min(drag.from + shift, view.to), at?.part.laneAt(at.y));
  drawMove();
};
plot.onpointerup = (event) => {
  // A job that is put back where it was is not pinned.
  if (drag?.job && drag.moved) endMove(move?.left !== drag.job.left || move.lane !== drag.job.lane);
  else if (drag && !drag.moved) choose(jobAt(event));
  drag = undefined;
};
plot.onpointercancel = () => endMove(false);
plot.onpointerleave = () => drawDetails();
plot.onblur = () => move && endMove(false);
plot.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && (!options.wheelZooms || event.deltaY > 0 && !zoomed())) return; // let the page scroll on
  event.preventDefault();
  const [part] = parts, x = clamp(event.clientX - plot.getBoundingClientRect().left, part.scene.left, part.scene.right);
  if (!drag) zoom(2 ** clamp(event.deltaY / (event.deltaMode ? 8 : 250), -1, 1), part.placeAt(x));
}, { passive: false });

/**
 * @param {Move} held
 * @returns {Record<string, () => void>}
 */
function keysOfMove(held) {
  const step = (/** @type {number} */ by) => () => { held.step(parts[0].scene, by); keepInView({ left: held.left, right: held.left }); };
  const turn = (/** @type {number} */ by) => () => { held.changeMachine(parts[0].scene, by); drawMove(); };
  return {
    ArrowLeft: step(-1), ArrowRight: step(1), PageUp: step(-10), PageDown: step(10), ArrowUp: turn(-1), ArrowDown: turn(1),
    Enter: () => endMove(true), Escape: () => endMove(false),
  };
}

/** @returns {Record<string, () => void>} */
function keysOfChoice() {
  const step = (/** @type {Job[]} */ jobs, /** @type {number} */ by) => () => {
    choose(jobs[clamp((chosen ? jobs.indexOf(chosen) : -1) + by, 0, jobs.length - 1)]);
    scrollToChosen();
  };
  return {
    ArrowLeft: step(plan.jobs, -1), ArrowRight: step(plan.jobs, 1),
    ...chosen && { ArrowUp: step(plan.rows, -1), ArrowDown: step(plan.rows, 1), Enter: beginMove, Escape: () => choose(undefined) },
  };
}

plot.onkeydown = (event) => {
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = { "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2), ...move ? keysOfMove(move) : keysOfChoice() };
  const action = keys[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
byId("zoom-all").onclick = () => look(plan.whole.from, Infinity);
byId("zoom-due").onclick = () => lookAround(plan.jobs.findLast((job) => job.left <= 0) ?? plan.jobs[0]);
new ResizeObserver(() => {
  if (!plan || !plot.clientWidth || plot.clientWidth === parts[0].scene.width) return;
  requestAnimationFrame(() => {
    draw();
    table.fit();
  });
}).observe(plot);
