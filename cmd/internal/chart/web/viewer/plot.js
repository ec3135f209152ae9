// The lanes, the rows and the profile, as in lanes.go and rows.go. Each is an svg element of its own, so that a
// print breaks between them.

const MAX_ROWS = 200, BLOCK_ROWS = 40, LEAD = 22, PROFILE = 200, SHORTEST_LABEL = 7 * LETTER;
const MAX_SHAPES = 1500; // more jobs in view than this are merged by pixel
const TIMINGS = ["early", "on-time", "late", "undated", "missed"];
const MAX_LINKS = 150; // with more in view, the lanes link only the chosen job's order, or else the dearest
const MACHINE_NAME = 14 * LETTER;
const SHAPES = {
  diamond: "m0 -5l5 5l-5 5l-5 -5z", release: "m0 0l-7 -5v10z", before: "m-2 0l8 -5v10z", after: "m2 0l-8 -5v10z",
  pointer: "m0 -5l6 11h-12z", deadline: "m-4 -8h4v16h-4", pin: "m4 -8h-4v16h4",
};

let chosen = -1; // index of the job whose details are pinned
let finders; // for each part, the function that gives the job at a point

const inRows = () => plan.jobs.length <= MAX_ROWS;
const shape = (kind, x, y, name) => path(kind, `M${x} ${y}${SHAPES[name]}`);
const duePlace = (job) => plan.place(job.end + job.earliness - job.tardiness);
const between = (jobs, x) => (x < area.left || x > area.right ? undefined : jobs.find((job) => job.left <= placeAt(x) && placeAt(x) < job.right));

function drawPlot(plot, width, visible) {
  const { jobs, lanes } = plan, hasLanes = lanes.length > 1 || jobs.length > BLOCK_ROWS, narrow = width < 560;
  const labels = [...(hasLanes ? lanes.map((lane) => lane.name + " ") : []), ...(inRows() ? jobs.map((job) => job.name) : [showCost(plan.dearest)])];
  const names = Math.min(widest(["Job", ...labels]), width * 0.3), costBar = narrow ? 0 : 60;
  const costs = inRows() && !narrow ? costBar + widest(["Cost", ...jobs.map((job) => showCost(job.cost))]) + 20 : 0;
  const machines = plan.byOrder && inRows() && lanes.length > 1 && !narrow ? Math.min(widest(lanes.map((lane) => lane.name)), MACHINE_NAME) + 10 : 0;
  area = { width, names, machines, costBar, left: names + machines + 22, right: width - costs - 18 };
  finders = new Map();
  plot.replaceChildren();
  const draw = (drawPart, ...args) => {
    part = add(plot, "svg", { class: "chart" });
    part.setAttribute("viewBox", `0 0 ${width} ${drawPart(...args) + AXIS}`);
  };
  if (hasLanes) draw(drawLanes, visible);
  if (!inRows()) return draw(drawProfile, visible);
  const size = Math.ceil(jobs.length / Math.ceil(jobs.length / BLOCK_ROWS)) || 1;
  for (let first = 0; first < Math.max(jobs.length, 1); first += size) draw(drawBlock, plan.rows.slice(first, first + size));
}

function drawBlock(jobs) {
  const height = plan.jobs.length > BLOCK_ROWS / 2 ? 20 : 26, heading = plan.lanes.length > 1 && !plan.byOrder ? height + 2 : 0;
  const tops = [], sections = [];
  let bottom = HEADROOM;
  jobs.forEach((job, row) => {
    if (job.lane !== jobs[row - 1]?.lane) sections.push({ lane: job.lane, top: bottom += heading, count: 0 });
    const nth = sections.at(-1).count++;
    if ((plan.byOrder ? job.order : nth) % 2 === 0) box("stripe", 0, bottom, area.width, height);
    tops.push(bottom);
    bottom += height;
  });
  bottom = Math.max(bottom, HEADROOM + height);
  label("muted", 6, HEADROOM - 12, "Job");
  if (area.costBar) label("muted end", area.width - area.costBar - 14, HEADROOM - 12, "Cost");
  drawBackdrop(HEADROOM, bottom);
  for (const { lane, top, count } of sections) {
    if (heading) line("axis", 0, top, area.width, top);
    if (heading) label("strong", 6, top - 6, shorten(lane.name, area.width / 2));
    drawBreaks(lane, top, count * height);
  }
  jobs.forEach((job, row) => drawRow(job, tops[row] + height / 2, height - 8));
  for (const { lane, top, count } of sections) drawPauses(lane, top, count * height);
  drawLinks(jobs, (job) => (jobs.includes(job) ? tops[jobs.indexOf(job)] + height / 2 : undefined));
  jobs.forEach((job, row) => {
    drawTerms(job, tops[row] + height / 2, height - 8);
    if (job.index === chosen) box("chosen", 0.5, tops[row], area.width - 1, height);
  });
  drawCommonDue(HEADROOM, bottom);
  finders.set(part, (x, y) => jobs[tops.findIndex((top) => top <= y && y < top + height)]);
  return bottom;
}

function drawRow(job, y, height) {
  const x = pixel(job.left), costLeft = area.width - area.costBar - 6;
  if (job.earliness || job.tardiness) line("wait", pixel(job.right), y, pixel(duePlace(job)), y);
  label("plain", 6, y + 4.5, shorten(job.name, area.names));
  if (area.machines && job.end > job.start) label("muted end", area.left - 16, y + 4.5, shorten(job.lane.name, area.machines - 10));
  drawChangeovers([job], y - height / 2, height);
  if (inView(job)) box("bar " + job.timing, x, y - height / 2, Math.max(pixel(job.right) - x, 2), height);
  if (area.costBar && !job.undated) {
    label("plain end", costLeft - 8, y + 4.5, showCost(job.cost));
    box(job.timing, costLeft, y - 4, area.costBar * job.height / Number(plan.dearest), 8);
  }
}

// drawStretches draws rising lists of stretches as one shape, which has at most one piece for each pixel and list.
function drawStretches(kind, lists, top, height) {
  let outline = "";
  for (const list of lists) {
    let last = -Infinity;
    for (const { left, right } of list) {
      if (right < view.from || left > view.to || pixel(right) - last < 1) continue;
      last = Math.max(pixel(right), pixel(left) + 0.7);
      outline += `M${pixel(left)} ${top}H${last}v${height}H${pixel(left)}z`;
    }
  }
  if (outline) path(kind, outline);
}

const drawPauses = (lane, top, height) => drawStretches("idle", lane.pauses, top, height);
const drawChangeovers = (jobs, top, height) => drawStretches("changeover", [jobs.flatMap((job) => job.changeover ?? [])], top + height / 4, height / 2);

const isFollowed = (job) => (chosen < 0 ? job.followed : job.order === plan.jobs[chosen].order);

// drawLinks leads from the end of each predecessor to the start of its job, where both have a level.
function drawLinks(jobs, levelOf) {
  const outlines = { "link": "", "link followed": "" };
  for (const job of jobs) {
    for (const before of job.after) {
      if (levelOf(before) === undefined || job.left < view.from || before.right > view.to) continue;
      const kind = isFollowed(job) ? "link followed" : "link";
      outlines[kind] += `M${pixel(before.right)} ${levelOf(before)}L${pixel(job.left)} ${levelOf(job)}`;
    }
  }
  for (const [kind, outline] of Object.entries(outlines)) if (outline) path(kind, outline);
}

// longestStretch gives the part of a job in view that no pause cuts.
function longestStretch(job) {
  const left = Math.max(job.left, view.from), right = Math.min(job.right, view.to);
  const cuts = job.lane.pauses.flat().filter((pause) => pause.right > left && pause.left < right).sort((a, b) => a.left - b.left);
  let best = { left, right: left }, from = left;
  for (const cut of [...cuts, { left: right, right }]) {
    if (cut.left - from > best.right - best.left) best = { left: from, right: cut.left };
    from = Math.max(from, cut.right);
  }
  return best;
}

// drawTerms marks a job's release, its own due date, its deadline and its pin.
function drawTerms(job, y, height) {
  const [release, from, to] = [job.release, job.due.from, job.due.to].map(plan.place);
  if (release > view.from && release <= view.to) shape("release", pixel(release), y, "release");
  for (const mark of ["deadline", "pin"]) if (covers(job[mark])) shape(mark, pixel(job[mark]), y, mark);
  if (plan.due || job.undated) return;
  if (to < view.from) shape("mark", area.left - 8, y, "before");
  else if (from > view.to) shape("mark", area.right + 8, y, "after");
  else if (from === to) shape("mark", pixel(to), y, "diamond");
  else box("window", pixel(from), y - height / 2 - 2, pixel(to) - pixel(from), height + 4);
}

// barOf gives the class, left edge and width of a job among count jobs that lie side by side.
function barOf(job, count) {
  const x = pixel(job.left), full = pixel(job.right) - x;
  return count * 4 < area.right - area.left ? [job.timing, x, Math.max(full - 1, full / 2, 0.5)] : [job.timing + " thin", x, full];
}

function drawLanes(visible) {
  const { lanes, due } = plan, leads = !due && !inRows();
  const height = clamp(480 / lanes.length, 14, 28), pitch = height + 6 + (leads ? LEAD : 0), bottom = HEADROOM + pitch * lanes.length + 6;
  const byLane = new Map(lanes.map((lane) => [lane, []]));
  for (const job of visible) byLane.get(job.lane).push(job);
  drawBackdrop(HEADROOM, bottom);
  const levels = new Map(lanes.map((lane, m) => [lane, HEADROOM + 6 + pitch * m + height / 2])), levelOf = (job) => levels.get(job.lane);
  if (plan.byOrder && visible.reduce((count, job) => count + job.after.length, 0) <= MAX_LINKS) drawLinks(visible, levelOf);
  lanes.forEach((lane, m) => {
    const top = HEADROOM + 6 + pitch * m, jobs = byLane.get(lane), job = plan.jobs[chosen];
    label("strong", 6, top + height / 2 + 4.5, shorten(lane.name, area.names));
    drawBreaks(lane, top - 2, height + 4);
    drawChangeovers(plan.rules ? plan.jobs.slice(lane.first, lane.first + lane.count) : [], top, height);
    if (visible.length > MAX_SHAPES) drawMerged(jobs, top + height, () => top);
    else drawBars(jobs, top, height);
    drawPauses(lane, top - 2, height + 4);
    if (leads) drawLeads(jobs, top + height);
    if (job?.lane !== lane || !inView(job)) return;
    box("chosen", pixel(job.left) - 1, top - 2, pixel(job.right) - pixel(job.left) + 1.5, height + 4);
    drawTerms(job, top + height / 2, height);
  });
  if (plan.byOrder) drawLinks(plan.jobs.filter(isFollowed), levelOf);
  drawCommonDue(HEADROOM, bottom);
  if (!inRows() && lanes.length === 1 && due?.left === 0 && covers(0) && visible.some((job) => job.left < 0 && job.right > 0)) {
    shape("straddling", pixel(0), bottom - 4, "pointer");
  }
  finders.set(part, (x, y) => between(byLane.get(lanes[Math.floor((y - HEADROOM - 3) / pitch)]) ?? [], x));
  return bottom;
}

function drawBars(jobs, top, height) {
  for (const job of jobs) {
    let [kind, x, width] = barOf(job, jobs.length);
    box("bar " + kind, x, top, width, height);
    if (job.paused && width > LETTER) [, x, width] = barOf(longestStretch(job), jobs.length);
    if (width >= Math.min(widest([job.name]) + 4, SHORTEST_LABEL)) label("middle on-" + job.timing, x + width / 2, top + height / 2 + 4.5, shorten(job.name, width - 3));
  }
}

function drawLeads(jobs, top) {
  let last = -Infinity;
  const apart = jobs.filter((job) => (!plan.rules || job.alpha || job.beta) && covers(job.right) && pixel(job.right) - last >= 1 && (last = pixel(job.right)));
  path("lead", apart.map((job) => `M${pixel(job.right)} ${top}L${pixel(duePlace(job))} ${top + LEAD - 4}v4`).join(""));
}

// drawMerged draws one outline for each timing, which at each pixel reaches the level of the highest cost there.
function drawMerged(jobs, bottom, level) {
  for (const timing of plan.rules ? TIMINGS : TIMINGS.slice(0, 3)) {
    const highest = new Float64Array(Math.ceil(area.right) + 2).fill(-1);
    for (const job of jobs) {
      if (job.timing !== timing) continue;
      const left = Math.floor(pixel(job.left)), right = Math.max(Math.round(pixel(job.right)), left + 1);
      for (let x = left; x < right; x++) highest[x] = Math.max(highest[x], job.height);
    }
    path(timing, `M0 ${bottom}${Array.from(highest, (cost) => `V${cost < 0 ? bottom : level(cost).toFixed(1)}h1`).join("")}z`);
  }
}

function drawProfile(visible) {
  const top = HEADROOM + 14, bottom = top + PROFILE, merged = visible.length > MAX_SHAPES || plan.lanes.length > 1;
  const dearest = visible.reduce((most, job) => (job.cost > most ? job.cost : most), 1n);
  const level = (cost) => bottom - PROFILE * Number(cost) / Number(dearest);
  for (const tick of ticks(0n, dearest, 5, plan.units.roundCost)) {
    line("grid", area.left, level(tick), area.right, level(tick));
    label("muted end", area.left - 8, level(tick) + 4, showCost(tick));
  }
  drawBackdrop(top, bottom);
  label("muted", 6, HEADROOM - 12, merged ? "Highest job cost" : "Cost of each job");
  if (merged) drawMerged(visible, bottom, level);
  for (const job of merged ? [] : visible) {
    const [kind, x, width] = barOf(job, visible.length), y = level(job.height);
    box(kind, x, y, width, bottom - y);
    if (width > LETTER && width >= widest([showCost(job.cost)])) label("muted middle", x + width / 2, y - 5, showCost(job.cost));
  }
  finders.set(part, (x) => (plan.lanes.length > 1 ? undefined : between(visible, x)));
  return bottom;
}
