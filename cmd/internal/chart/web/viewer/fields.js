// What the table, the details and the printed lists tell of a job.

/**
 * @import { Job, JobColumn, Plan, RuleColumn } from "chart/plan.js"
 *
 * @typedef {object} Field
 * @property {string} name
 * @property {(job: Job) => string} text
 * @property {string} kind classes: "words" are text that can be found, "own" is a column of the user's, and a table that
 *   is short of room leaves out an "aside"
 * @property {(job: Job) => bigint | number} [value] to sort by, if the text will not do
 */

/** So many of the user's own columns are never left out of the table. */
const FIRST_PARTICULARS = 4;

/**
 * @param {Plan} plan
 * @returns {Field[]} of which the first is the job's name, and the last its cost
 */
export function fields(plan) {
  const { units } = plan, { earlyRate, lateRate } = units.data;
  /** @type {(name: string, text: Field["text"], kind?: string, value?: Field["value"]) => Field} */
  const field = (name, text, kind = "", value) => ({ name, text, kind, value });
  /** @type {(name: string, of: JobColumn | RuleColumn, kind?: string, value?: Field["value"]) => Field | false} */
  const column = (name, of, kind, value) => plan.has(of) && field(name, (job) => plan.text(of, job), kind, value);
  /** @type {(of: JobColumn, job: Job, time: bigint) => string} */
  const moment = (of, job, time) => plan.text(of, job) || units.length(time);
  const duration = (/** @type {Job} */ job) => job.end - job.start - (job.paused ?? 0n);
  const due = (/** @type {Job} */ { due: { from, to } }) => (from === to ? units.length(to) : `${units.length(from)} to ${units.length(to)}`);
  const timing = (/** @type {Job} */ job) => {
    if (job.timing === "missed") return plan.text("missedTexts", job);
    if (job.undated) return "no due date";
    return job.timing === "on-time" ? "on time" : `${units.length(job.earliness + job.tardiness)} ${job.timing}`;
  };
  return [
    field("Job", (job) => job.name, "words name"),
    ...plan.particulars.map(({ heading, cells }, i) => field(heading, (job) => cells[job.number], i < FIRST_PARTICULARS ? "words own" : "words own aside")),
    plan.lanes.length > 1 && field("Machine", (job) => job.lane.name, "words", (job) => job.index),
    column("Family", "families", "words"),
    plan.byOrder && field("After", (job) => (job.after.length > 3 ? `${job.after.length} jobs` : job.after.map(({ name }) => name).join(", ")), "remark aside"),
    column("Changeover before", "changeoverTexts", "remark aside"),
    field("Position", (job) => String(job.position + 1), "aside"),
    plan.has("releases") && field("Earliest start", (job) => (job.release ? moment("releaseTexts", job, job.release) : ""), "aside", (job) => job.release),
    field("Start", (job) => moment("startTexts", job, job.start), "", (job) => job.start),
    field("End", (job) => moment("endTexts", job, job.end), "", (job) => job.end),
    !plan.due && field("Due", (job) => (job.undated ? "" : plan.text("dueTexts", job) || due(job)), "", (job) => (job.undated ? Infinity : job.due.to)),
    column("Hard deadline", "deadlineTexts", "aside", (job) => job.deadline ?? Infinity),
    column("Fixed start", "pinTexts", "aside", (job) => (plan.text("pins", job) ? job.start : Infinity)),
    field("Duration", (job) => units.length(duration(job)), "", duration),
    plan.has("paused") && field("Paused", (job) => (job.paused ? units.length(job.paused) : ""), "aside", (job) => job.paused ?? 0),
    field("Timing", timing, "remark timing", (job) => job.tardiness - job.earliness),
    column("Note", "flagTexts", "remark"),
    field("Early cost", (job) => units.penalty(job.alpha, earlyRate), "aside", (job) => job.alpha),
    field("Late cost", (job) => units.penalty(job.beta, lateRate), "aside", (job) => job.beta),
    column("Move cost", "moveTexts"),
    field("Cost", (job) => units.cost(job.cost), "cost", (job) => job.cost),
  ].filter((wanted) => wanted !== false);
}
