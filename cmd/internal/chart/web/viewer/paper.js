// Lays a plan out for paper: the chart cut into pages, and a list for each machine. Nothing is scaled down to fit, so
// all text keeps the size that viewer.css gives it.

import { Clock, DAY, placeText } from "chart/clock.js";
import { add, counted, fillLegend } from "chart/dom.js";
import { drawLanes, tagsOf } from "chart/lanes.js";
import { BOLD, overlaps, Part, rulerFor } from "chart/part.js";
import { layOut } from "chart/plot.js";
import { blocks, drawBlock } from "chart/rows.js";
import { TAG_LINE } from "chart/tags.js";

/**
 * @import { Field } from "chart/fields.js"
 * @import { Scene } from "chart/part.js"
 * @import { Job, Lane, Plan, View } from "chart/plan.js"
 *
 * @typedef {object} Order what to print
 * @property {Plan} plan
 * @property {View} period
 * @property {Lane[]} lanes
 * @property {Field[]} columns
 */

/** In pixels, what both A4 and Letter have within their margins when they lie on their long side. */
const WIDTH = 960, LANES_HEIGHT = 450;
const PAPER_ROWS = 20, MAX_STRIPS = 60, LAST_TAG = 150, CELL_PADDING = 14, SWATCH = 21;
const SHORT_CELL = 16; // letters
/** More would keep a browser busy for minutes. */
export const MAX_LISTED = 20_000;
/** These are no columns of the table on the screen: one gets a line before its job, and one is for a pen. */
export const CHANGEOVER = "Changeover before", DONE = "Done";

/** @type {(order: Order, lane: Lane) => Job[]} a milestone is no work for a machine */
export const listed = ({ period }, lane) => lane.jobs.filter((job) => job.end > job.start && overlaps(period, job));

/** @type {(plan: Plan, view: View) => string} */
export const periodText = (plan, { from, to }) => `${placeText(plan, from)} to ${placeText(plan, to, true)}`;

/** @type {(kind: string, cell: string) => boolean} a time, or a short text such as an order's number, stays on one line */
export const wraps = (kind, cell) => /words|remark/.test(kind) && cell.length > SHORT_CELL;

/**
 * Returns the least width of a list's column, at which its words and its times are whole.
 * @type {(plan: Plan, field: Field) => number}
 */
export const leastWidth = (plan, { name, text, kind }) => {
  if (name === CHANGEOVER) return 0;
  const words = plan.jobs.slice(0, MAX_LISTED).map(text).flatMap((cell) => (wraps(kind, cell) ? cell.split(" ") : cell));
  const ruler = rulerFor(true), longest = [...new Set(words)].sort((a, b) => b.length - a.length).slice(0, 20);
  const cells = (kind.includes("name") ? BOLD : 1) * ruler.widest(longest) + (kind.includes("timing") ? SWATCH : 0);
  return Math.max(BOLD * ruler.widest(name.split(" ")), cells) + CELL_PADDING;
};

/** @param {number[]} widths of columns */
export const fitsPaper = (widths) => widths.reduce((sum, width) => sum + width, 0) <= WIDTH;

/**
 * Cuts a period into about so many strips of one scale, at the beginnings of days where it can.
 * @type {(plan: Plan, period: View, count: number) => View[]}
 */
const cutPeriod = (plan, period, count) => {
  const days = Clock.of(plan)?.multiples(period, DAY).map(({ place }) => place) ?? [period.from];
  const perStrip = Math.ceil(days.length / count), edges = [...days.filter((_, i) => i % perStrip === 0), period.to];
  const pieces = Math.max(Math.floor(count / days.length), 1), longest = Math.max(...edges.slice(1).map((to, i) => to - edges[i])) / pieces;
  return edges.slice(1).flatMap((to, i) => {
    const parts = Math.ceil((to - edges[i]) / longest - 1e-9), span = (to - edges[i]) / parts;
    return Array.from({ length: parts }, (_, k) => ({ from: edges[i] + k * span, to: edges[i] + (k + 1) * span }));
  });
};

/**
 * Returns the fewest strips of time on which every job has its name, up to a limit, and each strip's lanes page by page.
 * @param {Order} order
 * @returns {{pages: {scene: Scene, lanes: Lane[]}[], unnamed: number}}
 */
export function cutChart({ plan, period, lanes }) {
  const whole = layOut(plan, { width: WIDTH, onPaper: true, withRows: false }), scrap = document.createElement("div");
  const longestName = plan.jobs.reduce((most, { name }) => (name.length > most.length ? name : most), "");
  whole.right = Math.min(whole.right, WIDTH - Math.min(rulerFor(true).width(longestName), LAST_TAG) - 4);
  const busiest = Math.max(...lanes.map((lane) => lane.jobs.filter((job) => overlaps(period, job)).length), 1);
  // No strip has room for the names of more than about 200 jobs of one machine.
  for (let count = Math.min(Math.ceil(busiest / 200), MAX_STRIPS); ; count = Math.min(Math.ceil(1.2 * count), MAX_STRIPS)) {
    const views = cutPeriod(plan, period, count), longest = Math.max(...views.map(({ from, to }) => to - from));
    let unnamed = 0;
    const pages = views.flatMap((view) => {
      const share = Math.max((view.to - view.from) / longest, 0.25), scene = { ...whole, view, right: whole.left + (whole.right - whole.left) * share };
      const part = new Part(scrap, scene), pages = [{ scene, lanes: /** @type {Lane[]} */ ([]) }];
      let height = 0, busy = false;
      for (const lane of lanes) {
        const jobs = lane.jobs.filter((job) => part.shows(job)), { lines, missing } = tagsOf(part, jobs), needed = 32 + TAG_LINE * lines;
        if (height + needed > LANES_HEIGHT) {
          pages.push({ scene, lanes: [] });
          height = 0;
        }
        height += needed;
        pages[pages.length - 1].lanes.push(lane);
        [unnamed, busy] = [unnamed + missing, busy || jobs.length > 0];
      }
      return busy ? pages : [];
    });
    if (unnamed === 0 || count === MAX_STRIPS) return { pages, unnamed };
  }
}

/** @type {(paper: Element, plan: Plan, without: string[]) => Element} the legend leaves out the marks of some classes */
const addCover = (paper, { data }, without) => {
  const sheet = add(paper, "section", { class: "sheet" }), head = add(sheet, "header");
  add(head, "h2", {}, `${data.headline} · ${data.verdict}`);
  add(head, "p", {}, [data.subtitle, data.explanation].filter(Boolean).join(". "));
  fillLegend(add(head, "ul", { class: "legend" }), data.legend.filter((entry) => !without.includes(entry.class)));
  return sheet;
};

/**
 * @param {Element} paper
 * @param {Order} order
 */
export function printLanes(paper, order) {
  const { plan } = order, { pages, unnamed } = cutChart(order);
  const sheet = addCover(paper, plan, ["lead", "link", "link followed", "mark", "release", "deadline"]);
  if (unnamed) add(sheet, "p", {}, `${counted(unnamed, "job")} found no room for a name. Zoom in and print that period, or use the lists.`);
  for (const { scene, lanes } of pages) {
    const strip = add(sheet, "figure");
    add(strip, "h3", {}, periodText(plan, scene.view));
    drawLanes(new Part(strip, scene), lanes);
  }
}

/**
 * @param {Element} paper
 * @param {Order} order
 */
export function printRows(paper, { plan, period, lanes }) {
  const scene = { ...layOut(plan, { width: WIDTH, onPaper: true, withRows: true }), view: period };
  const rows = plan.rows.filter((job) => lanes.includes(job.lane) && overlaps(period, job));
  const sheet = addCover(paper, plan, []);
  for (const jobs of blocks(rows, PAPER_ROWS)) drawBlock(new Part(add(sheet, "figure"), scene), jobs);
}

/** @type {(body: Element, job: Job, columns: Field[], changeover: string) => void} */
const addJob = (body, job, columns, changeover) => {
  if (changeover) add(add(body, "tr", { class: "changing" }), "td", { colspan: columns.length }, `Changeover: ${changeover}`);
  const row = add(body, "tr");
  for (const { text, kind } of columns) {
    const content = text(job), cell = add(row, "td", { class: wraps(kind, content) ? kind + " long" : kind }, content);
    if (kind.endsWith("timing")) cell.dataset.timing = job.timing;
  }
};

/**
 * @param {Element} paper
 * @param {Order} order
 */
export function printLists(paper, order) {
  const { plan, lanes, period } = order, changeover = order.columns.find(({ name }) => name === CHANGEOVER);
  const columns = order.columns.filter((field) => field !== changeover), cramped = !fitsPaper(columns.map((field) => leastWidth(plan, field)));
  const warning = plan.data.explanation === undefined ? "" : "This is no plan: it misses a deadline or a fixed start.";
  let room = MAX_LISTED;
  for (const lane of lanes) {
    const jobs = listed(order, lane), shown = jobs.slice(0, room);
    if (!jobs.length) continue;
    room -= shown.length;
    // The title is part of the table's head, so that every page has it.
    const table = add(add(paper, "section", { class: "sheet" }), "table", { class: cramped ? "list cramped" : "list" }), head = add(table, "thead");
    const title = add(add(head, "tr"), "td", { colspan: columns.length, class: "title" });
    const span = period === plan.whole ? { from: (jobs[0].changeover ?? jobs[0]).left, to: jobs[jobs.length - 1].right } : period;
    add(title, "h2", {}, lane.name);
    add(title, "p", {}, [plan.data.title, counted(jobs.length, "job"), periodText(plan, span), warning].filter(Boolean).join(" · "));
    if (shown.length < jobs.length) add(title, "p", {}, `Only ${shown.length} of them are listed. Print fewer machines or a shorter period for the rest.`);
    const titles = add(head, "tr");
    for (const { name, kind } of columns) add(titles, "th", { class: kind, scope: "col" }, name);
    // A job and its changeover stay on one page.
    for (const job of shown) addJob(add(table, "tbody"), job, columns, changeover?.text(job) ?? "");
  }
}
