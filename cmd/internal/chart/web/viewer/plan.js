// Unpacks what data.go wrote, and gives its numbers in the user's units. Exact values are BigInt, in the solver's
// integers. A place is a Number that counts from the plan's origin, which keeps it precise.

let plan; // the result on show

function decimal(value, per, short) {
  if (value < 0n) return "-" + decimal(-value, per, short);
  const finite = value * 10n ** 64n % per === 0n, places = finite ? (per === 1n ? 0 : 64) : short ? 2 : 9;
  const digits = String((2n * value * 10n ** BigInt(places) + per) / (2n * per)).padStart(places + 1, "0");
  const whole = digits.slice(0, digits.length - places), fraction = digits.slice(whole.length).replace(/0+$/, "");
  return (plan.units.grouped ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole) + (fraction ? "." + fraction : "");
}

function price(value, per) {
  const { before, after } = plan.units, text = decimal(value, per, true);
  return before + text + (before + after && /\.\d$/.test(text) ? "0" : "") + after;
}

const showNumber = (time) => decimal(time, plan.perTime, true);
const showLength = (time) => `${showNumber(time)} ${plan.units.time}`.trim();
const showWeight = (weight) => price(weight, plan.perWeight) + (plan.units.time && "/" + plan.units.time);
const showCost = (cost) => price(cost, plan.perTime * plan.perWeight);

function load(data) {
  const integers = (text) => BigInt64Array.from(text ? text.split(",") : [], BigInt);
  const lines = (text) => (text ? text.split("\n") : []);
  const [lengths, alphas, betas, releases, dueFrom, dueTo] =
    ["lengths", "alphas", "betas", "releases", "dueFrom", "dueTo"].map((column) => integers(data.jobs[column]));
  const [names, startTexts, endTexts, dueTexts, releaseTexts] =
    ["names", "startTexts", "endTexts", "dueTexts", "releaseTexts"].map((column) => lines(data.jobs[column]));
  const origin = BigInt(data.due?.to ?? data.from), place = (time) => Number(BigInt(time) - origin);
  const common = data.due && { from: BigInt(data.due.from), to: BigInt(data.due.to) };
  const stretches = (text) => {
    const ends = Array.from(integers(text), place);
    return ends.flatMap((left, i) => (i % 2 ? [] : { left, right: ends[i + 1] }));
  };
  const rules = data.jobs.rules && Object.fromEntries(Object.entries(data.jobs.rules).map(([column, text]) => [column, lines(text)]));
  const jobs = [], sharedPauses = stretches(data.pauses);
  let dearest = 1n;
  const lanes = data.lanes.map(({ name, order, idle, breaks = [], pauses }) => {
    const lane = { name, breaks: breaks.map(({ from, to }) => ({ left: place(from), right: place(to) })) }, waits = integers(idle);
    Object.assign(lane, { pauses: [sharedPauses, stretches(pauses)], first: jobs.length, count: waits.length });
    let end = 0n;
    integers(order).forEach((number, position) => {
      const j = Number(number), start = end + waits[position], due = common ?? { from: dueFrom[j], to: dueTo[j] };
      end = start + lengths[j];
      const earliness = end < due.from ? due.from - end : 0n, tardiness = end > due.to ? end - due.to : 0n;
      const cost = alphas[j] * earliness + betas[j] * tardiness;
      if (cost > dearest) dearest = cost;
      jobs.push({
        index: jobs.length, number: j, position, lane, name: names[j] || String(j + 1), start, end, due, release: releases[j] ?? 0n,
        earliness, tardiness, cost, alpha: alphas[j], beta: betas[j], timing: earliness ? "early" : tardiness ? "late" : "on-time",
        startText: startTexts[j], endText: endTexts[j], dueText: dueTexts[j], releaseText: releaseTexts[j],
        left: place(start), right: place(end), height: Number(cost), after: [],
      });
    });
    return lane;
  });
  if (rules) addRules(jobs, rules, place);
  const byOrder = Boolean(rules?.rows.length);
  return {
    units: data.units, perTime: BigInt(data.units.perTime), perWeight: BigInt(data.units.perWeight), calendar: data.calendar,
    origin, place, jobs, lanes, dearest, released: releases.length > 0, rules, byOrder,
    rows: byOrder ? jobs.toSorted((a, b) => a.row - b.row) : jobs,
    particulars: data.jobs.particulars.filter(({ cells }) => cells.trim()).map(({ heading, cells }) => ({ heading, cells: lines(cells) })),
    due: data.due && { left: place(data.due.from), right: place(data.due.to), text: data.due.text },
    whole: { from: place(data.from), to: place(data.to) },
  };
}

// addRules gives the jobs of a factory what rules.go wrote of them.
function addRules(jobs, rules, place) {
  const numbered = new Map(jobs.map((job) => [job.number, job]));
  for (const job of jobs) {
    const cell = (column) => rules[column][job.number] ?? "", words = (column) => cell(column).split(" ").filter(Boolean);
    const [changeFrom, changeTo] = words("changeovers").map(place);
    [job.row, job.order] = words("rows").map(Number);
    [job.deadline] = words("deadlines").map(place);
    [job.pin] = words("pins").map(place);
    job.after = words("after").map((number) => numbered.get(Number(number)));
    job.changeover = changeFrom === undefined ? undefined : { left: changeFrom, right: changeTo };
    job.followed = Boolean(cell("followed"));
    job.paused = BigInt(cell("paused"));
    if (cell("undated")) Object.assign(job, { undated: true, earliness: 0n, tardiness: 0n, timing: "undated" });
    if (cell("missedTexts")) job.timing = "missed";
  }
}

function showTiming(job) {
  if (job.timing === "missed") return plan.rules.missedTexts[job.number];
  if (job.undated) return "no due date";
  return job.timing === "on-time" ? "on time" : `${showLength(job.earliness + job.tardiness)} ${job.timing}`;
}

// fields lists what the table and the details tell of a job. A print, or a table that is short of room, leaves
// out those of the kind "aside".
function fields() {
  const showDue = ({ from, to }) => (from === to ? showLength(to) : `${showLength(from)} to ${showLength(to)}`);
  const rule = (name, column, kind) => plan.rules?.[column].length > 0 && [name, (job) => plan.rules[column][job.number], kind];
  return [
    ["Job", (job) => job.name, "words"],
    ...plan.particulars.map(({ heading, cells }) => [heading, (job) => cells[job.number], "words own"]),
    plan.lanes.length > 1 && ["Machine", (job) => job.lane.name, "words"],
    rule("Family", "families", "words"),
    plan.byOrder && ["After", (job) => (job.after.length > 3 ? `${job.after.length} jobs` : job.after.map(({ name }) => name).join(", ")), "words aside"],
    rule("Changeover before", "changeoverTexts", "words"),
    ["Position", (job) => job.position + 1, "aside"],
    plan.released && ["Earliest start", (job) => (job.release ? job.releaseText ?? showLength(job.release) : ""), "aside"],
    ["Start", (job) => job.startText ?? showLength(job.start)],
    ["End", (job) => job.endText ?? showLength(job.end)],
    !plan.due && ["Due", (job) => (job.undated ? "" : job.dueText ?? showDue(job.due))],
    rule("Hard deadline", "deadlineTexts", "aside"),
    rule("Fixed start", "pinTexts", "aside"),
    ["Duration", (job) => showLength(job.end - job.start - (job.paused ?? 0n))],
    plan.rules?.paused.length > 0 && ["Paused", (job) => (job.paused ? showLength(job.paused) : ""), "aside"],
    ["Timing", showTiming, "words timing"],
    ["Early cost", (job) => showWeight(job.alpha), "aside"],
    ["Late cost", (job) => showWeight(job.beta), "aside"],
    ["Cost", (job) => showCost(job.cost)],
    rule("Move cost", "moveTexts"),
  ].filter(Boolean).map(([name, text, kind = ""]) => ({ name, text, kind }));
}
