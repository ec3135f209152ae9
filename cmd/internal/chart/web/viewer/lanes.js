// The lanes, one for each machine, and the profile of costs, as in lanes.go.

import { drawBackdrop, drawCommonDue, ticks } from "chart/axis.js";
import { clamp } from "chart/dom.js";
import { drawBreaks, drawChangeovers, drawFlags, drawFormerPlace, drawLimit, drawLinks, drawPauses, drawTerms, dueX, isFollowed } from "chart/marks.js";
import { BOLD, HEADROOM, inRows } from "chart/part.js";
import { placeTags, TAG_LINE } from "chart/tags.js";

/**
 * @import { Part } from "chart/part.js"
 * @import { Job, Lane, Stretch } from "chart/plan.js"
 */

const LEAD = 22, PROFILE = 200, SHORTEST_LABEL = 50; // pixels
const MAX_SHAPES = 1500; // more jobs in view than this are merged by pixel
const MAX_LINKS = 150; // with more in view, the lanes link only the chosen job's order, or else the dearest
const TIMINGS = ["early", "on-time", "late", "undated", "missed"];

/** @type {(part: Part, job: Stretch, count: number) => {thin: string, x: number, width: number}} among so many side by side */
const barAmong = (part, job, count) => {
  const x = part.x(job.left), full = part.x(job.right) - x;
  return count * 4 < part.scene.right - part.scene.left ? { thin: "", x, width: Math.max(full - (part.scene.onPaper ? 2 : 1), full / 2, 0.5) } : { thin: " thin", x, width: full };
};

/**
 * Draws one outline for each timing, which at each pixel reaches the level of the highest cost there.
 * @type {(part: Part, jobs: Job[], bottom: number, level: (cost: number) => number) => void}
 */
const drawMerged = (part, jobs, bottom, level) => {
  const highest = new Map(TIMINGS.map((timing) => [timing, new Float64Array(Math.ceil(part.scene.right) + 2).fill(-1)]));
  for (const job of jobs) {
    const costs = highest.get(job.timing) ?? [], cost = Number(job.cost);
    const left = Math.floor(part.x(job.left)), right = Math.max(Math.round(part.x(job.right)), left + 1);
    for (let x = left; x < right; x++) costs[x] = Math.max(costs[x], cost);
  }
  for (const [timing, costs] of highest) {
    if (costs.some((cost) => cost >= 0)) part.path(timing, `M0 ${bottom}${Array.from(costs, (cost) => `V${cost < 0 ? bottom : level(cost).toFixed(1)}h1`).join("")}z`);
  }
};

/**
 * Returns the longest part of a job in view that no pause cuts, which is where its name goes.
 * @type {(part: Part, job: Job) => Stretch}
 */
const longestStretch = ({ scene: { view } }, job) => {
  const left = Math.max(job.left, view.from), right = Math.min(job.right, view.to);
  const cuts = job.paused ? job.lane.pauses.flat().filter((pause) => pause.right > left && pause.left < right).sort((a, b) => a.left - b.left) : [];
  let best = { left, right: left }, from = left;
  for (const cut of [...cuts, { left: right, right }]) {
    if (cut.left - from > best.right - best.left) best = { left: from, right: cut.left };
    from = Math.max(from, cut.right);
  }
  return best;
};

/**
 * Returns the names that paper has under a lane's bars, since they do not fit inside.
 * @type {(part: Part, jobs: Job[]) => ReturnType<typeof placeTags>}
 */
export const tagsOf = (part, jobs) => placeTags(part, jobs.filter((job) => job.end > job.start).map((job) => ({ job, stretch: longestStretch(part, job) })));

/** @type {(part: Part, jobs: Job[], top: number, height: number) => void} */
const drawBars = (part, jobs, top, height) => {
  for (const job of jobs) {
    const { thin, x, width } = barAmong(part, job, jobs.length);
    part.box(`bar ${job.timing}${thin}`, x, top, width, height);
    drawLimit(part, job, "pin", top + height / 2);
    if (width < 8) continue;
    const room = barAmong(part, longestStretch(part, job), jobs.length), needed = part.ruler.width(job.name) + 4;
    if (room.width >= (part.scene.onPaper ? needed - 1 : Math.min(needed, SHORTEST_LABEL))) {
      part.label("middle on-" + job.timing, room.x + room.width / 2, top + height / 2 + 4.5, part.ruler.shorten(job.name, room.width - 3));
    }
  }
};

/**
 * Draws a line from each job's end down to its due date, but no more than one from each pixel.
 * @type {(part: Part, jobs: Job[], top: number) => void}
 */
const drawLeads = (part, jobs, top) => {
  const { rules } = part.scene.plan.data.jobs;
  let last = -Infinity;
  const apart = jobs.filter((job) => (!rules || job.alpha || job.beta) && part.covers(job.right) && part.x(job.right) - last >= 1 && (last = part.x(job.right)));
  part.path("lead", apart.map((job) => `M${part.x(job.right)} ${top}L${dueX(part, job)} ${top + LEAD - 4}v4`).join(""));
};

/** @type {(part: Part, lanes: Lane[]) => void} */
export const drawLanes = (part, lanes) => {
  const { plan, chosen, onPaper, names, right } = part.scene, leads = !plan.due && !inRows(plan) && !onPaper;
  const height = onPaper ? 24 : clamp(480 / lanes.length, 14, 28);
  let bottom = HEADROOM + 8;
  const laid = new Map(lanes.map((lane) => {
    const jobs = lane.jobs.filter((job) => part.shows(job)), tags = onPaper ? tagsOf(part, jobs) : undefined, top = bottom;
    bottom += height + 8 + (leads ? LEAD : TAG_LINE * (tags?.lines ?? 0));
    return [lane, { jobs, tags, top, height, bottom }];
  }));
  const visible = [...laid.values()].flatMap(({ jobs }) => jobs);
  part.barOf = (job, lane) => laid.get(lane);
  part.laneAt = (y) => [...laid].find(([, { bottom }]) => y < bottom - 4)?.[0] ?? lanes.at(-1);
  part.jobAt = (x, y) => (y < HEADROOM || y > bottom ? undefined : part.among(part.laneAt(y)?.jobs ?? [], x));

  drawBackdrop(part, HEADROOM, bottom);
  if (plan.byOrder && !onPaper && visible.reduce((count, job) => count + job.after.length, 0) <= MAX_LINKS) drawLinks(part, visible);
  const shares = onPaper ? undefined : plan.data.load.shares;
  if (shares) part.label("muted", right + 14, HEADROOM - 12, "Load");
  for (const [lane, { jobs, tags, top }] of laid) {
    part.label("strong", 6, top + height / 2 + 4.5, part.ruler.shorten(lane.name, names / BOLD));
    if (shares) part.label("muted", right + 14, top + height / 2 + 4.5, shares[lane.number][0].text);
    drawBreaks(part, lane, top - 2, height + 4);
    if (plan.has("changeovers")) drawChangeovers(part, lane.jobs, top, height);
    if (visible.length > MAX_SHAPES) drawMerged(part, jobs, top + height, () => top);
    else drawBars(part, jobs, top, height);
    drawPauses(part, lane, top - 2, height + 4);
    drawFlags(part, jobs, top, height);
    if (leads) drawLeads(part, jobs, top + height);
    tags?.draw(top + height);
    if (chosen?.lane !== lane || !part.shows(chosen)) continue;
    part.box("chosen", part.x(chosen.left) - 1, top - 2, part.x(chosen.right) - part.x(chosen.left) + 1.5, height + 4);
    drawTerms(part, chosen, top + height / 2, height);
  }
  if (chosen) drawFormerPlace(part, chosen);
  if (plan.byOrder && !onPaper) drawLinks(part, plan.jobs.filter((job) => isFollowed(part, job)));
  drawCommonDue(part, HEADROOM, bottom);
  if (!inRows(plan) && plan.lanes.length === 1 && plan.due?.left === 0 && part.covers(0) && visible.some((job) => job.left < 0 && job.right > 0)) {
    part.shape("straddling", part.x(0), bottom - 4, "pointer");
  }
  part.endAt(bottom);
};

/** @param {Part} part */
export function drawProfile(part) {
  const { plan, left, right } = part.scene, { units } = plan, visible = plan.jobs.filter((job) => part.shows(job));
  const top = HEADROOM + 14, bottom = top + PROFILE, merged = visible.length > MAX_SHAPES || plan.lanes.length > 1;
  const dearest = visible.reduce((most, job) => (job.cost > most ? job.cost : most), 1n);
  const level = (/** @type {number | bigint} */ cost) => bottom - PROFILE * Number(cost) / Number(dearest);
  for (const tick of ticks(0n, dearest, 5, units.data.roundCost)) {
    part.line("grid", left, level(tick), right, level(tick));
    part.label("muted end", left - 8, level(tick) + 4, units.cost(tick));
  }
  drawBackdrop(part, top, bottom);
  part.label("muted", 6, HEADROOM - 12, merged ? "Highest job cost" : "Cost of each job");
  if (merged) drawMerged(part, visible, bottom, level);
  for (const job of merged ? [] : visible) {
    const { thin, x, width } = barAmong(part, job, visible.length), y = level(job.cost);
    part.box(job.timing + thin, x, y, width, bottom - y);
    if (width > 7 && width >= part.ruler.width(units.cost(job.cost))) part.label("muted middle", x + width / 2, y - 5, units.cost(job.cost));
  }
  part.jobAt = (x) => (plan.lanes.length > 1 ? undefined : part.among(visible, x));
  part.endAt(bottom);
}
