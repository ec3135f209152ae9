// The time axis and what lies behind the jobs, as in plot.go and clock.go. Names reach the page only as text nodes.

const LETTER = 7.2, HEADROOM = 26, AXIS = 46, DAY = 86400, HOUR_ROOM = 46, MAX_CLOSINGS = 400;

let view; // the places on show
let area; // the width of the drawing, and the left and right pixel of the axis
let part; // the svg element being drawn

function add(parent, tag, attributes = {}, text = "") {
  const node = tag === "svg" || parent instanceof SVGElement
    ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}
const label = (kind, x, y, text) => add(part, "text", { class: kind, x, y }, text);
const path = (kind, d) => add(part, "path", { class: kind, d });
const line = (kind, x1, y1, x2, y2) => path(kind, `M${x1} ${y1}L${x2} ${y2}`);
const box = (kind, x, y, width, height) => add(part, "rect", { class: kind, x, y, width, height });

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const pixel = (place) => area.left + (area.right - area.left) * clamp((place - view.from) / (view.to - view.from), 0, 1);
const placeAt = (x) => view.from + (view.to - view.from) * (x - area.left) / (area.right - area.left);
const covers = (place) => view.from <= place && place <= view.to;
const inView = ({ left, right }) => (left === right ? covers(left) : right > view.from && left < view.to);
const letters = (text) => text.length + (text.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0); // East Asian letters are wide
const widest = (texts) => LETTER * Math.max(...texts.map(letters));

function shorten(text, width) {
  if (widest([text]) <= width) return text;
  const kept = [...text].slice(0, width / LETTER);
  while (kept.length && widest([kept.join("") + "…"]) > width) kept.pop();
  return kept.join("") + "…";
}

function ticks(from, to, count, unit) {
  let step = BigInt(unit);
  for (let i = 0; Number((to - from) / step) > Math.max(count, 2); i++) step = i % 3 === 1 ? step / 2n * 5n : step * 2n;
  const values = [];
  for (let value = (from + step - 1n) / step * step; value <= to; value += step) values.push(value);
  return values;
}

function drawNumberAxis(top, bottom) {
  const from = plan.origin + BigInt(Math.ceil(view.from)), to = plan.origin + BigInt(Math.floor(view.to));
  for (const tick of ticks(from, to, (area.right - area.left) / (widest([showNumber(to) + showNumber(1n)]) + 40), plan.units.roundTime)) {
    const x = pixel(plan.place(tick));
    line("grid", x, top, x, bottom + 4);
    label("muted middle", x, bottom + 18, showNumber(tick));
  }
  label("muted middle", (area.left + area.right) / 2, bottom + 36, plan.units.caption);
}

// shiftsInView cuts the calendar down to the view. Each shift gains the pixel x at which it opens, and the length of
// the closed hours before it.
function shiftsInView() {
  const { calendar, whole } = plan, last = calendar.at(-1), total = last.worked + last.closes - last.opens;
  const [from, to] = [view.from, view.to].map((place) => total * (place - whole.from) / (whole.to - whole.from));
  const scale = (area.right - area.left) / (to - from);
  const shifts = calendar.map(({ worked, opens, closes }, i) => ({
    opens: opens + Math.max(from - worked, 0), closes: Math.min(closes, opens + to - worked),
    x: area.left + scale * Math.max(worked - from, 0), closed: i && worked >= from ? opens - calendar[i - 1].closes : 0,
  })).filter((shift) => shift.opens < shift.closes);
  return { shifts, scale };
}

function multiples({ shifts, scale }, step) {
  const found = [];
  let last = -Infinity;
  for (const { opens, closes, x } of shifts) {
    for (let at = Math.floor(opens / step) * step; at < closes; at += step) {
      const first = Math.max(at, opens);
      if (at > last) found.push({ x: x + scale * (first - opens), at: new Date(1000 * Math.round(first)) });
      last = at;
    }
  }
  return found;
}

function spaced(found, room) {
  let last = -Infinity;
  const recurs = found.slice(1).some(({ at }) => (at - found[0].at) % (1000 * DAY) === 0);
  return found.slice(found.length > 1 && found[1].x - found[0].x < room && !recurs ? 1 : 0).filter(({ x }) => x - last >= room && (last = x));
}

function drawClockAxis(top, bottom) {
  const hours = shiftsInView(), { shifts, scale } = hours;
  const minutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, ...plan.units.dated ? [] : [720]].find((step) => 60 * step * scale >= HOUR_ROOM);
  for (const { x, at } of minutes ? spaced(multiples(hours, 60 * minutes), HOUR_ROOM) : []) {
    line("grid", x, top, x, bottom + 4);
    label("muted middle", x, bottom + 18, at.toISOString().slice(-13, -8));
  }
  const y = bottom + (minutes ? 36 : 18), room = 10 * LETTER + 16, years = shifts.at(-1)?.closes - shifts[0]?.opens > 300 * DAY;
  for (const { x, at } of plan.units.dated ? spaced(multiples(hours, DAY), room) : []) {
    if (x + room > area.width) continue;
    const [weekday, day, month, year] = at.toUTCString().split(/,? /);
    line("grid", x, top, x, bottom);
    line("axis", x, y - 12, x, y + 3);
    label("plain", x + 4, y, years ? `${Number(day)} ${month} ${year}` : `${weekday} ${Number(day)} ${month}`);
  }
  const closings = shifts.filter((shift) => shift.closed > 0), crowded = closings.length * 36 > area.right - area.left;
  for (const { x, closed } of closings) {
    const band = crowded ? 1.5 : closed >= DAY ? 8 : closed >= DAY / 6 ? 5 : 2, height = crowded && closed < DAY ? 6 : bottom - top;
    if (closings.length < MAX_CLOSINGS) box("closed", x - band / 2, bottom - height, band, height);
  }
}

function drawBackdrop(top, bottom) {
  const { due } = plan;
  if (due && due.left < due.right) box("window wide", pixel(due.left), top, pixel(due.right) - pixel(due.left), bottom - top);
  (plan.calendar ? drawClockAxis : drawNumberAxis)(top, bottom);
  line("axis", area.left, bottom, area.right, bottom);
}

function drawBreaks(lane, top, height) {
  for (const { left, right } of lane.breaks.filter(inView)) box("break", pixel(left), top, Math.max(pixel(right) - pixel(left), 1), height);
}

function drawCommonDue(top, bottom) {
  const { due } = plan;
  if (!due) return;
  for (const edge of new Set([due.left, due.right])) if (covers(edge)) line("due", pixel(edge), top - 6, pixel(edge), bottom);
  const text = (view.from > due.right ? "← " : "") + due.text + (view.to < due.left ? " →" : ""), half = widest([text]) / 2 - 8;
  label("strong middle", clamp((pixel(due.left) + pixel(due.right)) / 2, area.left + half, area.right - half), top - 12, text);
}
