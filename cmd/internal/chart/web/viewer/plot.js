// Lays out the chart, as svg.go does.

import { drawLanes, drawProfile } from "chart/lanes.js";
import { BLOCK_ROWS, BOLD, inRows, Part, rulerFor } from "chart/part.js";
import { blocks, drawBlock } from "chart/rows.js";

/**
 * @import { Scene } from "chart/part.js"
 * @import { Job, Plan, View } from "chart/plan.js"
 */

const MACHINE_NAME = 110, LOAD = 36;

/** @param {Plan} plan */
export const hasLanes = (plan) => plan.lanes.length > 1 || plan.jobs.length > BLOCK_ROWS;

/**
 * Leaves the axis what the names and the costs do not need.
 * @param {Plan} plan
 * @param {{width: number, onPaper: boolean, withRows: boolean}} room
 * @returns {Scene} of the whole plan
 */
export function layOut(plan, { width, onPaper, withRows }) {
  const { jobs, lanes, units } = plan, ruler = rulerFor(onPaper), wide = withRows && width >= 560;
  const laneNames = ruler.widest(lanes.map((lane) => lane.name));
  const labels = withRows ? ["Job", ...jobs.map((job) => job.name)] : onPaper ? [] : [units.cost(plan.dearest)];
  const names = Math.min(Math.max(ruler.widest(labels), hasLanes(plan) || !withRows ? BOLD * laneNames : 0) + 1, width * 0.3);
  const costBar = wide ? 60 : 0;
  const costs = wide ? costBar + ruler.widest(["Cost", ...jobs.map((job) => units.cost(job.cost))]) + 20 : plan.data.load.shares && !onPaper ? LOAD : 0;
  const machines = wide && plan.byOrder && lanes.length > 1 ? Math.min(laneNames + 1, MACHINE_NAME) + 10 : 0;
  return { plan, view: plan.whole, onPaper, width, names, machines, costBar, left: names + machines + 24, right: width - costs - 22 };
}

/**
 * Draws the chart for a screen.
 * @param {HTMLElement} frame
 * @param {Plan} plan
 * @param {View} view
 * @param {Job | undefined} chosen
 */
export function drawPlot(frame, plan, view, chosen) {
  const scene = { ...layOut(plan, { width: frame.clientWidth || 900, onPaper: false, withRows: inRows(plan) }), view, chosen };
  /** @type {Part[]} */
  const parts = [];
  const next = () => parts[parts.push(new Part(frame, scene)) - 1];
  frame.replaceChildren();
  if (hasLanes(plan)) drawLanes(next(), plan.lanes);
  if (inRows(plan)) for (const jobs of blocks(plan.rows, BLOCK_ROWS)) drawBlock(next(), jobs);
  else drawProfile(next());
  return parts;
}
