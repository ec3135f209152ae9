// A block of rows, one for each job, as in rows.go.

import { drawBackdrop, drawCommonDue } from "chart/axis.js";
import { drawBreaks, drawChangeovers, drawFlags, drawFormerPlace, drawLinks, drawPauses, drawTerms, dueX } from "chart/marks.js";
import { BLOCK_ROWS, HEADROOM } from "chart/part.js";

/**
 * @import { Part } from "chart/part.js"
 * @import { Job, Lane } from "chart/plan.js"
 */

/**
 * Cuts the rows into blocks of nearly equal length.
 * @type {(rows: Job[], most: number) => Job[][]}
 */
export const blocks = (rows, most) => {
  const count = Math.max(Math.ceil(rows.length / most), 1), size = Math.ceil(rows.length / count);
  return Array.from({ length: count }, (_, i) => rows.slice(i * size, (i + 1) * size));
};

/** @type {(part: Part, job: Job, y: number, height: number) => void} */
const drawRow = (part, job, y, height) => {
  const { plan, width, left, names, machines, costBar } = part.scene, costLeft = width - costBar - 6;
  if (job.earliness || job.tardiness) part.line("wait", part.x(job.right), y, dueX(part, job), y);
  part.label("plain", 6, y + 4.5, part.ruler.shorten(job.name, names));
  if (machines && job.end > job.start) part.label("muted end", left - 16, y + 4.5, part.ruler.shorten(job.lane.name, machines - 10));
  drawChangeovers(part, [job], y - height / 2, height);
  if (part.shows(job)) part.span("bar " + job.timing, job, y - height / 2, height, 2);
  if (costBar && !job.undated) {
    part.label("plain end", costLeft - 8, y + 4.5, plan.units.cost(job.cost));
    part.box(job.timing, costLeft, y - 4, costBar * Number(job.cost) / Number(plan.dearest), 8);
  }
};

/** @type {(part: Part, jobs: Job[]) => void} */
export const drawBlock = (part, jobs) => {
  const { plan, width, costBar, chosen } = part.scene;
  const height = plan.jobs.length > BLOCK_ROWS / 2 ? 20 : 26, heading = plan.lanes.length > 1 && !plan.byOrder ? height + 2 : 0;
  /** @type {Map<Job, number>} */
  const tops = new Map();
  /** @type {{lane: Lane, top: number, count: number}[]} the rows of one machine */
  const sections = [];
  let bottom = HEADROOM;
  jobs.forEach((job, row) => {
    if (job.lane !== jobs[row - 1]?.lane) sections.push({ lane: job.lane, top: bottom += heading, count: 0 });
    const nth = sections[sections.length - 1].count++;
    if ((job.order ?? nth) % 2 === 0) part.box("stripe", 0, bottom, width, height);
    tops.set(job, bottom);
    bottom += height;
  });
  bottom = Math.max(bottom, HEADROOM + height);
  part.jobAt = (x, y) => [...tops].find(([, top]) => top <= y && y < top + height)?.[0];
  part.barOf = (job) => {
    const top = tops.get(job);
    return top === undefined ? undefined : { top: top + 4, height: height - 8 };
  };

  part.label("muted", 6, HEADROOM - 12, "Job");
  if (costBar) part.label("muted end", width - costBar - 14, HEADROOM - 12, "Cost");
  drawBackdrop(part, HEADROOM, bottom);
  for (const { lane, top, count } of sections) {
    if (heading) part.line("axis", 0, top, width, top);
    if (heading) part.label("strong", 6, top - 6, part.ruler.shorten(lane.name, width / 2));
    drawBreaks(part, lane, top, count * height);
  }
  for (const [job, top] of tops) drawRow(part, job, top + height / 2, height - 8);
  for (const { lane, top, count } of sections) drawPauses(part, lane, top, count * height);
  drawLinks(part, jobs);
  for (const [job, top] of tops) {
    drawFormerPlace(part, job);
    drawFlags(part, [job], top + 4, height - 8);
    drawTerms(part, job, top + height / 2, height - 8);
    if (job === chosen) part.box("chosen", 0.5, top, width - 1, height);
  }
  drawCommonDue(part, HEADROOM, bottom);
  part.endAt(bottom);
};
