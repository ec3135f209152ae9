// The time axis and what lies behind the jobs, as in plot.go.

import { Clock, DAY, dayText, hourText } from "chart/clock.js";
import { clamp } from "chart/dom.js";
import { BOLD } from "chart/part.js";

/** @import { Part } from "chart/part.js" */

const MAX_CLOSINGS = 400;

/**
 * Returns the least of 1, 2, 5, 10 and so on times a unit that cuts a length into at most about so many pieces.
 * @type {(length: bigint, count: number, unit: string) => bigint}
 */
export const roundStep = (length, count, unit) => {
  let step = BigInt(unit);
  for (let i = 0; Number(length / step) > Math.max(count, 2); i++) step = i % 3 === 1 ? step / 2n * 5n : step * 2n;
  return step;
};

/** @type {(from: bigint, to: bigint, count: number, unit: string) => bigint[]} */
export const ticks = (from, to, count, unit) => {
  const step = roundStep(to - from, count, unit), values = [];
  for (let value = (from + step - 1n) / step * step; value <= to; value += step) values.push(value);
  return values;
};

/** @type {(part: Part, top: number, bottom: number) => void} */
const drawNumberAxis = (part, top, bottom) => {
  const { plan, view, left, right } = part.scene, { units } = plan;
  const from = plan.origin + BigInt(Math.ceil(view.from)), to = plan.origin + BigInt(Math.floor(view.to));
  for (const tick of ticks(from, to, (right - left) / (part.ruler.width(units.number(to) + units.number(1n)) + 40), units.data.roundTime)) {
    const x = part.x(plan.place(tick));
    part.line("grid", x, top, x, bottom + 4);
    part.label("muted middle", x, bottom + 18, units.number(tick));
  }
  part.label("muted middle", (left + right) / 2, bottom + 36, units.data.caption);
};

/**
 * Leaves out ticks until the rest are some room apart. The first gives way to the second if it only says where the axis
 * happens to begin.
 * @type {(part: Part, found: {place: number, reading: number}[], room: number) => {x: number, reading: number}[]}
 */
const spaced = (part, found, room) => {
  const all = found.map(({ place, reading }) => ({ x: part.x(place), reading }));
  const recurs = all.slice(1).some(({ reading }) => (reading - all[0].reading) % DAY === 0);
  let last = -Infinity;
  return all.slice(all.length > 1 && all[1].x - all[0].x < room && !recurs ? 1 : 0).filter(({ x }) => x - last >= room && (last = x));
};

/** @type {(part: Part, clock: Clock, top: number, bottom: number) => void} */
const drawClockAxis = (part, clock, top, bottom) => {
  const { plan, view, left, right, width } = part.scene, { dated } = plan.units.data, shifts = clock.within(view);
  const scale = (right - left) / (view.to - view.from) / clock.step, hourRoom = part.ruler.width("00:00") + 14;
  const minutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, ...dated ? [] : [720]].find((step) => 60 * step * scale >= hourRoom);
  for (const { x, reading } of minutes ? spaced(part, clock.multiples(view, 60 * minutes), hourRoom) : []) {
    part.line("grid", x, top, x, bottom + 4);
    part.label("muted middle", x, bottom + 18, hourText(reading).slice(0, 5));
  }
  const y = bottom + (minutes ? 36 : 18), room = part.ruler.width("Wed 28 May") + 10;
  const years = shifts.length > 0 && shifts[shifts.length - 1].closes - shifts[0].opens > 300 * DAY;
  for (const { x, reading } of dated ? spaced(part, clock.multiples(view, DAY), room) : []) {
    if (x + room > width) continue;
    part.line("grid", x, top, x, bottom);
    part.line("axis", x, y - 12, x, y + 3);
    part.label("plain", x + 4, y, dayText(reading, years));
  }
  const closings = shifts.filter((shift) => shift.closed > 0), crowded = closings.length * 36 > right - left;
  for (const { place, closed } of closings.length < MAX_CLOSINGS ? closings : []) {
    const band = crowded ? 1.5 : closed >= DAY ? 8 : closed >= DAY / 6 ? 5 : 2, height = crowded && closed < DAY ? 6 : bottom - top;
    part.box("closed", part.x(place) - band / 2, bottom - height, band, height);
  }
};

/** @type {(part: Part, top: number, bottom: number) => void} */
export const drawBackdrop = (part, top, bottom) => {
  const { plan, left, right } = part.scene, clock = Clock.of(plan);
  if (plan.due && plan.due.left < plan.due.right) part.span("window wide", plan.due, top, bottom - top, 0);
  if (clock) drawClockAxis(part, clock, top, bottom);
  else drawNumberAxis(part, top, bottom);
  part.line("axis", left, bottom, right, bottom);
};

/** @type {(part: Part, top: number, bottom: number) => void} */
export const drawCommonDue = (part, top, bottom) => {
  const { plan: { due }, view, left, right } = part.scene;
  if (!due) return;
  for (const edge of new Set([due.left, due.right])) if (part.covers(edge)) part.line("due", part.x(edge), top - 6, part.x(edge), bottom);
  const text = (view.from > due.right ? "← " : "") + due.text + (view.to < due.left ? " →" : ""), half = BOLD * part.ruler.width(text) / 2 - 8;
  part.label("strong middle", clamp((part.x(due.left) + part.x(due.right)) / 2, left + half, right - half), top - 12, text);
};
