// What both the lanes and the rows draw around a job, as in rules.go and flags.go.

/**
 * @import { Part } from "chart/part.js"
 * @import { Job, Lane, Stretch } from "chart/plan.js"
 */

/** @type {(part: Part, job: Job) => number} the pixel of the due date that a job pays for missing */
export const dueX = (part, job) => part.x(part.scene.plan.place(job.end + job.earliness - job.tardiness));

/**
 * Returns the pixels of a rising list of stretches, with at most one piece for each pixel.
 * @type {(part: Part, list: Stretch[]) => Stretch[]}
 */
const pieces = (part, list) => {
  const { from, to } = part.scene.view, found = [];
  let last = -Infinity;
  for (const { left, right } of list) {
    if (right < from || left > to || part.x(right) - last < 1) continue;
    last = Math.max(part.x(right), part.x(left) + 0.7);
    found.push({ left: part.x(left), right: last });
  }
  return found;
};

/** @type {(part: Part, kind: string, lists: Stretch[][], top: number, height: number) => unknown} */
const drawStretches = (part, kind, lists, top, height) =>
  part.path(kind, lists.flatMap((list) => pieces(part, list)).map(({ left, right }) => `M${left} ${top}H${right}v${height}H${left}z`).join(""));

/** @type {(part: Part, lane: Lane, top: number, height: number) => unknown} */
export const drawPauses = (part, lane, top, height) => drawStretches(part, "idle", lane.pauses, top, height);

/** @type {(part: Part, lane: Lane, top: number, height: number) => void} */
export const drawBreaks = (part, lane, top, height) => {
  for (const stop of lane.breaks) if (part.shows(stop)) part.span("break", stop, top, height);
};

/** @type {(part: Part, jobs: Job[], top: number, height: number) => unknown} */
export const drawChangeovers = (part, jobs, top, height) =>
  drawStretches(part, "changeover", [jobs.flatMap((job) => job.changeover ?? [])], top + height / 4, height / 2);

/** @type {(part: Part, jobs: Job[], top: number, height: number) => void} */
export const drawFlags = (part, jobs, top, height) => {
  if (!part.scene.plan.has("flags")) return;
  const above = top - 2.5, below = top + height + 2.5;
  for (const [flag, y] of Object.entries({ moved: above, added: above, frozen: below, culprit: below })) {
    const lines = pieces(part, jobs.filter((job) => part.shows(job) && job.flags?.includes(flag)));
    part.path(flag, lines.map(({ left, right }) => `M${left} ${y}H${Math.max(right - 1, left + 2)}`).join(""));
  }
};

/**
 * Outlines where the previous plan had a job.
 * @type {(part: Part, job: Job) => void}
 */
export const drawFormerPlace = (part, job) => {
  const bar = job.movedFrom && part.shows(job.movedFrom) && part.barOf(job, job.movedFrom.lane);
  if (job.movedFrom && bar) part.span("former", job.movedFrom, bar.top, bar.height, 2);
};

/** @type {(part: Part, job: Job) => boolean} whether the steps of its order stand out */
export const isFollowed = ({ scene: { chosen } }, job) => (chosen ? job.order === chosen.order : Boolean(job.followed));

/**
 * Leads from the end of each predecessor to the start of its job, where the part has both.
 * @type {(part: Part, jobs: Job[]) => void}
 */
export const drawLinks = (part, jobs) => {
  const { view } = part.scene, outlines = { "link": "", "link followed": "" };
  for (const job of jobs) {
    for (const before of job.after) {
      const from = part.barOf(before, before.lane), to = part.barOf(job, job.lane);
      if (!from || !to || job.left < view.from || before.right > view.to) continue;
      outlines[isFollowed(part, job) ? "link followed" : "link"] +=
        `M${part.x(before.right)} ${from.top + from.height / 2}L${part.x(job.left)} ${to.top + to.height / 2}`;
    }
  }
  for (const [kind, outline] of Object.entries(outlines)) part.path(kind, outline);
};

/** @type {(part: Part, job: Job, mark: "deadline" | "pin", y: number) => void} */
export const drawLimit = (part, job, mark, y) => {
  const place = job[mark];
  if (place !== undefined && part.covers(place)) part.shape(mark, part.x(place), y, mark);
};

/**
 * Marks a job's release, its own due date, its deadline and its pin.
 * @type {(part: Part, job: Job, y: number, height: number) => void}
 */
export const drawTerms = (part, job, y, height) => {
  const { plan, view, left, right } = part.scene, [release, from, to] = [job.release, job.due.from, job.due.to].map((time) => plan.place(time));
  if (release > view.from && release <= view.to) part.shape("release", part.x(release), y, "release");
  drawLimit(part, job, "deadline", y);
  drawLimit(part, job, "pin", y);
  if (plan.due || job.undated) return;
  if (to < view.from) part.shape("mark", left - 8, y, "before");
  else if (from > view.to) part.shape("mark", right + 8, y, "after");
  else if (from === to) part.shape("mark", part.x(to), y, "diamond");
  else part.span("window", { left: from, right: to }, y - height / 2 - 2, height + 4);
};
